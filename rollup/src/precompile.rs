//! The rollup's own precompile, beside Ethereum's.

use alloy_evm::precompiles::{DynPrecompile, PrecompileInput, PrecompilesMap};
use revm::{
    handler::EthPrecompiles,
    precompile::{PrecompileHalt, PrecompileId, PrecompileOutput, PrecompileResult},
    primitives::{Address, Bytes, U256, address, hex},
};

use crate::{Fork, RollupBlock};

/// Has one function, `get() returns (uint256)`: the block's price in wei for a byte of L1 data.
pub const DATA_PRICE: Address = address!("0x000000000000000000000000000000000000da7a");

const GET: [u8; 4] = hex!("6d4ce63c");
const GAS: u64 = 50;

pub(crate) fn precompiles(fork: Fork) -> PrecompilesMap {
    // "Stateful" tells a node not to cache its answers, which change with the block.
    let own = DynPrecompile::new_stateful(PrecompileId::custom("data price"), data_price);
    PrecompilesMap::from(EthPrecompiles::new(fork.into()))
        .with_extended_precompiles([(DATA_PRICE, own)])
}

fn data_price(call: PrecompileInput<'_>) -> PrecompileResult {
    if call.gas < GAS {
        return Ok(PrecompileOutput::halt(
            PrecompileHalt::OutOfGas,
            call.reservoir,
        ));
    }
    // Ether sent here could never leave.
    if call.data != GET || !call.value.is_zero() {
        return Ok(PrecompileOutput::revert(GAS, Bytes::new(), call.reservoir));
    }
    let block = call.internals.block_env_downcast_ref::<RollupBlock>();
    let block = block.expect("only the rollup's EVM has this precompile");
    let price = U256::from(block.l1.data_price).to_be_bytes::<32>();
    Ok(PrecompileOutput::new(GAS, price.into(), call.reservoir))
}
