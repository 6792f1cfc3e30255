//! Reads accounts and runs calls, at any block.

use alloy_consensus::Header;
use alloy_eips::BlockId;
use alloy_primitives::{B256, U64, U256};
use alloy_rpc_types_eth::{BlockOverrides, TransactionRequest, state::StateOverride};

use super::{Arguments, Methods};
use crate::{
    backend::Backend,
    chain::{AccountState, Chain},
    refusal::Refusal,
    simulation::Simulation,
};

pub(super) fn register(methods: &mut Methods) {
    methods.add(&["eth_getBalance"], |node, arguments| {
        Ok(account(&node.chain(), &arguments)?.balance)
    });
    methods.add(&["eth_getTransactionCount"], |node, arguments| {
        Ok(U64::from(account(&node.chain(), &arguments)?.nonce))
    });
    methods.add(&["eth_getCode"], |node, arguments| {
        let chain = node.chain();
        let hash = account(&chain, &arguments)?.code_hash;
        Ok(chain.state.code(hash).original_bytes())
    });
    methods.add(&["eth_getStorageAt"], |node, arguments| {
        let chain = node.chain();
        let block = chain.find(arguments.get_or_default(2)?)?.header.number;
        let value = chain
            .state
            .storage(arguments.get(0)?, arguments.get(1)?, block);
        Ok(B256::from(value))
    });
    methods.add(&["eth_call"], |node, arguments| {
        let (request, block) = (arguments.get(0)?, arguments.get_or_default(1)?);
        simulate(node, request, block, overrides(&arguments)?, |run| {
            run.call()
        })
    });
    methods.add(&["eth_estimateGas"], |node, arguments| {
        // The transaction will be mined in the next block, at that block's time.
        let block = match arguments.get_or_default::<BlockId>(1)? {
            latest if latest.is_latest() => BlockId::pending(),
            other => other,
        };
        let (request, overrides) = (arguments.get(0)?, overrides(&arguments)?);
        simulate(node, request, block, overrides, |run| run.estimate_gas()).map(U64::from)
    });
}

fn account(chain: &Chain, arguments: &Arguments) -> Result<AccountState, Refusal> {
    let block = chain.find(arguments.get_or_default(1)?)?.header.number;
    Ok(chain.state.account(arguments.get(0)?, block))
}

fn overrides(arguments: &Arguments) -> Result<(StateOverride, BlockOverrides), Refusal> {
    Ok((arguments.get_or_default(2)?, arguments.get_or_default(3)?))
}

pub(super) fn simulate<T>(
    node: &Backend,
    request: TransactionRequest,
    id: BlockId,
    (state_overrides, block_overrides): (StateOverride, BlockOverrides),
    run: impl FnOnce(Simulation<'_>) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let mut chain = Chain::clone(&node.chain());
    let mut header = chain.find(id)?.header.inner().clone();
    let state = header.number;
    if id.is_pending() {
        header = chain.next_header();
    }
    for (address, edit) in state_overrides {
        chain.state.edit(address, state, edit)?;
    }
    let header = override_block(header, block_overrides)?;
    run(Simulation::new(&chain, &header, state, request)?)
}

fn override_block(header: Header, overrides: BlockOverrides) -> Result<Header, Refusal> {
    if overrides.block_hash.is_some() || overrides.blob_base_fee.is_some() {
        return Err(Refusal::invalid(
            "blockHash and blobBaseFee cannot be overridden",
        ));
    }
    let narrow = |value: Option<U256>| {
        value
            .map(u64::try_from)
            .transpose()
            .map_err(Refusal::invalid)
    };
    Ok(Header {
        number: narrow(overrides.number)?.unwrap_or(header.number),
        timestamp: overrides.time.unwrap_or(header.timestamp),
        gas_limit: overrides.gas_limit.unwrap_or(header.gas_limit),
        beneficiary: overrides.coinbase.unwrap_or(header.beneficiary),
        mix_hash: overrides.random.unwrap_or(header.mix_hash),
        base_fee_per_gas: narrow(overrides.base_fee)?.or(header.base_fee_per_gas),
        ..header
    })
}
