//! A deposit mints and takes a nonce, whatever else becomes of it.

use alloy_primitives::{TxKind, U256};
use r55_rollup::{
    Deposit, FEE_VAULT, Rollup,
    RollupHalt::{Ethereum, HaltedDeposit, InvalidDeposit},
};
use revm::context::result::{ExecutionResult, HaltReason, InvalidTransaction};

use crate::support::*;

/// Runs a deposit that must fail, and leave nothing but its mint and its nonce.
#[track_caller]
fn run_failing(rollup: &mut Rollup, deposit: Deposit) -> Outcome {
    let (outcome, receipt) = rollup.add_block(&[deposit.into()]).unwrap().remove(0);
    assert!(!receipt.status.coerce_status());
    assert_eq!(balance(rollup, DEPOSITOR), MINT);
    assert_eq!(rollup.account(DEPOSITOR).nonce, 1);
    assert!(rollup.account(DEPOSITOR.create(0)).is_empty());
    outcome
}

fn with_value(value: u64, deposit: Deposit) -> Deposit {
    let value = U256::from(value);
    Deposit { value, ..deposit }
}

#[test]
fn it_mints_spends_the_mint_and_pays_no_fee() {
    for vm in VMS {
        let (mut rollup, _) = before_block(R55_BLOCK);
        set_code(&mut rollup, CONTRACT, vm.input_keeper());
        let input = U256::from(5).to_be_bytes::<32>();
        assert!(run(&mut rollup, with_value(200, deposit(CONTRACT, input))).is_success());

        let accounts = [DEPOSITOR, CONTRACT, FEE_VAULT, Rollup::SEQUENCER];
        let balances = accounts.map(|account| balance(&rollup, account));
        assert_eq!(balances, [MINT - 200, 200, 0, 0]);
        assert_eq!(rollup.account(DEPOSITOR).nonce, 1);
        assert_eq!(first_slot(&rollup, CONTRACT), 5);
    }
}

#[test]
fn it_deploys_by_its_senders_nonce() {
    let (mut rollup, _) = before_block(R55_BLOCK);
    for (nonce, vm) in (0..).zip(VMS) {
        let outcome = run(&mut rollup, deposit(TxKind::Create, vm.creation(200)));
        assert_eq!(outcome.created_address(), Some(DEPOSITOR.create(nonce)));
    }
    assert_eq!(balance(&rollup, DEPOSITOR), 2 * MINT);
    assert_eq!(rollup.account(DEPOSITOR).nonce, 2);
}

#[test]
fn its_halt_has_a_reason_of_its_own() {
    for vm in VMS {
        let (mut rollup, mut user) = before_block(R55_BLOCK);
        set_code(&mut rollup, CONTRACT, vm.halter());
        let outcome = run_failing(&mut rollup, with_value(200, deposit(CONTRACT, [])));
        assert_eq!(halt(outcome), HaltedDeposit(HaltReason::InvalidFEOpcode));
        let outcome = run(&mut rollup, user.send(CONTRACT, []));
        assert_eq!(halt(outcome), Ethereum(HaltReason::InvalidFEOpcode));
    }
}

#[test]
fn a_revert_undoes_its_value_but_not_its_mint() {
    for vm in VMS {
        let (mut rollup, _) = before_block(R55_BLOCK);
        set_code(&mut rollup, CONTRACT, vm.reverter());
        let outcome = run_failing(&mut rollup, with_value(200, deposit(CONTRACT, [])));
        assert!(matches!(outcome, ExecutionResult::Revert { .. }));
    }
}

#[test]
fn it_cannot_send_more_than_its_sender_has() {
    for to in [TxKind::Call(CONTRACT), TxKind::Create] {
        let (mut rollup, _) = before_block(R55_BLOCK);
        let outcome = run_failing(&mut rollup, with_value(MINT + 1, deposit(to, [])));
        let reason = InvalidTransaction::LackOfFundForMaxFee {
            fee: U256::from(MINT + 1).into(),
            balance: U256::from(MINT).into(),
        };
        assert_eq!(halt(outcome), InvalidDeposit(reason));
    }
}

#[test]
fn with_too_little_gas_to_start_it_uses_what_it_has() {
    let (mut rollup, _) = before_block(R55_BLOCK);
    let gas = 20_999;
    let outcome = run_failing(
        &mut rollup,
        Deposit {
            gas,
            ..deposit(CONTRACT, [])
        },
    );
    assert_eq!(outcome.tx_gas_used(), gas);
    let reason = InvalidTransaction::CallGasCostMoreThanGasLimit {
        initial_gas: 21_000,
        gas_limit: gas,
    };
    assert_eq!(halt(outcome), InvalidDeposit(reason));
}

#[test]
fn asking_for_more_gas_than_a_block_has_does_not_keep_it_out() {
    let (mut rollup, _) = before_block(R55_BLOCK);
    set_code(&mut rollup, CONTRACT, Vm::Riscv.halter());
    let gas = u64::MAX;
    let outcome = run_failing(
        &mut rollup,
        Deposit {
            gas,
            ..deposit(CONTRACT, [])
        },
    );
    assert_eq!(outcome.tx_gas_used(), Deposit::MAX_GAS);
}

#[test]
fn creation_data_over_the_limit_fails_it() {
    for (vm, limit) in [(Vm::Evm, 48 << 10), (Vm::Riscv, 128 << 10)] {
        let (mut rollup, _) = before_block(R55_BLOCK);
        let outcome = run_failing(&mut rollup, deposit(TxKind::Create, vm.creation(limit + 1)));
        let reason = InvalidTransaction::CreateInitCodeSizeLimit;
        assert_eq!(halt(outcome), InvalidDeposit(reason));
        assert!(run(&mut rollup, deposit(TxKind::Create, vm.creation(limit))).is_success());
    }
}

#[test]
fn deploying_before_activation_fails_it() {
    let (mut rollup, _) = before_block(R55_BLOCK - 1);
    let deposit = deposit(TxKind::Create, Vm::Riscv.creation(200));
    // To Ethereum, the first of the magic bytes is an unknown opcode.
    let outcome = run_failing(&mut rollup, deposit.clone());
    assert_eq!(halt(outcome), HaltedDeposit(HaltReason::OpcodeNotFound));
    assert!(run(&mut rollup, deposit).is_success());
}

#[test]
fn the_block_goes_on_after_an_invalid_one() {
    let (mut rollup, mut user) = before_block(R55_BLOCK);
    let invalid = with_value(MINT + 1, deposit(CONTRACT, []));
    let block = [
        invalid.clone().into(),
        invalid.into(),
        user.send(CONTRACT, []),
    ];
    let results = rollup.add_block(&block).unwrap();
    let receipts: Vec<_> = (results.iter())
        .map(|(_, receipt)| (receipt.status.coerce_status(), receipt.cumulative_gas_used))
        .collect();
    // The first one's mint lets the second pay.
    assert_eq!(
        receipts,
        [(false, 5_000_000), (true, 5_021_000), (true, 5_042_000)]
    );
    assert_eq!(balance(&rollup, DEPOSITOR), MINT - 1);
}
