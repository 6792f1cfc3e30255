//! Reads accounts and storage, at any block.

use std::collections::BTreeMap;

use alloy_eips::BlockId;
use alloy_primitives::{Address, B256, U64, U256};
use alloy_rpc_types_eth::{AccountInfo, EIP1186AccountProofResponse, EIP1186StorageProof};

use super::{Answer, Arguments, Methods};
use crate::{backend::Backend, limits, refusal::Refusal, state::State};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_getBalance"], |node, arguments| {
        Ok(state(node, &arguments, 1)?
            .account(arguments.get(0)?)?
            .balance)
    });
    methods.add(&["eth_getTransactionCount"], |node, arguments| {
        let (chain, address) = (node.chain(), arguments.get(0)?);
        // Also counts those that the next block has no room for.
        if arguments.get_or_default::<BlockId>(1)?.is_pending() {
            return Ok(U64::from(chain.pool.next_nonce(&chain.state, address)?));
        }
        Ok(U64::from(
            state(node, &arguments, 1)?.account(address)?.nonce,
        ))
    });
    methods.add(&["eth_getCode"], |node, arguments| {
        Ok(account_info(node, arguments)?.code)
    });
    methods.add(&["eth_getAccountInfo"], account_info);
    methods.add(&["eth_getStorageAt"], |node, arguments| {
        let (address, slot) = (arguments.get(0)?, arguments.get(1)?);
        Ok(B256::from(
            state(node, &arguments, 2)?.storage(address, slot)?,
        ))
    });
    methods.add(&["eth_getStorageValues"], storage_values);
    methods.add(&["eth_getProof"], proof);
}

/// The state at the block that an argument names.
fn state(node: &Backend, arguments: &Arguments, index: usize) -> Result<State, Refusal> {
    Ok(node.chain().at(arguments.get_or_default(index)?)?.state)
}

fn account_info(node: &Backend, arguments: Arguments) -> Result<AccountInfo, Refusal> {
    let state = state(node, &arguments, 1)?;
    let account = state.account(arguments.get(0)?)?;
    let code = state.code(account.code_hash)?.original_bytes();
    Ok(AccountInfo::new(account.balance, account.nonce, code))
}

fn storage_values(
    node: &Backend,
    arguments: Arguments,
) -> Result<BTreeMap<Address, Vec<B256>>, Refusal> {
    let wanted: BTreeMap<Address, Vec<U256>> = arguments.get(0)?;
    let count = wanted.values().map(Vec::len).sum();
    Refusal::unless_within(count, limits::STORAGE_KEYS, "storage keys")?;
    let state = state(node, &arguments, 1)?;
    let mut values = BTreeMap::new();
    for (address, slots) in wanted {
        let read = |slot| state.storage(address, slot).map(B256::from);
        values.insert(
            address,
            slots.into_iter().map(read).collect::<Result<_, _>>()?,
        );
    }
    Ok(values)
}

fn proof(
    node: &Backend,
    arguments: Arguments,
) -> Result<Answer<EIP1186AccountProofResponse>, Refusal> {
    let (chain, address) = (node.chain(), arguments.get(0)?);
    let keys: Vec<_> = arguments.get(1)?;
    Refusal::unless_within(keys.len(), limits::STORAGE_KEYS, "storage keys")?;
    let id: BlockId = arguments.get_or_default(2)?;
    if chain.history.upstream.is_some() {
        let number = chain.require(id)?;
        let upstream = chain
            .history
            .upstream_of(number)
            .filter(|_| !id.is_pending());
        let no_trie = Refusal::NotFound("the blocks that a fork mines have no state trie");
        return arguments.forward_at(upstream.ok_or(no_trie)?, 2, number);
    }
    let slots = keys.into_iter().map(|key| EIP1186StorageProof {
        key,
        ..Default::default()
    });
    Ok(Answer::Own(
        chain.at(id)?.state.proof(address, slots.collect())?,
    ))
}
