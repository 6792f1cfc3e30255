//! A pool of two tokens. Callers pay first: what it holds beyond its reserves is their payment.

use eth_riscv_runtime::{num::U112, prelude::v2::*};
use r55_components::v2::Erc20;

use crate::curve::{self, Amounts};
use crate::permit;
use PairError::*;

/// The first shares, locked for good, so that a share can never be made too dear to buy.
const LOCKED_SHARES: U256 = u256!(1000);

#[interface]
trait Token {
    fn balance_of(&self, account: Address) -> U256;
    fn transfer(&mut self, to: Address, value: U256) -> bool;
}

#[interface]
trait Borrower {
    fn uniswap_v2_call(&mut self, sender: Address, amount0: U256, amount1: U256, data: Bytes);
}

#[derive(Event)]
pub struct Mint {
    #[indexed]
    pub sender: Address,
    pub amount0: U256,
    pub amount1: U256,
}

#[derive(Event)]
pub struct Burn {
    #[indexed]
    pub sender: Address,
    pub amount0: U256,
    pub amount1: U256,
    #[indexed]
    pub to: Address,
}

#[derive(Event)]
pub struct Swap {
    #[indexed]
    pub sender: Address,
    pub amount0_in: U256,
    pub amount1_in: U256,
    pub amount0_out: U256,
    pub amount1_out: U256,
    #[indexed]
    pub to: Address,
}

#[derive(Event)]
pub struct Sync {
    pub reserve0: U112,
    pub reserve1: U112,
}

#[derive(Error)]
pub enum PairError {
    NotFactory,
    NothingMinted,
    NothingRedeemed,
    NoOutput,
    NoInput,
    InsufficientReserves,
    RecipientIsToken,
    ProductFell,
    ReserveOverflow,
    TransferFailed { token: Address },
    PermitExpired,
    InvalidSignature,
}

/// One slot, which is read and written at once.
#[derive(Storable)]
pub struct Reserves {
    reserve0: U112,
    reserve1: U112,
    updated_at: u32,
}

#[storage]
pub struct AmmPair {
    #[embed]
    shares: Erc20<Self>,
    nonces: Mapping<Address, Slot<U256>>,
    factory: Slot<Address>,
    token0: Slot<Address>,
    token1: Slot<Address>,
    held: Slot<Reserves>,
    price0_sum: Slot<U256>,
    price1_sum: Slot<U256>,
}

#[contract]
impl AmmPair {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.factory.set(msg_sender());
        self.shares.init(permit::NAME, "R55-LP")
    }

    /// Apart from the constructor, so that every pair has the same creation data.
    pub fn initialize(&mut self, first: Address, second: Address) -> Result {
        require(msg_sender() == self.factory(), NotFactory)?;
        self.token0.set(first);
        self.token1.set(second);
        Ok(())
    }

    /// Gives `to` shares for the tokens that were paid in.
    #[nonreentrant]
    pub fn mint(&mut self, to: Address) -> Result<U256> {
        let (reserves, balances) = (self.reserves(), self.balances(self.tokens())?);
        let [amount0, amount1] = [0, 1].map(|i| balances[i] - reserves[i]);
        let supply = self.shares.total_supply();
        let minted = if supply.is_zero() {
            self.shares.issue(Address::ZERO, LOCKED_SHARES)?;
            (amount0 * amount1).isqrt() - LOCKED_SHARES
        } else {
            let worth = |amount: U256, reserve: U256| amount * supply / reserve;
            worth(amount0, reserves[0]).min(worth(amount1, reserves[1]))
        };
        require(!minted.is_zero(), NothingMinted)?;
        self.shares.issue(to, minted)?;
        self.record(reserves, balances)?;
        let sender = msg_sender();
        emit(Mint {
            sender,
            amount0,
            amount1,
        });
        Ok(minted)
    }

    /// Gives `to` tokens for the shares that were paid in.
    #[nonreentrant]
    pub fn burn(&mut self, to: Address) -> Result<(U256, U256)> {
        let (pair, tokens) = (this_address(), self.tokens());
        let balances = self.balances(tokens)?;
        let (burnt, supply) = (self.shares.balance_of(pair), self.shares.total_supply());
        let [amount0, amount1] = balances.map(|balance| balance * burnt / supply);
        require(!amount0.is_zero() && !amount1.is_zero(), NothingRedeemed)?;
        self.shares.burn(pair, burnt)?;
        self.pay(tokens[0], to, amount0)?;
        self.pay(tokens[1], to, amount1)?;
        self.record(self.reserves(), self.balances(tokens)?)?;
        let sender = msg_sender();
        emit(Burn {
            sender,
            amount0,
            amount1,
            to,
        });
        Ok((amount0, amount1))
    }

    /// Sends `to` these amounts. With `data`, `to` is then called, and can pay only then.
    #[nonreentrant]
    pub fn swap(
        &mut self,
        amount0_out: U256,
        amount1_out: U256,
        to: Address,
        data: Bytes,
    ) -> Result {
        let (sender, out) = (msg_sender(), [amount0_out, amount1_out]);
        require(out != [U256::ZERO; 2], NoOutput)?;
        let (reserves, tokens) = (self.reserves(), self.tokens());
        require(
            out[0] < reserves[0] && out[1] < reserves[1],
            InsufficientReserves,
        )?;
        require(!tokens.contains(&to), RecipientIsToken)?;

        for i in [0, 1] {
            if !out[i].is_zero() {
                self.pay(tokens[i], to, out[i])?;
            }
        }
        if !data.is_empty() {
            Borrower::at(to)
                .uniswap_v2_call(sender, amount0_out, amount1_out, data)
                .with_ctx(self)?;
        }

        let balances = self.balances(tokens)?;
        let paid = [0, 1].map(|i| balances[i].saturating_sub(reserves[i] - out[i]));
        require(paid != [U256::ZERO; 2], NoInput)?;
        require(curve::keeps_product(reserves, balances, paid), ProductFell)?;
        self.record(reserves, balances)?;
        let [amount0_in, amount1_in] = paid;
        emit(Swap {
            sender,
            amount0_in,
            amount1_in,
            amount0_out,
            amount1_out,
            to,
        });
        Ok(())
    }

    /// Sends `to` whatever the pair holds beyond its reserves.
    #[nonreentrant]
    pub fn skim(&mut self, to: Address) -> Result {
        for (token, reserve) in self.tokens().into_iter().zip(self.reserves()) {
            self.pay(token, to, self.balance(token)? - reserve)?;
        }
        Ok(())
    }

    /// Makes the reserves what the pair holds.
    #[nonreentrant]
    pub fn sync(&mut self) -> Result {
        self.record(self.reserves(), self.balances(self.tokens())?)
    }

    /// Approves shares with the signature of their `owner`.
    #[allow(clippy::too_many_arguments, reason = "EIP-2612 sets them")]
    pub fn permit(
        &mut self,
        owner: Address,
        spender: Address,
        value: U256,
        deadline: U256,
        v: u8,
        r: B256,
        s: B256,
    ) -> Result {
        require(block_timestamp() <= deadline, PermitExpired)?;
        let nonce = self.nonces(owner);
        let message = abi::encode(&(permit::type_hash(), owner, spender, value, nonce, deadline));
        require(
            permit::signer(keccak256(message), v, r, s) == Some(owner),
            InvalidSignature,
        )?;
        self.nonces.set(owner, nonce + 1);
        self.shares.allow(owner, spender, value)
    }

    pub fn nonces(&self, owner: Address) -> U256 {
        self.nonces.get(owner)
    }

    #[selector(name = "DOMAIN_SEPARATOR")]
    pub fn domain_separator(&self) -> B256 {
        permit::domain_separator()
    }

    #[selector(name = "PERMIT_TYPEHASH")]
    pub fn permit_type_hash() -> B256 {
        permit::type_hash()
    }

    /// Zero, as it is wherever the protocol takes no fee.
    pub fn k_last() -> U256 {
        U256::ZERO
    }

    #[selector(name = "MINIMUM_LIQUIDITY")]
    pub fn minimum_liquidity() -> U256 {
        LOCKED_SHARES
    }

    pub fn factory(&self) -> Address {
        self.factory.get()
    }

    pub fn token0(&self) -> Address {
        self.token0.get()
    }

    pub fn token1(&self) -> Address {
        self.token1.get()
    }

    /// Both reserves, and the time of their last update, modulo 2<sup>32</sup>.
    pub fn get_reserves(&self) -> (U112, U112, u32) {
        let held = self.held.get();
        (held.reserve0, held.reserve1, held.updated_at)
    }

    /// The sum over each second of the price of token 0, with 112 binary places. It wraps.
    pub fn price0_cumulative_last(&self) -> U256 {
        self.price0_sum.get()
    }

    /// The same for token 1.
    pub fn price1_cumulative_last(&self) -> U256 {
        self.price1_sum.get()
    }

    fn tokens(&self) -> [Address; 2] {
        [self.token0(), self.token1()]
    }

    fn reserves(&self) -> Amounts {
        let (reserve0, reserve1, _) = self.get_reserves();
        [U256::from(reserve0), U256::from(reserve1)]
    }

    fn balance(&self, token: Address) -> Result<U256> {
        Ok(Token::at(token).balance_of(this_address()).with_ctx(self)?)
    }

    fn balances(&self, tokens: [Address; 2]) -> Result<Amounts> {
        Ok([self.balance(tokens[0])?, self.balance(tokens[1])?])
    }

    /// Some tokens answer nothing when they succeed, and some answer false when they fail.
    fn pay(&mut self, token: Address, to: Address, value: U256) -> Result {
        let transfer = Token::at(token).transfer(to, value).optional();
        let answer = transfer.with_ctx(self);
        let is_paid = answer.is_ok_and(|flag| flag.is_none_or(call::Flag::is_true));
        require(is_paid, TransferFailed { token })
    }

    /// Adds the old prices to the sums, and makes the `balances` the reserves.
    fn record(&mut self, [old0, old1]: Amounts, balances: Amounts) -> Result {
        let [Some(reserve0), Some(reserve1)] = balances.map(U256::checked_to::<U112>) else {
            return Err(ReserveOverflow.into());
        };
        // Time and the sums wrap: only their differences mean anything.
        let now = block_timestamp().as_limbs()[0] as u32;
        let seconds = now.wrapping_sub(self.get_reserves().2);
        if seconds > 0 && !old0.is_zero() && !old1.is_zero() {
            let add = |sum: &mut Slot<U256>, base, quote| {
                sum.set(
                    sum.get()
                        .wrapping_add(curve::price_seconds(base, quote, seconds)),
                );
            };
            add(&mut self.price0_sum, old0, old1);
            add(&mut self.price1_sum, old1, old0);
        }
        self.held.set(Reserves {
            reserve0,
            reserve1,
            updated_at: now,
        });
        emit(Sync { reserve0, reserve1 });
        Ok(())
    }
}
