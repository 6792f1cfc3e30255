//! Signs messages with the funded accounts.

use alloy_dyn_abi::TypedData;
use alloy_primitives::{Address, B256, Bytes, eip191_hash_message, keccak256};

use super::Methods;
use crate::{Account, accounts::ACCOUNTS, refusal::Refusal};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_accounts", "eth_requestAccounts"], |_, _| {
        Ok(ACCOUNTS.map(|account| account.address))
    });
    methods.add(&["eth_sign"], |_, arguments| {
        sign(
            arguments.get(0)?,
            eip191_hash_message(arguments.get::<Bytes>(1)?),
        )
    });
    methods.add(&["personal_sign"], |_, arguments| {
        sign(
            arguments.get(1)?,
            eip191_hash_message(arguments.get::<Bytes>(0)?),
        )
    });
    methods.add(&["eth_signTypedData_v4"], |_, arguments| {
        let hash = arguments.get::<TypedData>(1)?.eip712_signing_hash();
        sign(arguments.get(0)?, hash.map_err(Refusal::invalid)?)
    });
    methods.add(&["web3_sha3"], |_, arguments| {
        Ok(keccak256(arguments.get::<Bytes>(0)?))
    });
}

fn sign(address: Address, hash: B256) -> Result<Bytes, Refusal> {
    Ok(Account::find(address)?.sign(hash).as_bytes().into())
}
