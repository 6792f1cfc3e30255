//! Pages of code that a transaction has paid for already, and those that come with a cold account.

use super::*;

const FREE: usize = RULES.free_code_pages as usize;
/// What a new page costs more than a known one, and what EIP-2929 asks more for a cold account.
const NEW_PAGE_GAS: u64 = (RULES.new_code_page - RULES.known_code_page) / 16;
const COLD_GAS: u64 = 2_500;

fn lookup_gas(pages: usize) -> u64 {
    RULES.lookup_fuel(pages * CODE_PAGE) / 16
}

fn chain_through(pages: usize, end: Syscall) -> Chain {
    chain_with([(B, deployed(&through_pages(pages, end)))])
}

#[test]
fn a_second_call_pays_less_for_the_pages_of_the_first() {
    for end in [Syscall::Return, Syscall::Revert] {
        for (pages, new) in [(FREE, 0), (FREE + 1, 1), (FREE + 20, 20)] {
            let gas = gas_of_calls(&mut chain_through(pages, end), &[(ALL_GAS, B); 3]);
            let saved = COLD_GAS + lookup_gas(pages) + new * NEW_PAGE_GAS;
            assert_eq!([gas[0] - gas[1], gas[1] - gas[2]], [saved, 0]);
        }
    }
}

#[test]
fn the_next_transaction_pays_again() {
    let mut chain = chain_through(30, Syscall::Return);
    let [first, second] = [(); 2].map(|()| gas_of_calls(&mut chain, &[(ALL_GAS, B); 2]));
    assert_eq!(first, second);
}

#[test]
fn a_call_that_halts_leaves_no_page_known_and_none_free() {
    let mut chain = chain_through(30, Syscall::Return);
    let gas = gas_of_calls(&mut chain, &[(1000, B), (ALL_GAS, B), (ALL_GAS, B)]);
    assert_eq!(gas[1] - gas[2], 30 * NEW_PAGE_GAS);
}

#[test]
fn only_the_latest_16_contracts_are_remembered() {
    for (others, is_remembered) in [(15, true), (16, false)] {
        let mut chain = chain_through(5, Syscall::Return);
        let mut calls = vec![(ALL_GAS, B); 2];
        for number in 0..others {
            let other = Address::repeat_byte(0x10 + number);
            chain.set_code(other, deployed(&ecall(Syscall::Stop, &[])));
            calls.push((ALL_GAS, other));
        }
        calls.push((ALL_GAS, B));
        let gas = gas_of_calls(&mut chain, &calls);
        let again = if is_remembered {
            0
        } else {
            lookup_gas(5) + 5 * NEW_PAGE_GAS
        };
        assert_eq!(gas[gas.len() - 1] - gas[1], again);
    }
}

#[test]
fn a_call_back_into_a_waiting_contract_knows_the_pages_that_it_has_reached() {
    // Without calldata it calls itself with some, which needs less gas than one new page costs.
    let call_itself = [
        ecall(Syscall::CallDataSize, &[]),
        riscv!(; beq a0, zero, 12 ; li.12 t0, Syscall::Stop as i32 ; ecall),
        ecall(Syscall::Address, &[PAGE - 32]),
        ecall(Syscall::StaticCall, &[NEW_PAGE_GAS, PAGE - 32, PAGE - 1, 1]),
        riscv!(; bne a0, zero, 8 ; ebreak),
        ecall(Syscall::Stop, &[]),
    ];
    assert!(run(deployed(&call_itself.concat())).is_success());
}

#[test]
fn some_of_the_gas_for_a_cold_slot_is_taken_off_later_surcharges() {
    let work = riscv!(; li s1, 1000 ; again: ; addi s1, s1, -1 ; bne s1, zero, <again);
    for (access, is_storage) in [
        (Syscall::SLoad, true),
        (Syscall::SStore, true),
        (Syscall::Balance, false),
    ] {
        let access = [
            riscv!(; sd sp, [sp, -32]),
            ecall(access, &[PAGE - 32, PAGE - 64]),
        ]
        .concat();
        let gas = |pieces: [&[u8]; 2]| {
            run(deployed(
                &[&pieces.concat()[..], &ecall(Syscall::Stop, &[])].concat(),
            ))
            .gas_used
        };
        let saved = gas([&work, &access]) - gas([&access, &work]);
        assert!(
            saved.abs_diff(if is_storage { 2100 * 5 / 16 } else { 0 }) <= 5,
            "{saved}"
        );
    }
}

#[test]
fn a_waiting_call_adds_nothing_to_a_contract_that_was_forgotten_meanwhile() {
    // With one byte of calldata it stops at once, and with two after 20 pages. With none it runs on
    // those pages, and then calls two relays.
    let mut code = ecall(Syscall::CallDataSize, &[]);
    code.extend(
        riscv!(; li t1, 1 ; bne a0, t1, 12 ; li.12 t0, Syscall::Stop as i32 ; ecall ; mv s1, a0),
    );
    code.extend(riscv!(; nop).repeat((CODE_PAGE - code.len()) / 4));
    code.extend(&through_pages(20, Syscall::Stop)[..19 * CODE_PAGE]);
    code.extend(riscv!(; beq s1, zero, 12 ; li.12 t0, Syscall::Stop as i32 ; ecall));
    for relay in [PAGE, PAGE + 20] {
        code.extend(ecall(Syscall::StaticCall, &[ALL_GAS, relay, 0, 0]));
    }
    code.extend(ecall(Syscall::ReturnDataCopy, &[PAGE, 0, 32]));
    code.extend(ecall(Syscall::Return, &[PAGE, 32]));
    let data = &[B.as_slice(), C.as_slice()].concat();
    let contract = Image {
        data,
        ..image_of(&code)
    }
    .to_bytes()
    .unwrap();

    for (others, is_known) in [(15, true), (16, false)] {
        let (mut chain, mut first) = (chain_with([(A, contract.clone())]), Script::new());
        for other in (0x10..0x10 + others).map(Address::repeat_byte) {
            chain.set_code(other, deployed(&ecall(Syscall::Stop, &[])));
            first = first.call(ALL_GAS, other);
        }
        // The second relay runs it on all those pages, with too little gas for new ones.
        let back = |script: Script, gas, data| {
            script.call_with(Syscall::StaticCall, gas, A, word(0), data)
        };
        chain.set_code(B, back(first, ALL_GAS, &[0]).code(Vm::Evm));
        chain.set_code(C, back(Script::new(), 1000, &[0, 0]).code(Vm::Evm));
        assert_eq!(words(&call(&mut chain)), [word(is_known.into())]);
    }
}

#[test]
fn the_cache_changes_no_gas() {
    let calls = [(ALL_GAS, B); 3];
    let mut config = new_config();
    config.cache = r55::ProgramCache::new(0);
    let mut uncached = chain_through(30, Syscall::Return).with_config(config);
    let expected = gas_of_calls(&mut chain_through(30, Syscall::Return), &calls);
    assert_eq!(gas_of_calls(&mut uncached, &calls), expected);
}
