//! Deploys one pair for any two tokens.

use eth_riscv_runtime::prelude::v2::*;

use crate::AmmPair;
use FactoryError::*;

#[derive(Event)]
pub struct PairCreated {
    #[indexed]
    pub token0: Address,
    #[indexed]
    pub token1: Address,
    pub pair: Address,
    pub count: U256,
}

#[derive(Error)]
pub enum FactoryError {
    IdenticalTokens,
    ZeroToken,
    PairExists { pair: Address },
}

#[storage]
pub struct AmmFactory {
    /// By the lower token, and then the higher.
    pairs: Mapping<Address, Mapping<Address, Slot<Address>>>,
    all_pairs: Vector<Slot<Address>>,
}

#[contract]
impl AmmFactory {
    /// The pair's address is that of CREATE2, with `AmmPair`'s bytecode alone for creation data,
    /// and `keccak256(abi.encodePacked(token0, token1))` for salt.
    pub fn create_pair(&mut self, token_a: Address, token_b: Address) -> Result<Address> {
        let (token0, token1) = (token_a.min(token_b), token_a.max(token_b));
        require(token0 != token1, IdenticalTokens)?;
        require(!token0.is_zero(), ZeroToken)?;
        let pair = self.get_pair(token0, token1);
        require(pair.is_zero(), PairExists { pair })?;

        let salt = keccak256(token0.concat_const::<20, 40>(token1.0));
        let pair = AmmPair::deploy().salt(salt).with_ctx(self)?;
        pair.initialize(token0, token1).with_ctx(self)?;

        let pair = pair.address();
        self.pairs.entry_mut(token0).set(token1, pair);
        self.all_pairs.push(pair);
        let count = self.all_pairs_length();
        emit(PairCreated {
            token0,
            token1,
            pair,
            count,
        });
        Ok(pair)
    }

    /// The tokens may be in either order. Gives zero if they have no pair.
    pub fn get_pair(&self, token_a: Address, token_b: Address) -> Address {
        self.pairs
            .entry(token_a.min(token_b))
            .get(token_a.max(token_b))
    }

    pub fn all_pairs(&self, index: U256) -> Address {
        self.all_pairs.get(index)
    }

    pub fn all_pairs_length(&self) -> U256 {
        U256::from(self.all_pairs.len())
    }

    /// Nobody: the protocol takes no fee.
    pub fn fee_to() -> Address {
        Address::ZERO
    }

    /// Nobody: the fee cannot be turned on.
    pub fn fee_to_setter() -> Address {
        Address::ZERO
    }
}
