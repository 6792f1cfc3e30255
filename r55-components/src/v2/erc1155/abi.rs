//! The events, errors and callbacks of ERC-1155.

use eth_riscv_runtime::prelude::v2::*;

/// Tokens of one kind moved.
#[derive(Event)]
pub struct TransferSingle {
    /// Who called.
    #[indexed]
    pub operator: Address,
    /// Zero if they were minted.
    #[indexed]
    pub from: Address,
    /// Zero if they were burnt.
    #[indexed]
    pub to: Address,
    /// Which kind.
    pub id: U256,
    /// How many.
    pub value: U256,
}

/// Tokens of any other number of kinds moved.
#[derive(Event)]
pub struct TransferBatch {
    /// Who called.
    #[indexed]
    pub operator: Address,
    /// Zero if they were minted.
    #[indexed]
    pub from: Address,
    /// Zero if they were burnt.
    #[indexed]
    pub to: Address,
    /// Which kinds.
    pub ids: Vec<U256>,
    /// How many of each.
    pub values: Vec<U256>,
}

/// An operator was appointed or dismissed.
#[derive(Event)]
pub struct ApprovalForAll {
    /// Whose tokens they are.
    #[indexed]
    pub account: Address,
    /// Who manages them.
    #[indexed]
    pub operator: Address,
    /// False if dismissed.
    pub approved: bool,
}

/// One kind of token has a new URI. It is for an embedder that overrides `uri` to emit.
#[derive(Event)]
pub struct URI {
    /// The new one.
    pub value: SolString,
    /// Which kind.
    #[indexed]
    pub id: U256,
}

/// Why [`Erc1155`](super::Erc1155) refused: the errors of ERC-6093.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc1155Error {
    /// The `sender` has a `balance` of `token_id` below what is `needed`.
    ERC1155InsufficientBalance {
        sender: Address,
        balance: U256,
        needed: U256,
        token_id: U256,
    },
    /// The `sender` is the zero address.
    ERC1155InvalidSender { sender: Address },
    /// The `receiver` is the zero address, or did not accept.
    ERC1155InvalidReceiver { receiver: Address },
    /// The `operator` may not move the tokens of `owner`.
    ERC1155MissingApprovalForAll { operator: Address, owner: Address },
    /// The `approver` is the zero address.
    ERC1155InvalidApprover { approver: Address },
    /// The `operator` is the zero address.
    ERC1155InvalidOperator { operator: Address },
    /// Two lists that go together differ in length.
    ERC1155InvalidArrayLength {
        ids_length: U256,
        values_length: U256,
    },
}

/// What a receiver answers to accept one kind of token: the selector of `onERC1155Received`.
pub(super) const ACCEPTED: u32 = 0xf23a_6e61;

/// What it answers to accept a batch: the selector of `onERC1155BatchReceived`.
pub(super) const BATCH_ACCEPTED: u32 = 0xbc19_7c81;

#[interface]
pub(super) trait Receiver {
    #[selector(name = "onERC1155Received")]
    fn on_received(
        &mut self,
        operator: Address,
        from: Address,
        id: U256,
        value: U256,
        data: Bytes,
    ) -> FixedBytes<4>;

    #[selector(name = "onERC1155BatchReceived")]
    fn on_batch_received(
        &mut self,
        operator: Address,
        from: Address,
        ids: Vec<U256>,
        values: Vec<U256>,
        data: Bytes,
    ) -> FixedBytes<4>;
}
