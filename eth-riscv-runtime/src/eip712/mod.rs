//! EIP-712: the hashes of the typed data that wallets show and sign.
//!
//! ```
//! use eth_riscv_runtime::prelude::v2::*;
//!
//! #[derive(Eip712)]
//! struct Order<'a> {
//!     maker: Address,
//!     token_ids: &'a [U256],
//! }
//!
//! assert_eq!(Order::encode_type(), "Order(address maker,uint256[] tokenIds)");
//! assert_eq!(Order::TYPE_HASH, keccak256(Order::encode_type()));
//! ```
//!
//! A wallet could not tell two structs of one name apart, so this does not build:
//!
//! ```compile_fail,E0080
//! # use eth_riscv_runtime::prelude::v2::*;
//! #[derive(Eip712)]
//! struct Asset {
//!     token: Address,
//! }
//!
//! #[derive(Eip712)]
//! #[eip712(name = "Asset")]
//! struct Nft {
//!     id: U256,
//! }
//!
//! #[derive(Eip712)]
//! struct Swap {
//!     give: Asset,
//!     take: Nft,
//! }
//!
//! const HASH: B256 = Swap::TYPE_HASH;
//! ```

mod description;
mod member;

use alloc::string::String;

use alloy_primitives::{B256, keccak256};

pub use contract_derive::Eip712;
pub use member::Member;

/// A struct that can be signed. `#[derive(Eip712)]` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not typed data",
    note = "add `#[derive(Eip712)]` to it"
)]
pub trait TypedData: Member {
    /// The hash of [`encode_type`](Self::encode_type), worked out while the contract compiles.
    const TYPE_HASH: B256 = description::hash(&Self::TYPE);

    /// The EIP's `encodeType`: this struct's declaration, then those of the structs within it.
    fn encode_type() -> String {
        description::of(&Self::TYPE).as_str().into()
    }

    /// The EIP's `hashStruct`. That of a struct named `EIP712Domain` is a domain separator.
    fn struct_hash(&self) -> B256;

    /// The hash that is signed.
    #[inline(always)]
    fn signing_hash(&self, domain_separator: B256) -> B256 {
        signing_hash(domain_separator, self.struct_hash())
    }
}

/// The hash that is signed, for a struct that is hashed already.
pub fn signing_hash(domain_separator: B256, struct_hash: B256) -> B256 {
    let mut message = [0; 66];
    message[..2].copy_from_slice(b"\x19\x01");
    message[2..34].copy_from_slice(&domain_separator.0);
    message[34..].copy_from_slice(&struct_hash.0);
    keccak256(message.as_slice())
}
