//! A contract's code, from an artifact, from hex or from raw bytes.

use std::path::Path;

use alloy_primitives::Address;
use anyhow::{Context, bail, ensure};
use eth_riscv_vm::{CreationCode, Image, ImageError, has_magic};
use r55::testing::Part;
use serde_json::Value;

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
        if text.trim_start().starts_with(['{', '[', '"']) {
            Self::of_json(&text::json(&text)?)
        } else {
            Ok(Self {
                bytes: text::hex(&text)?,
                ..Self::default()
            })
        }
    }

    fn of_json(json: &Value) -> anyhow::Result<Self> {
        // Foundry nests the hex in an object, and Hardhat does not.
        let field = |name: &'static str| {
            let hex = json[name]["object"].as_str().or(json[name].as_str());
            hex.map(text::hex).transpose().context(name)
        };
        let bytes = match (
            field("bytecode")?,
            field("deployedBytecode")?,
            json.as_str(),
        ) {
            (Some(creation), Some(deployed), _) => {
                ensure!(
                    Code::parse(&creation)?.deployed == deployed,
                    "its deployedBytecode is not what its bytecode deploys; build it again"
                );
                creation
            }
            (Some(code), ..) | (_, Some(code), _) => code,
            (.., Some(hex)) => text::hex(hex)?,
            _ => bail!("not an artifact: the JSON has no \"bytecode\" or \"deployedBytecode\""),
        };
        Ok(Self {
            bytes,
            abi: json.get("abi").map(abi::parse).transpose()?,
            rustc: json["compiler"]["rustc"].as_str().map(str::to_owned),
            parts: r55_debug::parts_of(json)?,
        })
    }
}
