//! The events and errors of ERC-4626.

use eth_riscv_runtime::prelude::v2::*;

/// Assets were exchanged for new shares.
#[derive(Event)]
pub struct Deposit {
    /// Who paid the assets.
    #[indexed]
    pub sender: Address,
    /// Who got the shares.
    #[indexed]
    pub owner: Address,
    /// How many assets came in.
    pub assets: U256,
    /// How many shares were minted.
    pub shares: U256,
}

/// Shares were exchanged for assets.
#[derive(Event)]
pub struct Withdraw {
    /// Who called.
    #[indexed]
    pub sender: Address,
    /// Who got the assets.
    #[indexed]
    pub receiver: Address,
    /// Whose shares they were.
    #[indexed]
    pub owner: Address,
    /// How many assets went out.
    pub assets: U256,
    /// How many shares were burnt.
    pub shares: U256,
}

/// Why [`Erc4626`](super::Erc4626) refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc4626Error {
    /// The `assets` are above the `max` that can be deposited for the `receiver`.
    ERC4626ExceededMaxDeposit {
        receiver: Address,
        assets: U256,
        max: U256,
    },
    /// The `shares` are above the `max` that can be minted for the `receiver`.
    ERC4626ExceededMaxMint {
        receiver: Address,
        shares: U256,
        max: U256,
    },
    /// The `assets` are above the `max` that the `owner` can withdraw.
    ERC4626ExceededMaxWithdraw {
        owner: Address,
        assets: U256,
        max: U256,
    },
    /// The `shares` are above the `max` that the `owner` can redeem.
    ERC4626ExceededMaxRedeem {
        owner: Address,
        shares: U256,
        max: U256,
    },
}
