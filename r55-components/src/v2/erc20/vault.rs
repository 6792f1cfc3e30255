//! A vault whose shares are a token.

use eth_riscv_runtime::prelude::v2::*;

use super::vault_abi::{Deposit, Erc4626Error::*, Withdraw};
use super::{Erc20, SafeErc20};
use crate::v2::only_initializing;

/// An ERC-4626 vault. It holds another token, its asset, and the contract's [`Erc20`] is its shares.
///
/// Each exchange is rounded in the vault's favour. Whatever comes in goes through the hook
/// [`enter`](Self::enter), and whatever goes out through [`exit`](Self::exit).
///
/// **A gift of assets to a nearly empty vault raises the price of a share, so that the next deposit
/// can round down to nothing.** Override [`decimals_offset`](Self::decimals_offset) to make that
/// far dearer for the giver than for the depositor. **The asset must not take a fee on transfers.**
#[storage]
pub struct Erc4626<C> {
    asset: Immutable<Address>,
    asset_decimals: Immutable<u8>,
}

#[component]
impl<C: Contract> Erc4626<C> {
    /// The token that the vault holds.
    #[hook]
    pub fn asset(&self) -> Address {
        self.asset.get()
    }

    /// The assets that the shares have a claim on.
    ///
    /// Reverts if the asset does not report the vault's balance.
    #[hook]
    pub fn total_assets(&self) -> Result<U256> {
        SafeErc20::at(self.asset()).balance_of(self, this_address())
    }

    /// The shares that are worth these assets, before fees and limits.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    pub fn convert_to_shares(&self, assets: U256) -> Result<U256> {
        self.shares_for(assets, Rounding::Down)
    }

    /// The assets that these shares are worth, before fees and limits.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    pub fn convert_to_assets(&self, shares: U256) -> Result<U256> {
        self.assets_for(shares, Rounding::Down)
    }

    /// The most assets that `deposit` takes for this receiver.
    ///
    /// Only an override can make it revert.
    #[hook]
    pub fn max_deposit(&self, _: Address) -> Result<U256> {
        Ok(U256::MAX)
    }

    /// The most shares that `mint` makes for this receiver.
    ///
    /// Only an override can make it revert.
    #[hook]
    pub fn max_mint(&self, _: Address) -> Result<U256> {
        Ok(U256::MAX)
    }

    /// The most assets that `withdraw` gives for the shares of `owner`.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    #[hook]
    pub fn max_withdraw(&self, owner: Address) -> Result<U256> {
        self.preview_redeem(self.max_redeem(owner)?)
    }

    /// The most shares of `owner` that `redeem` takes.
    ///
    /// Only an override can make it revert.
    #[hook]
    pub fn max_redeem(&self, owner: Address) -> Result<U256> {
        Ok(self.sibling::<Erc20<C>>().balance_of(owner))
    }

    /// The shares that `deposit` would give now.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    #[hook]
    pub fn preview_deposit(&self, assets: U256) -> Result<U256> {
        self.shares_for(assets, Rounding::Down)
    }

    /// The assets that `mint` would take now.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    #[hook]
    pub fn preview_mint(&self, shares: U256) -> Result<U256> {
        self.assets_for(shares, Rounding::Up)
    }

    /// The shares that `withdraw` would take now.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    #[hook]
    pub fn preview_withdraw(&self, assets: U256) -> Result<U256> {
        self.shares_for(assets, Rounding::Up)
    }

    /// The assets that `redeem` would give now.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    #[hook]
    pub fn preview_redeem(&self, shares: U256) -> Result<U256> {
        self.assets_for(shares, Rounding::Down)
    }

    /// Takes exactly these assets from the caller. It returns the shares that `receiver` got.
    ///
    /// Reverts with `ERC4626ExceededMaxDeposit` above the limit, and if the assets cannot be
    /// collected or `receiver` is zero.
    pub fn deposit(&mut self, assets: U256, receiver: Address) -> Result<U256> {
        let max = self.max_deposit(receiver)?;
        if assets > max {
            ERC4626ExceededMaxDeposit {
                receiver,
                assets,
                max,
            }
            .revert();
        }
        let shares = self.preview_deposit(assets)?;
        self.enter(msg_sender(), receiver, assets, shares)?;
        Ok(shares)
    }

    /// Gives `receiver` exactly these shares. It returns the assets that the caller paid.
    ///
    /// Reverts with `ERC4626ExceededMaxMint` above the limit, and if the assets cannot be collected
    /// or `receiver` is zero.
    pub fn mint(&mut self, shares: U256, receiver: Address) -> Result<U256> {
        let max = self.max_mint(receiver)?;
        if shares > max {
            ERC4626ExceededMaxMint {
                receiver,
                shares,
                max,
            }
            .revert();
        }
        let assets = self.preview_mint(shares)?;
        self.enter(msg_sender(), receiver, assets, shares)?;
        Ok(assets)
    }

    /// Gives `receiver` exactly these assets. It returns the shares that `owner` paid.
    ///
    /// Reverts with `ERC4626ExceededMaxWithdraw` above the limit, `ERC20InsufficientAllowance` if
    /// the caller may not spend the shares, and if the assets cannot be sent.
    pub fn withdraw(&mut self, assets: U256, receiver: Address, owner: Address) -> Result<U256> {
        let max = self.max_withdraw(owner)?;
        if assets > max {
            ERC4626ExceededMaxWithdraw { owner, assets, max }.revert();
        }
        let shares = self.preview_withdraw(assets)?;
        self.exit(msg_sender(), receiver, owner, assets, shares)?;
        Ok(shares)
    }

    /// Takes exactly these shares from `owner`. It returns the assets that `receiver` got.
    ///
    /// Reverts with `ERC4626ExceededMaxRedeem` above the limit, `ERC20InsufficientAllowance` if the
    /// caller may not spend the shares, and if the assets cannot be sent.
    pub fn redeem(&mut self, shares: U256, receiver: Address, owner: Address) -> Result<U256> {
        let max = self.max_redeem(owner)?;
        if shares > max {
            ERC4626ExceededMaxRedeem { owner, shares, max }.revert();
        }
        let assets = self.preview_redeem(shares)?;
        self.exit(msg_sender(), receiver, owner, assets, shares)?;
        Ok(assets)
    }

    #[overrides(Erc20::decimals)]
    fn decimals(&self) -> u8 {
        self.asset_decimals.get() + self.decimals_offset()
    }
}

/// For the embedder. None of these is exposed, and none looks at who calls.
impl<C: Contract> Erc4626<C> {
    /// Chooses the asset, and takes its decimals to be 18 if it does not tell them. Both are
    /// immutables, so only a constructor can.
    ///
    /// Reverts outside a constructor.
    pub fn init(&mut self, asset: Address) -> Result {
        only_initializing(self)?;
        let decimals = SafeErc20::at(asset).decimals(self);
        self.asset_decimals.set(decimals.unwrap_or(18));
        self.asset.set(asset);
        Ok(())
    }

    /// How many more decimal places a share has than the asset.
    #[hook]
    pub fn decimals_offset(&self) -> u8 {
        0
    }

    /// The shares that are worth these assets.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    #[hook]
    pub fn shares_for(&self, assets: U256, rounding: Rounding) -> Result<U256> {
        let (all_shares, all_assets) = self.virtual_totals()?;
        Ok(assets.mul_div(all_shares, all_assets, rounding))
    }

    /// The assets that these shares are worth.
    ///
    /// Reverts if the total assets cannot be read, and with `Panic(0x11)` on overflow.
    #[hook]
    pub fn assets_for(&self, shares: U256, rounding: Rounding) -> Result<U256> {
        let (all_shares, all_assets) = self.virtual_totals()?;
        Ok(shares.mul_div(all_assets, all_shares, rounding))
    }

    /// Takes the assets of `sender`, and mints shares for `owner`.
    ///
    /// Reverts as [`transfer_in`](Self::transfer_in) and [`Erc20::mint`] do.
    #[hook]
    pub fn enter(&mut self, sender: Address, owner: Address, assets: U256, shares: U256) -> Result {
        // An asset that calls back does so before it moves, and must then find no new shares.
        self.transfer_in(sender, assets)?;
        self.sibling_mut::<Erc20<C>>().mint(owner, shares)?;
        emit(Deposit {
            sender,
            owner,
            assets,
            shares,
        });
        Ok(())
    }

    /// Burns the shares of `owner`, out of the allowance of `sender` if that is another, and sends
    /// assets to `receiver`.
    ///
    /// Reverts as [`Erc20::spend_allowance`], [`Erc20::burn`] and
    /// [`transfer_out`](Self::transfer_out) do.
    #[hook]
    pub fn exit(
        &mut self,
        sender: Address,
        receiver: Address,
        owner: Address,
        assets: U256,
        shares: U256,
    ) -> Result {
        let mut token = self.sibling_mut::<Erc20<C>>();
        if sender != owner {
            token.spend_allowance(owner, sender, shares)?;
        }
        // A receiver is called back after the assets move, and must then find the shares gone.
        token.burn(owner, shares)?;
        self.transfer_out(receiver, assets)?;
        emit(Withdraw {
            sender,
            receiver,
            owner,
            assets,
            shares,
        });
        Ok(())
    }

    /// Collects assets.
    ///
    /// Reverts with the asset's own error, or else with `SafeERC20FailedOperation`, if the asset
    /// refuses.
    #[hook]
    pub fn transfer_in(&mut self, from: Address, assets: U256) -> Result {
        SafeErc20::at(self.asset()).safe_transfer_from(self, from, this_address(), assets)
    }

    /// Pays assets.
    ///
    /// Reverts with the asset's own error, or else with `SafeERC20FailedOperation`, if the asset
    /// refuses.
    #[hook]
    pub fn transfer_out(&mut self, to: Address, assets: U256) -> Result {
        SafeErc20::at(self.asset()).safe_transfer(self, to, assets)
    }

    /// The totals of shares and assets, plus a virtual deposit of one unit that nobody owns. It
    /// gives an empty vault a price, and absorbs part of any donation.
    fn virtual_totals(&self) -> Result<(U256, U256)> {
        let supply = self.sibling::<Erc20<C>>().total_supply();
        let shares = supply + power_of_ten(self.decimals_offset().into());
        Ok((shares, self.total_assets()? + 1))
    }
}

/// The optimiser works out a power that fits in 64 bits, and then leaves out the code for others.
#[inline(always)]
fn power_of_ten(exponent: u32) -> U256 {
    match 10_u64.checked_pow(exponent) {
        Some(power) => U256::from(power),
        None => U256::from(10).pow(exponent),
    }
}
