//! Contracts' sizes against the limits of a chain.

use std::cmp::Reverse;

use eth_riscv_vm::{DEFAULT_MAX_CREATION_SIZE, DEFAULT_MAX_IMAGE_SIZE, ImageError, Version};
use object::{Object, ObjectSymbol};

use crate::contract_id::ContractId;
use crate::object_file::Elf;
use crate::tuning::Tuning;
use crate::{Bytecode, Error, PackError};

/// How large a contract is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ContractSize {
    /// The name of the contract, and so of its artifacts.
    pub name: String,
    /// The bytes of deployed code.
    pub deployed: usize,
    /// The bytes of creation code, without arguments.
    pub creation: usize,
    /// How many parts must be on chain first, those of the contracts that it deploys included.
    pub parts: usize,
    /// The bytes of code in their accounts.
    pub in_parts: usize,
}

impl ContractSize {
    pub(crate) fn of(name: &str, bytecode: &Bytecode) -> Self {
        Self {
            name: name.to_owned(),
            deployed: bytecode.deployed().len(),
            creation: bytecode.creation().len(),
            parts: bytecode.parts().len(),
            in_parts: bytecode.parts().iter().map(|part| part.code().len()).sum(),
        }
    }
}

pub(crate) const IMAGE: &str = "deployed code";

/// What is too large, its size, and its limit.
type Excess = (&'static str, usize, usize);

impl Bytecode {
    /// Whether a chain takes its image and its creation code.
    pub(crate) fn fits(&self) -> bool {
        self.excess().is_none()
    }

    fn excess(&self) -> Option<Excess> {
        let sizes = [
            (IMAGE, self.deployed().len(), DEFAULT_MAX_IMAGE_SIZE),
            (
                "creation code",
                self.creation().len(),
                DEFAULT_MAX_CREATION_SIZE,
            ),
        ];
        sizes.into_iter().find(|(_, size, limit)| size > limit)
    }
}

/// The bytecode, if it was packed and a chain takes it.
pub(crate) fn within_limits(
    name: &str,
    version: Version,
    packed: Result<Bytecode, PackError>,
    advice: impl FnOnce() -> Result<String, Error>,
) -> Result<Bytecode, Error> {
    let most = version.rules().max_code_size as usize;
    let (part, size, limit) = match packed {
        Ok(bytecode) => match bytecode.excess() {
            Some(excess) => excess,
            None => return Ok(bytecode),
        },
        Err(PackError::Image(ImageError::CodeTooLarge(len))) => ("code", len as usize, most),
        Err(PackError::Image(ImageError::PartsTooLarge(len))) => {
            ("data in the parts", len as usize, most)
        }
        Err(cause) => return Err(Error::Pack(name.to_owned(), cause)),
    };
    Err(Error::TooLarge {
        contract: name.to_owned(),
        part,
        size,
        limit,
        advice: advice()?,
    })
}

const SPLIT_UP: &str =
    "move logic or tables into another contract, or drop formatting and large dependencies";

pub(crate) fn advice_for_any_language(elf: &[u8]) -> Result<String, Error> {
    Ok(format!("{SPLIT_UP}\n{}", largest_symbols(elf)?))
}

pub(crate) fn advice(
    elf: &[u8],
    tuning: Tuning,
    children: &[ContractId],
    attached: usize,
) -> Result<String, Error> {
    let mut lines = vec![SPLIT_UP.to_owned()];
    if tuning.level.0 != "z" {
        lines.push(
            r#"help: `opt-level = "z"` under [package.metadata.r55] trades speed for size"#.into(),
        );
    } else {
        lines.push(r#"note: this is at `opt-level = "z"`, the smallest"#.into());
    }
    if tuning.sdk.is_original() {
        lines.push(
            "help: with a later SDK in place of the first release's, a contract can have parts"
                .into(),
        );
    }
    if attached > 0 {
        let names: Vec<_> = children.iter().map(|child| child.name()).collect();
        lines.push(format!(
            "help: {attached} bytes are the code of {}, which a separate factory could deploy",
            names.join(", ")
        ));
    }
    lines.push(largest_symbols(elf)?);
    Ok(lines.join("\n"))
}

fn largest_symbols(elf: &[u8]) -> Result<String, Error> {
    let elf = Elf::parse(elf)?;
    let mut symbols: Vec<_> = elf.symbols().filter(|symbol| symbol.size() > 0).collect();
    symbols.sort_by_key(|symbol| Reverse(symbol.size()));
    let mut lines = vec!["note: the largest functions and tables, in bytes:".to_owned()];
    for symbol in symbols.iter().take(5) {
        lines.push(format!(
            "{:8}  {:#}",
            symbol.size(),
            rustc_demangle::demangle(symbol.name()?)
        ));
    }
    Ok(lines.join("\n"))
}
