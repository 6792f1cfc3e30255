//! The factory. Its pairs' addresses differ by language, so each chain is checked alone.

use alloy_primitives::{Address, U256, keccak256};
use alloy_sol_types::{Panic, PanicKind, SolCall, SolError};
use r55_tests::Twins;
use r55_tests::abi::{AmmFactory::*, AmmPair, ERC20};

use super::whole;
use crate::{ALICE, BOB, OWNER};

#[test]
fn a_pair_is_made_once_at_a_predictable_address() {
    let Twins { rust, solidity } = Twins::default();
    for mut chain in [rust, solidity] {
        let factory = chain.deploy("AmmFactory", ()).unwrap();
        let mut tokens = [(); 2].map(|()| chain.deploy("ERC20", (OWNER,)).unwrap());
        tokens.sort();
        let [token0, token1] = tokens;
        let pair = factory.create2_from_code(
            keccak256(tokens.concat()),
            chain.creation_code("AmmPair").unwrap(),
        );

        assert_eq!(
            chain
                .call(factory, getPairCall::new((token0, token1)))
                .unwrap(),
            Address::ZERO
        );
        let receipt = chain
            .tx()
            .send(factory, createPairCall::new((token1, token0)))
            .unwrap();
        println!(
            "createPair: {} gas, {} bytes",
            receipt.gas_used,
            chain.code(pair).len()
        );
        assert_eq!(receipt.returns::<createPairCall>().unwrap(), pair);
        assert_eq!(
            receipt.events::<PairCreated>(),
            [PairCreated {
                token0,
                token1,
                pair,
                count: U256::ONE
            }]
        );
        for order in [(token0, token1), (token1, token0)] {
            assert_eq!(chain.call(factory, getPairCall::new(order)).unwrap(), pair);
        }
        assert_eq!(chain.call(pair, AmmPair::factoryCall).unwrap(), factory);
        assert_eq!(chain.call(pair, AmmPair::token0Call).unwrap(), token0);
        assert_eq!(chain.call(pair, AmmPair::token1Call).unwrap(), token1);
        for token in tokens {
            chain
                .call(token, ERC20::mintCall::new((pair, whole(2))))
                .unwrap();
        }
        let minted = chain.call(pair, AmmPair::mintCall { to: ALICE }).unwrap();
        assert_eq!(
            minted + chain.call(pair, AmmPair::MINIMUM_LIQUIDITYCall).unwrap(),
            whole(2)
        );

        for (tokens, error) in [
            ((token0, token1), PairExists { pair }.abi_encode()),
            ((BOB, BOB), IdenticalTokens.abi_encode()),
            ((BOB, Address::ZERO), ZeroToken.abi_encode()),
        ] {
            assert_eq!(
                chain
                    .tx()
                    .send(factory, createPairCall::new(tokens))
                    .unwrap()
                    .output,
                error
            );
        }

        let second = chain
            .call(factory, createPairCall::new((ALICE, BOB)))
            .unwrap();
        assert_eq!(
            chain.call(factory, allPairsLengthCall).unwrap(),
            U256::from(2)
        );
        let listed = [0, 1].map(|index| {
            chain
                .call(factory, allPairsCall::new((U256::from(index),)))
                .unwrap()
        });
        assert_eq!(listed, [pair, second]);
        let past = chain
            .tx()
            .send(factory, allPairsCall::new((U256::from(2),)))
            .unwrap();
        assert_eq!(past.error(), Some(Panic::from(PanicKind::ArrayOutOfBounds)));
    }
}
