//! The rollup's precompile, and Ethereum's beside it.

use alloy_primitives::{Address, U256, hex, keccak256};
use r55_rollup::{DATA_PRICE, Deposit, RollupHalt};
use revm::context::result::{ExecutionResult, HaltReason, OutOfGasError};

use crate::support::*;

fn get() -> [u8; 4] {
    *keccak256("get()").first_chunk().unwrap()
}

#[test]
fn both_kinds_read_each_blocks_price() {
    for vm in VMS {
        let (mut rollup, mut user) = before_block(R55_BLOCK);
        set_code(&mut rollup, CONTRACT, vm.forwarder(DATA_PRICE));
        for price in [13, 1_000_000] {
            rollup.l1.data_price = price;
            let output = run(&mut rollup, user.send(CONTRACT, get())).into_output();
            assert_eq!(U256::from_be_slice(&output.unwrap()), price, "{vm:?}");
        }
    }
}

#[test]
fn both_kinds_still_have_ethereums() {
    // `printf abcd | sha256sum`
    let hash = hex!("88d4266fd4e6338d13b845fcf289579d209c897823b9217da3e161936f031589");
    for vm in VMS {
        let (mut rollup, mut user) = before_block(R55_BLOCK);
        set_code(
            &mut rollup,
            CONTRACT,
            vm.forwarder(Address::with_last_byte(2)),
        );
        let output = run(&mut rollup, user.send(CONTRACT, b"abcd")).into_output();
        assert_eq!(output, Some(hash.into()), "{vm:?}");
    }
}

#[test]
fn it_costs_50_gas() {
    let (mut rollup, _) = before_block(R55_BLOCK);
    let mut call = |gas| {
        run(
            &mut rollup,
            Deposit {
                gas,
                ..deposit(DATA_PRICE, get())
            },
        )
    };
    let needed = 21_000 + 4 * 16 + 50;
    assert_eq!(call(100_000).tx_gas_used(), needed);
    assert!(call(needed).is_success());
    let reason = HaltReason::OutOfGas(OutOfGasError::Precompile);
    assert_eq!(halt(call(needed - 1)), RollupHalt::HaltedDeposit(reason));
}

#[test]
fn it_refuses_other_calls_and_ether() {
    let (mut rollup, _) = before_block(R55_BLOCK);
    let paying = Deposit {
        value: U256::ONE,
        ..deposit(DATA_PRICE, get())
    };
    for call in [deposit(DATA_PRICE, b"abcd"), paying] {
        assert!(matches!(
            run(&mut rollup, call),
            ExecutionResult::Revert { .. }
        ));
    }
}
