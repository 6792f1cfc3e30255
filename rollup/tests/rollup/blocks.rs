//! What a block holds, and what the executor does around its transactions.

use alloy_eips::{Decodable2718, Encodable2718, eip4788::BEACON_ROOTS_ADDRESS};
use alloy_primitives::{Address, B256, U256, hex};
use r55_rollup::{Deposit, FEE_VAULT, Rollup, RollupEnvelope, Wallet};
use revm::{context::result::InvalidTransaction, handler::SYSTEM_ADDRESS};

use crate::support::*;

#[test]
fn a_system_call_reaches_either_kind_and_nobody_pays_or_earns() {
    for vm in VMS {
        let (mut rollup, _) = before_block(R55_BLOCK);
        set_code(&mut rollup, BEACON_ROOTS_ADDRESS, vm.input_keeper());
        rollup.add_block(&[]).unwrap();
        assert_eq!(
            B256::from(first_slot(&rollup, BEACON_ROOTS_ADDRESS)),
            L1.beacon_root
        );
        for account in [SYSTEM_ADDRESS, FEE_VAULT, Rollup::SEQUENCER] {
            assert!(rollup.account(account).is_empty(), "{account}");
        }
    }
}

#[test]
fn a_system_call_follows_the_schedule_and_the_forks() {
    let (mut rollup, _) = before_block(1);
    set_code(&mut rollup, BEACON_ROOTS_ADDRESS, Vm::Riscv.number_keeper());
    for expected in [0, 2, 3, L1.number] {
        rollup.add_block(&[]).unwrap();
        assert_eq!(first_slot(&rollup, BEACON_ROOTS_ADDRESS), expected);
    }
}

#[test]
fn an_invalid_block_leaves_nothing() {
    let (mut rollup, _) = before_block(R55_BLOCK);
    let foreign = Wallet::named("user", CHAIN_ID + 1).send(CONTRACT, []);
    let block = [deposit(CONTRACT, []).into(), foreign];
    assert_refused(&mut rollup, &block, InvalidTransaction::InvalidChainId);
    assert_eq!(
        (rollup.head, balance(&rollup, DEPOSITOR)),
        (R55_BLOCK - 1, 0)
    );
}

#[test]
fn a_deposit_is_its_type_and_a_list_of_its_fields() {
    let deposit = RollupEnvelope::from(Deposit {
        index: 1,
        from: Address::repeat_byte(0xd0),
        mint: U256::from(2),
        value: U256::from(3),
        gas: 4,
        ..deposit(None, [0xab])
    });
    let bytes = hex!("44" "dc" "01" "94" "d0d0d0d0d0d0d0d0d0d0d0d0d0d0d0d0d0d0d0d0" "02" "80" "03" "04" "81ab");
    assert_eq!(deposit.encoded_2718(), bytes);
    assert_eq!(deposit.encode_2718_len(), bytes.len());
    assert_eq!(RollupEnvelope::decode_2718_exact(&bytes).unwrap(), deposit);
    assert!(RollupEnvelope::decode_2718_exact(&bytes[1..]).is_err());
}
