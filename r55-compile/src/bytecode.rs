//! What goes on chain for one contract.

use std::ops::Range;

use eth_riscv_vm::{CreationCode, ImageError, Version};

use crate::Part;

/// A contract as it goes on chain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bytecode {
    version: Version,
    creation: Vec<u8>,
    deployed_len: usize,
    immutables: Range<usize>,
    parts: Vec<Part>,
}

impl Bytecode {
    pub(crate) fn of(creation: &CreationCode<'_>) -> Result<Self, ImageError> {
        Ok(Self {
            version: creation.image.version,
            creation: creation.to_bytes()?,
            deployed_len: creation.image.encoded_len(),
            immutables: creation.image.immutables(),
            parts: Vec::new(),
        })
    }

    /// Equal parts have one address, so each is listed once.
    pub(crate) fn add_parts(&mut self, parts: &[Part]) {
        for part in parts {
            if !self.parts.contains(part) {
                self.parts.push(part.clone());
            }
        }
    }

    /// The rules that it runs under.
    pub fn version(&self) -> Version {
        self.version
    }

    /// The creation code, to which a deployer appends the constructor's arguments.
    pub fn creation(&self) -> &[u8] {
        &self.creation
    }

    /// The code that a deployment leaves, but for its [`immutables`](Self::immutables).
    pub fn deployed(&self) -> &[u8] {
        &self.creation[..self.deployed_len]
    }

    /// The bytes of the deployed code that the constructor sets.
    pub fn immutables(&self) -> Range<usize> {
        self.immutables.clone()
    }

    /// What must be on chain first: its own parts, and those of the contracts that it deploys.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }
}
