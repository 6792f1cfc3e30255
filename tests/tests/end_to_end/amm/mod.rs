//! The exchange, beside its Solidity twin.

mod factory;
mod pair;
mod permit;
mod random;

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::{SolCall, SolValue};
use r55_tests::abi::{AmmPair::*, ERC20, Shares};
use r55_tests::{Receipts, Twins};

use crate::{ALICE, BOB, OWNER};

#[derive(Clone, Copy, Debug)]
enum Token {
    /// In Rust for the Rust pair, and in Solidity for its twin.
    Twin,
    Solidity,
    /// Its `transfer` returns nothing.
    Silent,
    /// Its `transfer` returns false when it fails.
    Polite,
}

/// A pair on both chains. It is deployed directly, since CREATE2 would give each its own address.
struct Pool {
    twins: Twins,
    pair: Address,
    tokens: [Address; 2],
    borrower: Address,
}

impl Pool {
    fn new(tokens: [Token; 2]) -> Self {
        let mut twins = Twins::default();
        let tokens = tokens.map(|token| match token {
            Token::Twin => twins.deploy("ERC20", (OWNER,)),
            Token::Solidity => twins.deploy_solidity("ERC20", (OWNER,)),
            Token::Silent => twins.deploy_solidity("OddToken", (true,)),
            Token::Polite => twins.deploy_solidity("OddToken", (false,)),
        });
        let (pair, borrower) = (
            twins.deploy("AmmPair", ()),
            twins.deploy_solidity("FlashBorrower", ()),
        );
        twins.call(pair, initializeCall::new(tokens.into()));
        for token in tokens {
            twins.call(token, ERC20::mintCall::new((borrower, U256::ONE << 130)));
        }
        Self {
            twins,
            pair,
            tokens,
            borrower,
        }
    }

    /// A pool with 5 and 10 whole tokens, whose shares Alice holds.
    fn filled(tokens: [Token; 2]) -> Self {
        let mut pool = Self::new(tokens);
        pool.pay([whole(5), whole(10)]);
        pool.call(mintCall { to: ALICE });
        pool
    }

    fn pay(&mut self, amounts: [U256; 2]) {
        for (token, amount) in self.tokens.into_iter().zip(amounts) {
            self.twins
                .call(token, ERC20::mintCall::new((self.pair, amount)));
        }
    }

    fn call<C: SolCall>(&mut self, call: C) -> C::Return {
        self.twins.call(self.pair, call)
    }

    fn send(&mut self, call: impl SolCall) -> Receipts {
        self.twins.send(ALICE, self.pair, call)
    }

    fn swap(&mut self, [out0, out1]: [U256; 2]) -> Receipts {
        self.send(swapCall::new((out0, out1, BOB, Bytes::new())))
    }

    /// A swap in whose callback the borrower makes `call`.
    fn flash(&mut self, [out0, out1]: [U256; 2], target: Address, call: impl SolCall) -> Receipts {
        let data = (target, Bytes::from(call.abi_encode())).abi_encode_params();
        self.send(swapCall::new((out0, out1, self.borrower, data.into())))
    }

    fn burn(&mut self, shares: U256) -> Receipts {
        self.send(Shares::transferCall::new((self.pair, shares)));
        self.send(burnCall { to: BOB })
    }

    fn shares(&mut self, account: Address) -> U256 {
        self.call(Shares::balanceOfCall { account })
    }

    fn wait(&mut self, seconds: u64) {
        for chain in [&mut self.twins.rust, &mut self.twins.solidity] {
            chain.block_mut().timestamp += U256::from(seconds);
        }
    }
}

fn whole(tokens: u128) -> U256 {
    U256::from(tokens * 10u128.pow(18))
}
