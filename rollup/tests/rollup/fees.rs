//! A user pays the vault for each byte of a transaction, beside its gas.

use alloy_consensus::{SignableTransaction, TxLegacy};
use alloy_eips::Encodable2718;
use alloy_evm::{Evm, EvmFactory};
use alloy_primitives::{Signature, U256};
use r55_rollup::{FEE_VAULT, Rollup, RollupEnvelope, Wallet};
use revm::context::result::InvalidTransaction;

use crate::support::*;

const GAS_PRICE: u64 = Rollup::BASE_FEE + Wallet::TIP;

fn data_fee(tx: &RollupEnvelope) -> u64 {
    tx.encoded_2718().len() as u64 * L1.data_price
}

fn lack(fee: u64, balance: u64) -> InvalidTransaction {
    InvalidTransaction::LackOfFundForMaxFee {
        fee: U256::from(fee).into(),
        balance: U256::from(balance).into(),
    }
}

#[test]
fn the_fee_is_paid_however_the_call_ends() {
    for vm in VMS {
        for code in [vm.input_keeper(), vm.reverter(), vm.halter()] {
            let (mut rollup, mut user) = before_block(R55_BLOCK);
            set_code(&mut rollup, CONTRACT, code);
            let tx = user.send(CONTRACT, [1; 300]);
            let fee = data_fee(&tx);
            let gas = run(&mut rollup, tx).tx_gas_used();

            assert_eq!(balance(&rollup, FEE_VAULT), fee);
            assert_eq!(balance(&rollup, Rollup::SEQUENCER), gas * Wallet::TIP);
            assert_eq!(
                balance(&rollup, user.address),
                FUNDS - fee - gas * GAS_PRICE
            );
        }
    }
}

#[test]
fn a_legacy_transaction_pays_it_too() {
    let tx = TxLegacy {
        to: CONTRACT.into(),
        gas_limit: 21_000,
        gas_price: GAS_PRICE.into(),
        ..TxLegacy::default()
    };
    // Any signature that recovers names some account, which is all that this needs.
    let tx = RollupEnvelope::Legacy(tx.into_signed(Signature::test_signature()));
    let (sender, fee) = (tx.recover().unwrap().signer(), data_fee(&tx));
    let (mut rollup, _) = before_block(R55_BLOCK);
    set_balance(&mut rollup, sender, FUNDS);
    run(&mut rollup, tx);
    assert_eq!(balance(&rollup, FEE_VAULT), fee);
    assert_eq!(balance(&rollup, sender), FUNDS - fee - 21_000 * GAS_PRICE);
}

#[test]
fn a_sender_must_have_the_fee_and_the_gas_to_the_last_wei() {
    let (mut rollup, mut user) = before_block(R55_BLOCK);
    let block = [user.send(CONTRACT, [])];
    let (fee, gas) = (data_fee(&block[0]), Wallet::GAS * GAS_PRICE);

    set_balance(&mut rollup, user.address, fee - 1);
    assert_refused(&mut rollup, &block, lack(fee, fee - 1));
    set_balance(&mut rollup, user.address, fee + gas - 1);
    assert_refused(&mut rollup, &block, lack(gas, gas - 1));
    set_balance(&mut rollup, user.address, fee + gas);
    rollup.add_block(&block).unwrap();
    assert_eq!(balance(&rollup, FEE_VAULT), fee);
}

/// A block builder tries a transaction, drops it, and goes on with the same EVM.
#[test]
fn a_refused_transaction_pays_nothing() {
    let (mut rollup, mut user) = before_block(R55_BLOCK);
    let (first, second) = (user.send(CONTRACT, []), user.send(CONTRACT, []));
    let env = rollup.next_env();
    let mut evm = (rollup.executors.evm_factory()).create_evm(&mut rollup.db, env);
    let too_early = evm.transact_commit(second.recover().unwrap()).unwrap_err();
    assert_eq!(
        too_early,
        InvalidTransaction::NonceTooHigh { tx: 1, state: 0 }.into()
    );
    evm.transact_commit(first.recover().unwrap()).unwrap();
    drop(evm);

    let paid = data_fee(&first) + 21_000 * GAS_PRICE;
    assert_eq!(balance(&rollup, user.address), FUNDS - paid);
}
