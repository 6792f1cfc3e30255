//! The events and errors of ERC-20.

use eth_riscv_runtime::prelude::v2::*;

/// Tokens moved.
#[derive(Event)]
pub struct Transfer {
    /// Zero if they were minted.
    #[indexed]
    pub from: Address,
    /// Zero if they were burnt.
    #[indexed]
    pub to: Address,
    /// How many.
    pub value: U256,
}

/// An allowance was set.
#[derive(Event)]
pub struct Approval {
    /// Whose tokens they are.
    #[indexed]
    pub owner: Address,
    /// Who may move them.
    #[indexed]
    pub spender: Address,
    /// How many.
    pub value: U256,
}

/// Why [`Erc20`](super::Erc20) refused: the errors of ERC-6093.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc20Error {
    /// The `sender` has a `balance` below what is `needed`.
    ERC20InsufficientBalance {
        sender: Address,
        balance: U256,
        needed: U256,
    },
    /// The `spender` has an `allowance` below what is `needed`.
    ERC20InsufficientAllowance {
        spender: Address,
        allowance: U256,
        needed: U256,
    },
    /// The `sender` is the zero address.
    ERC20InvalidSender { sender: Address },
    /// The `receiver` is the zero address.
    ERC20InvalidReceiver { receiver: Address },
    /// The `approver` is the zero address.
    ERC20InvalidApprover { approver: Address },
    /// The `spender` is the zero address.
    ERC20InvalidSpender { spender: Address },
}
