//! What a client pretends about the state and the block, for one request.

use alloy_consensus::Header;
use alloy_primitives::U256;
use alloy_rpc_types_eth::{BlockOverrides, state::StateOverride};

use crate::{chain::OpenBlock, refusal::Refusal};

pub(crate) fn apply(
    block: &mut OpenBlock,
    state: StateOverride,
    overrides: BlockOverrides,
) -> Result<(), Refusal> {
    for (address, edit) in state {
        block.state.edit(address, edit)?;
    }
    apply_to_header(&mut block.header, &overrides)?;
    block.blob_base_fee = narrow(overrides.blob_base_fee)?;
    block.make_up_hashes(overrides.block_hash.unwrap_or_default());
    Ok(())
}

/// A field that the fork's header lacks stays out.
pub(super) fn apply_to_header(
    header: &mut Header,
    overrides: &BlockOverrides,
) -> Result<(), Refusal> {
    if overrides
        .withdrawals
        .as_ref()
        .is_some_and(|it| !it.is_empty())
    {
        return Err(Refusal::invalid("this node has no withdrawals"));
    }
    header.number = narrow(overrides.number)?.unwrap_or(header.number);
    header.timestamp = overrides.time.unwrap_or(header.timestamp);
    header.gas_limit = overrides.gas_limit.unwrap_or(header.gas_limit);
    header.beneficiary = overrides.coinbase.unwrap_or(header.beneficiary);
    header.difficulty = overrides.difficulty.unwrap_or(header.difficulty);
    header.mix_hash = overrides.random.unwrap_or(header.mix_hash);
    if let Some(fee) = &mut header.base_fee_per_gas {
        *fee = narrow(overrides.base_fee)?.unwrap_or(*fee);
    }
    if let Some(root) = &mut header.parent_beacon_block_root {
        *root = overrides.beacon_root.unwrap_or(*root);
    }
    Ok(())
}

pub(super) fn narrow<T: TryFrom<U256, Error: ToString>>(
    value: Option<U256>,
) -> Result<Option<T>, Refusal> {
    value.map(T::try_from).transpose().map_err(Refusal::invalid)
}
