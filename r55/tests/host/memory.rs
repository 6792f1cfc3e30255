//! Guest memory: syscall buffers, reuse, and the caps.

use r55::{Syscall as S, Trap};

use crate::support::*;

const MIB: u64 = 1 << 20;

/// What [`image`] starts with: a page of stack and a page of zeros.
const FIRST_MEMORY: u64 = 2048;
const END: u64 = PAGE + 1024;

/// Each syscall that takes a buffer, with that buffer.
fn buffer_syscalls(pointer: u64, len: u64) -> [(S, Vec<u64>); 15] {
    [
        (S::Keccak256, vec![pointer, len, PAGE]),
        (S::CallDataCopy, vec![pointer, 0, len]),
        (S::CodeCopy, vec![pointer, 0, len]),
        (S::ExtCodeCopy, vec![PAGE, pointer, 0, len]),
        (S::ReturnDataCopy, vec![pointer, 0, len]),
        (S::Log0, vec![pointer, len]),
        (S::Log4, vec![pointer, len, PAGE]),
        (S::Create, vec![PAGE, pointer, len]),
        (S::Create2, vec![PAGE, pointer, len, PAGE]),
        (S::Call, vec![0, PAGE, PAGE, pointer, len]),
        (S::CallCode, vec![0, PAGE, PAGE, pointer, len]),
        (S::DelegateCall, vec![0, PAGE, pointer, len]),
        (S::StaticCall, vec![0, PAGE, pointer, len]),
        (S::Return, vec![pointer, len]),
        (S::Revert, vec![pointer, len]),
    ]
}

#[test]
fn an_empty_buffer_is_valid_at_any_address() {
    let at = |pointer| buffer_syscalls(pointer, 0).map(|(s, args)| run(stopping(&ecall(s, &args))));
    let valid = at(PAGE);
    assert!(valid.iter().all(|receipt| receipt.faults.is_empty()));
    assert_eq!(at(1), valid);
    assert_eq!(at(u64::MAX), valid);
}

#[test]
fn a_buffer_must_lie_wholly_in_memory() {
    let code_start = eth_riscv_syscalls::memory_map::CODE_START;
    let buffers = [
        (PAGE + (1 << 32), 1),
        (PAGE, (1 << 32) + 1),
        (PAGE, u64::MAX),
        (u64::MAX, 2),
        (END - 7, 8),
        (0, 1),
        (code_start, 1),
    ];
    for (address, len) in buffers {
        for (syscall, arguments) in buffer_syscalls(address, len) {
            let receipt = run(stopping(&ecall(syscall, &arguments)));
            assert_eq!(
                fault(&receipt),
                Trap::BadAccess { address }.into(),
                "{syscall:?}"
            );
        }
    }
}

#[test]
fn words_addresses_and_topics_may_end_at_the_end_of_memory_and_no_later() {
    let cases = [
        (S::SLoad, vec![], 32),
        (S::SLoad, vec![PAGE], 32),
        (S::Balance, vec![], 20),
        (S::Caller, vec![], 20),
        (S::ReturnCreateAddress, vec![], 20),
        (S::Log3, vec![0, 0], 96),
    ];
    for (syscall, before, len) in cases {
        let at = |pointer| {
            run(stopping(&ecall(
                syscall,
                &[&before[..], &[pointer, PAGE]].concat(),
            )))
        };
        assert!(at(END - len).is_success(), "{syscall:?}");
        let address = END - len + 1;
        assert_eq!(
            fault(&at(address)),
            Trap::BadAccess { address }.into(),
            "{syscall:?}"
        );
    }
}

#[test]
fn a_result_may_overlap_an_input() {
    let code = [
        riscv!(; li t1, PAGE as i64 ; li t2, 12 ; sb t2, [t1, 1]),
        ecall(S::Mul, &[PAGE + 1, PAGE + 1, PAGE + 1]),
        ecall(S::Return, &[PAGE + 1, 1]),
    ];
    assert_eq!(run(image(&code.concat())).output[..], [144]);
}

#[test]
fn a_buffer_survives_a_later_one_growing_the_stack() {
    let deep = PAGE - MIB;
    let code = [
        riscv!(; li t1, PAGE as i64 ; li t2, 7 ; sb t2, [t1, 0]),
        ecall(S::Log1, &[PAGE, 1, deep]),
    ];
    let receipt = run(stopping(&code.concat()));
    assert_eq!(receipt.logs[0].data.data[..], [7]);
    assert!(receipt.gas_used > TRANSACTION_GAS + gas_for(1023 * eth_riscv_vm::prices::PAGE));
}

#[test]
fn a_reused_machine_starts_with_zeros() {
    let (start, len) = (PAGE - 4096, 4096 + 1024 + 4096);
    let grow = ecall(S::GrowMemory, &[4096]);
    let fill = [grow.clone(), ecall(S::CallDataCopy, &[start, 0, len])].concat();
    let read = [grow, ecall(S::Return, &[start, len])].concat();
    let mut chain = chain_with([(A, image(&read)), (B, stopping(&fill))]);
    assert!(
        chain
            .tx()
            .send_raw(B, vec![0xAA; len as usize])
            .unwrap()
            .is_success()
    );
    assert_eq!(call(&mut chain).output, vec![0; len as usize]);
}

#[test]
fn grow_memory_gives_the_old_end() {
    let code = [
        ecall(S::GrowMemory, &[1]),
        ecall(S::GrowMemory, &[1]),
        riscv!(; sd a0, [a0, 0]),
        ecall(S::Return, &[END + 1024, 8]),
    ];
    assert_eq!(
        run(image(&code.concat())).output[..],
        (END + 1024).to_le_bytes()
    );
}

fn grows_to(size: u64) -> Vec<u8> {
    ecall(S::GrowMemory, &[size - FIRST_MEMORY])
}

#[test]
fn a_frame_may_have_16_mib_or_what_the_config_says() {
    let mut small = new_config();
    small.max_frame_memory = MIB;
    for (config, limit) in [(new_config(), 16 * MIB), (small, MIB)] {
        let mut chain = new_chain().with_config(config);
        chain.set_code(A, stopping(&grows_to(limit)));
        assert!(call(&mut chain).is_success());
        chain.set_code(A, stopping(&grows_to(limit + 1)));
        assert_eq!(fault(&call(&mut chain)), Trap::OutOfMemory.into());
    }
}

#[test]
fn open_frames_share_64_mib_and_closed_ones_give_theirs_back() {
    // It calls the zero address, where an EVM contract calls it again.
    let hog = [
        grows_to(16 * MIB),
        ecall(S::Call, &[ALL_GAS, PAGE, PAGE, 0, 0]),
    ]
    .concat();
    let mut chain = chain_with([
        (
            A,
            Script::new()
                .call(6_000_000, B)
                .call(6_000_000, B)
                .code(Vm::Evm),
        ),
        (B, stopping(&hog)),
        (
            Default::default(),
            Script::new().call(ALL_GAS, B).code(Vm::Evm),
        ),
    ]);
    let receipt = call(&mut chain);
    assert_eq!(words(&receipt), [word(1), word(1)]);
    let faults: Vec<_> = receipt
        .faults
        .into_iter()
        .map(|f| (f.depth, f.reason))
        .collect();
    let fifth_hog = (9, Trap::OutOfMemory.into());
    assert_eq!(faults, [fifth_hog.clone(), fifth_hog]);
}
