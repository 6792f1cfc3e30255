//! The price of loading an image that is larger than EVM code can be.

use r55::Syscall as S;

use super::*;

/// An image of exactly this length that stops at once. Its bulk is data, or else code.
fn padded(len: usize, is_data: bool) -> Vec<u8> {
    let mut code = ecall(S::Stop, &[]);
    let bulk = vec![1; len - image_of(&code).encoded_len()];
    let (odd, even) = bulk.split_at(if is_data { bulk.len() } else { bulk.len() % 2 });
    code.extend(even);
    let image = Image {
        data: odd,
        ..image_of(&code)
    };
    image.to_bytes().unwrap()
}

fn with_version_1(code: &[u8]) -> Vec<u8> {
    let image = Image {
        version: Version::V1,
        ..Image::parse(code).unwrap()
    };
    image.to_bytes().unwrap()
}

/// 40 KiB more than EIP-170 allows.
const LOAD_GAS: u64 = 40 * RULES.load_gas_per_kib;

#[test]
fn reading_a_large_image_is_paid_for_once_in_a_transaction() {
    let size = |script: Script| script.number(S::ExtCodeSize, [Arg::Account(B)]);
    let copy =
        |script: Script| script.effect(S::ExtCodeCopy, [Arg::Account(B), Arg::CopyOut(0, 1)]);
    let scripts = [
        size(Script::new()),
        copy(Script::new()),
        size(copy(size(Script::new()))),
    ];
    for (script, vm) in scripts.iter().flat_map(|it| VMS.map(|vm| (it, vm))) {
        let gas = |code| call(&mut chain_with([(A, script.code(vm)), (B, code)])).gas_used;
        let evm = gas(vec![0; 24 << 10]);
        assert_eq!(gas(padded(24 << 10, false)), evm);
        assert_eq!(gas(padded((24 << 10) + 1, false)), evm + 1);
        assert_eq!(gas(padded(64 << 10, false)), evm + LOAD_GAS);
        assert_eq!(gas(with_version_1(&padded(64 << 10, false))), evm);
    }
}

#[test]
fn a_call_takes_that_from_the_callees_gas() {
    let mut chain = chain_with([(B, padded(64 << 10, false)), (C, vec![0xFE])]);
    let lookup = RULES.lookup_fuel(64 << 10) / 16;
    let gas = gas_of_calls(&mut chain, &[(ALL_GAS, B); 2]);
    assert_eq!(gas[0] - gas[1], 2_500 + lookup + LOAD_GAS);
    // With too little, the caller pays what it does for EVM code that burns all.
    let gas = gas_of_calls(&mut chain, &[(500, B), (500, C)]);
    assert_eq!(gas[0], gas[1]);
}

#[test]
fn the_largest_contracts_can_be_paid_with_solidity_s_transfer_whatever_came_before() {
    for is_data in [false, true] {
        for earlier_gas in [None, Some(0), Some(100), Some(1_200), Some(1_500)] {
            let script = earlier_gas.map_or(Script::new(), |gas| Script::new().call(gas, B));
            let script = script.call_with(S::Call, 0, B, word(1), &[]);
            let mut chain = chain_with([(A, script.code(Vm::Evm)), (B, padded(64 << 10, is_data))]);
            chain.set_balance(A, word(1));
            assert_eq!(
                words(&call(&mut chain)).last(),
                Some(&word(1)),
                "{earlier_gas:?}"
            );
        }
    }
}

#[test]
fn calls_with_no_gas_cannot_go_on_loading_code_for_nothing() {
    let (mut chain, mut calls) = (new_chain(), Vec::new());
    for number in 0..50 {
        calls.push((0, Address::repeat_byte(0x10 + number)));
        chain.set_code(Address::repeat_byte(0x10 + number), padded(64 << 10, false));
    }
    let gas = gas_of_calls(&mut chain, &calls);
    let extra: u64 = gas.iter().map(|it| it - gas[0]).sum();
    assert_eq!(extra, 50 * LOAD_GAS - 32_768);
}
