//! What RISC-V frames take from the host's allocator, and what they keep.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

use r55::{
    Syscall as S,
    revm::{ExecuteEvm, primitives::hardfork::SpecId},
};

use crate::support::{Arg::*, *};

const MIB: u64 = 1 << 20;

#[derive(Clone, Copy, Default)]
struct Usage {
    allocations: usize,
    bytes: isize,
    peak_bytes: isize,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { allocations: 0, bytes: 0, peak_bytes: 0 }) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every request goes to the system allocator unchanged, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let mut usage = USAGE.get();
        usage.allocations += 1;
        usage.bytes += layout.size() as isize;
        usage.peak_bytes = usage.peak_bytes.max(usage.bytes);
        USAGE.set(usage);
        // SAFETY: the caller's promises are those that `System` asks for.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        USAGE.set(Usage {
            bytes: USAGE.get().bytes - layout.size() as isize,
            ..USAGE.get()
        });
        // SAFETY: `pointer` came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn measure(work: impl FnOnce()) -> Usage {
    USAGE.take();
    work();
    USAGE.get()
}

#[test]
fn a_warm_riscv_frame_allocates_no_more_than_its_evm_twin() {
    let script = Script::new()
        .effect(S::CallDataCopy, [CopyOut(0, 68)])
        .address(S::Caller)
        .word(S::Keccak256, [Data(pattern(64))])
        .word(S::SLoad, [Word(word(1))])
        .store(1, 2)
        .log(&pattern(32));
    let [evm, riscv] = [Vm::Evm, Vm::Riscv].map(|vm| {
        let mut evm = new_evm(context_with(script.code(vm)));
        let mut transact = || assert!(evm.transact(call_to(A)).unwrap().result.is_success());
        transact();
        measure(transact).allocations
    });
    assert_eq!(riscv, evm);
}

#[test]
fn waiting_frames_do_not_hold_return_data_and_little_outlives_the_transaction() {
    const DEPTH: usize = 40;
    let returns_much = [
        ecall(S::GrowMemory, &[5 * MIB]),
        ecall(S::Return, &[PAGE, 5 * MIB]),
    ];
    for vm in VMS {
        let recurse = Script::new().call(ALL_GAS, B).log(&[]).call(ALL_GAS, A);
        let chain = chain_with([(A, recurse.code(vm)), (B, image(&returns_much.concat()))]);
        let mut chain = chain.with_spec(SpecId::CANCUN);
        let usage = measure(|| assert!(call_with_gas(&mut chain, 8_000_000).logs.len() > DEPTH));
        assert!(usage.peak_bytes < 32 * MIB as isize, "{}", usage.peak_bytes);
        assert!(usage.bytes < 8 * MIB as isize, "{}", usage.bytes);
    }
}

#[test]
fn a_buffer_that_cannot_be_paid_for_is_not_copied() {
    const LEN: u64 = 4 * MIB;
    let syscalls = [
        ecall(S::Keccak256, &[PAGE, LEN, PAGE]),
        ecall(S::Log0, &[PAGE, LEN]),
        ecall(S::CallDataCopy, &[PAGE, 0, LEN]),
        ecall(S::CodeCopy, &[PAGE, 0, LEN]),
        ecall(S::ExtCodeCopy, &[PAGE, PAGE, 0, LEN]),
        ecall(S::ReturnDataCopy, &[PAGE, 0, LEN]),
        ecall(S::Create, &[PAGE, PAGE, LEN]),
        ecall(S::Create2, &[PAGE, PAGE, LEN, PAGE]),
        ecall(S::Call, &[0, PAGE, PAGE, PAGE, LEN]),
        ecall(S::Return, &[PAGE, LEN]),
        ecall(S::Revert, &[PAGE, LEN]),
    ];
    let grow = ecall(S::GrowMemory, &[LEN]);
    let gas = run(stopping(&grow)).gas_used + 1000;
    for syscall in syscalls {
        let mut chain = chain_with([(A, stopping(&[&grow[..], &syscall].concat()))]);
        let usage = measure(|| assert_eq!(call_with_gas(&mut chain, gas).gas_used, gas));
        let copies = usage.peak_bytes as u64 / LEN;
        assert_eq!(
            copies, 1,
            "only the contract's own memory, for {syscall:02x?}"
        );
    }
}
