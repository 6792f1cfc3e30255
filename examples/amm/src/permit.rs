//! EIP-2612: an allowance given by signature.

use eth_riscv_runtime::prelude::v2::*;

pub const NAME: &str = "R55 Liquidity";

pub fn type_hash() -> B256 {
    keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)")
}

/// Not stored, so that a fork of the chain gets its own.
pub fn domain_separator() -> B256 {
    let domain =
        "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)";
    let (name, version) = (keccak256(NAME), keccak256("1"));
    keccak256(abi::encode(&(
        keccak256(domain),
        name,
        version,
        env::chain_id(),
        this_address(),
    )))
}

/// Who signed the EIP-712 struct with this hash.
pub fn signer(permit: B256, v: u8, r: B256, s: B256) -> Option<Address> {
    let prefix = FixedBytes([0x19, 0x01]);
    let domain: FixedBytes<34> = prefix.concat_const(domain_separator());
    precompile::ecrecover(keccak256(domain.concat_const::<32, 66>(permit)), v, r, s)
}
