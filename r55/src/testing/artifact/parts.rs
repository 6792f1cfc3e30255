//! The parts of a large contract, as its artifact lists them.

use revm::primitives::{Address, Bytes, hex, keccak256};
use serde::Deserialize;

/// In a part's transaction, a salt and some init code come before the code of its account.
const CODE_OFFSET: usize = 32 + 12;

/// One of an artifact's `parts`. For R55's tools, and no part of the API.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Listed")]
pub struct Part {
    /// Its account.
    pub address: Address,
    /// That account's code.
    pub code: Bytes,
    /// The calldata of the transaction that deploys it.
    pub deployment: Bytes,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Listed {
    address: String,
    code_hash: String,
    data: String,
}

impl TryFrom<Listed> for Part {
    type Error = String;

    fn try_from(listed: Listed) -> Result<Self, String> {
        let address = listed.address.parse();
        let address = address.map_err(|cause| format!("a part's address is malformed: {cause}"))?;
        let decode = |field: &str, text: &str| {
            hex::decode(text)
                .map_err(|cause| format!("the {field} of part {address} is not hex: {cause}"))
        };
        let data = decode("data", &listed.data)?;
        let code = data.get(CODE_OFFSET..).unwrap_or_default();
        if keccak256(code)[..] != decode("codeHash", &listed.code_hash)? {
            return Err(format!(
                "the data of part {address} does not match its codeHash"
            ));
        }
        let code = Bytes::copy_from_slice(code);
        Ok(Self {
            address,
            code,
            deployment: data.into(),
        })
    }
}
