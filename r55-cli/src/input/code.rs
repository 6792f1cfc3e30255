//! A contract's code, from an artifact, from hex or from raw bytes.

use std::path::Path;

use alloy_primitives::Address;
use anyhow::{bail, ensure};
use eth_riscv_vm::{CreationCode, Image, ImageError, has_magic};
use r55::testing::artifact::{Artifact, Part};

use super::abi::{self, Abi};
use super::text;

/// What EIP-7702 puts before the address that an account delegates to.
const DELEGATION_PREFIX: [u8; 3] = [0xEF, 1, 0];

/// Why some bytes are no R55 code.
#[derive(Debug, thiserror::Error)]
pub(crate) enum CodeError {
    #[error("there is no code")]
    Empty,
    #[error("this is EVM code ({0} bytes), not R55 code, which starts with 0xef523535")]
    Evm(usize),
    #[error("this is no contract, but an EIP-7702 delegation to {0}")]
    Delegation(Address),
    #[error("this is invalid R55 code: {0}")]
    Invalid(ImageError),
}

/// Deployed code, or the creation code that holds it.
pub(crate) struct Code<'a> {
    pub(crate) image: Image<'a>,
    pub(crate) deployed: &'a [u8],
    pub(crate) creation: Option<CreationCode<'a>>,
}

impl<'a> Code<'a> {
    pub(crate) fn parse(bytes: &'a [u8]) -> Result<Self, CodeError> {
        let delegate = bytes
            .strip_prefix(&DELEGATION_PREFIX)
            .map(Address::try_from);
        let (image, creation) = match (Image::parse(bytes), delegate) {
            _ if bytes.is_empty() => return Err(CodeError::Empty),
            (_, Some(Ok(address))) => return Err(CodeError::Delegation(address)),
            (Ok(image), _) => (image, None),
            (Err(ImageError::TrailingBytes(_)), _) => {
                let creation = CreationCode::parse(bytes).map_err(CodeError::Invalid)?;
                (creation.image, Some(creation))
            }
            (Err(ImageError::NoMagic), _) => return Err(CodeError::Evm(bytes.len())),
            (Err(error), _) => return Err(CodeError::Invalid(error)),
        };
        let deployed = &bytes[..image.encoded_len()];
        Ok(Self {
            image,
            deployed,
            creation,
        })
    }
}

/// Valid R55 code, with what an artifact says of it.
#[derive(Default)]
pub(crate) struct CodeFile {
    pub(crate) bytes: Vec<u8>,
    pub(crate) abi: Option<Abi>,
    pub(crate) rustc: Option<String>,
    pub(crate) parts: Vec<Part>,
}

impl CodeFile {
    pub(crate) fn read(path: &Path) -> anyhow::Result<Self> {
        super::read(path, super::MAX_MIB, |bytes| {
            let file = Self::parse(bytes)?;
            Code::parse(&file.bytes)?;
            Ok(file)
        })
    }

    fn parse(bytes: Vec<u8>) -> anyhow::Result<Self> {
        ensure!(
            !bytes.starts_with(b"\x7fELF"),
            "this is an ELF file; `r55 pack` makes an artifact of it"
        );
        if has_magic(&bytes) {
            return Ok(Self {
                bytes,
                ..Self::default()
            });
        }
        let Ok(text) = text::decode(&bytes) else {
            bail!(
                "neither R55 code, which starts with 0xef523535, nor text in UTF-8 or UTF-16; it \
                 may be binary EVM code, or text that needs saving as UTF-8"
            );
        };
        let hex = match text.trim_start().chars().next() {
            Some('{' | '[') => return Self::of_artifact(&Artifact::parse(&bytes)?),
            // As `eth_getCode` answers.
            Some('"') => text::hex(text::json(&text)?.as_str().unwrap_or_default()),
            _ => text::hex(&text),
        };
        Ok(Self {
            bytes: hex?,
            ..Self::default()
        })
    }

    fn of_artifact(artifact: &Artifact) -> anyhow::Result<Self> {
        let code = match (artifact.creation_code()?, artifact.deployed_code()?) {
            (Some(creation), Some(deployed)) => {
                ensure!(
                    deployed[..] == *Code::parse(&creation)?.deployed,
                    "its deployedBytecode is not what its bytecode deploys; build it again"
                );
                creation
            }
            (Some(code), None) | (None, Some(code)) => code,
            (None, None) => {
                bail!("not an artifact: the JSON has no \"bytecode\" or \"deployedBytecode\"")
            }
        };
        let abi = Some(&artifact.abi).filter(|abi| !abi.is_null());
        Ok(Self {
            bytes: code.into(),
            abi: abi.map(abi::parse).transpose()?,
            rustc: artifact.compiler["rustc"].as_str().map(str::to_owned),
            parts: artifact.parts()?,
        })
    }
}
