//! Signs messages with the funded accounts.

use alloy_dyn_abi::{Eip712Types, TypedData};
use alloy_primitives::{Address, B256, Bytes, eip191_hash_message, keccak256};

use super::Methods;
use crate::{backend::Backend, limits, refusal::Refusal};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_accounts", "eth_requestAccounts"], |node, _| {
        Ok(Vec::from_iter(node.accounts.iter().map(|it| it.address)))
    });
    methods.add(&["eth_sign"], |node, arguments| {
        sign(
            node,
            arguments.get(0)?,
            eip191_hash_message(arguments.get::<Bytes>(1)?),
        )
    });
    methods.add(&["personal_sign"], |node, arguments| {
        sign(
            node,
            arguments.get(1)?,
            eip191_hash_message(arguments.get::<Bytes>(0)?),
        )
    });
    methods.add(&["eth_signTypedData_v4"], |node, arguments| {
        let data: TypedData = arguments.get(1)?;
        check_types(&data)?;
        let hash = data.eip712_signing_hash();
        sign(node, arguments.get(0)?, hash.map_err(Refusal::invalid)?)
    });
    methods.add(&["web3_sha3"], |_, arguments| {
        Ok(keccak256(arguments.get::<Bytes>(0)?))
    });
}

fn sign(node: &Backend, address: Address, hash: B256) -> Result<Bytes, Refusal> {
    Ok(node.key_of(address)?.sign(hash).as_bytes().into())
}

/// Hashing recurses through the primary type, and copies each struct wherever it is used.
fn check_types(data: &TypedData) -> Result<(), Refusal> {
    let types = Eip712Types::from(&data.resolver);
    Refusal::unless_within(types.len(), limits::TYPED_DATA_TYPES, "types")?;
    let mut bytes = 0;
    let mut pending = vec![("", data.primary_type.as_str(), 0)];
    while let Some((name, kind, outer_depth)) = pending.pop() {
        if kind.contains(|letter: char| letter == '(' || letter.is_whitespace()) {
            return Err(Refusal::invalid("an EIP-712 type has no tuples or spaces"));
        }
        let depth = outer_depth + 1 + kind.matches('[').count();
        Refusal::unless_within(
            depth,
            limits::TYPED_DATA_DEPTH,
            "levels of structs and arrays",
        )?;
        bytes += name.len() + kind.len();
        Refusal::unless_within(bytes, limits::TYPED_DATA_BYTES, "bytes of expanded types")?;
        let element = kind.split_once('[').map_or(kind, |(element, _)| element);
        let fields = types.get(element).into_iter().flatten();
        pending.extend(fields.map(|field| (field.name(), field.type_name(), depth)));
    }
    Ok(())
}
