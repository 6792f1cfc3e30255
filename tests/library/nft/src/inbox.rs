//! A receiver of both kinds of token.

use eth_riscv_runtime::prelude::v2::*;

#[derive(Event)]
pub struct Received {
    pub operator: Address,
    pub from: Address,
    pub ids: Vec<U256>,
    pub values: Vec<U256>,
    pub data: Bytes,
}

/// Logs what it is given, and accepts it.
#[storage]
pub struct TokenInbox;

#[contract]
impl TokenInbox {
    #[selector(name = "onERC721Received")]
    pub fn on_erc721_received(
        &mut self,
        operator: Address,
        from: Address,
        id: U256,
        data: Bytes,
    ) -> FixedBytes<4> {
        log(operator, from, vec![id], vec![], data);
        0x150b_7a02_u32.into()
    }

    #[selector(name = "onERC1155Received")]
    pub fn on_erc1155_received(
        &mut self,
        operator: Address,
        from: Address,
        id: U256,
        value: U256,
        data: Bytes,
    ) -> FixedBytes<4> {
        log(operator, from, vec![id], vec![value], data);
        0xf23a_6e61_u32.into()
    }

    #[selector(name = "onERC1155BatchReceived")]
    pub fn on_erc1155_batch_received(
        &mut self,
        operator: Address,
        from: Address,
        ids: Vec<U256>,
        values: Vec<U256>,
        data: Bytes,
    ) -> FixedBytes<4> {
        log(operator, from, ids, values, data);
        0xbc19_7c81_u32.into()
    }
}

fn log(operator: Address, from: Address, ids: Vec<U256>, values: Vec<U256>, data: Bytes) {
    emit(Received {
        operator,
        from,
        ids,
        values,
        data,
    });
}
