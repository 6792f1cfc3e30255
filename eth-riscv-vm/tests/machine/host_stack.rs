//! However deep a contract's calls go, native code takes a bounded part of the host's stack.

use crate::observed::observe;
use crate::support::{PLENTY, program};
use eth_riscv_syscalls::memory_map::DATA_START;
use eth_riscv_vm::{Engine, Trap};

/// Runs `code` with `depth` in `a0`, on a small thread. Returns `a1` at each syscall, and the trap.
fn run_on_a_small_stack(code: Vec<u8>, depth: u64) -> (Vec<u64>, Trap) {
    let (program, mut values) = (program(&code), [0; 32]);
    (values[2], values[10]) = (DATA_START, depth);
    let expected = observe(Engine::Interpreter, &program, &values, PLENTY);
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    let thread = thread.spawn(move || observe(Engine::Compiler, &program, &values, PLENTY));
    let found = thread.unwrap().join().unwrap();
    assert_eq!(found.difference(&expected), None);
    let results = found.syscalls.iter().map(|it| it.registers[11]);
    (results.collect(), found.trap)
}

/// Counts its returns in `a1`. The second time, the stack has grown and nothing leaves native code.
fn recursion_twice() -> Vec<u8> {
    assemble!(
        jal ra, >callee; ecall; jal ra, >callee; ecall; ebreak
        ; callee:; beq a0, zero, >bottom
        ; addi sp, sp, -16; sd ra, [sp, 8]; addi a0, a0, -1
        ; jal ra, <callee
        ; addi a0, a0, 1; addi a1, a1, 1; ld ra, [sp, 8]; addi sp, sp, 16
        ; bottom:; ret
    )
}

#[test]
fn deep_recursion_returns() {
    let outcome = run_on_a_small_stack(recursion_twice(), 60_000);
    assert_eq!(outcome, (vec![60_000, 120_000], Trap::Breakpoint));
}

#[test]
fn endless_recursion_overflows_only_the_contracts_stack() {
    let outcome = run_on_a_small_stack(recursion_twice(), u64::MAX);
    assert_eq!(outcome, (vec![], Trap::StackOverflow));
}

#[test]
fn calls_that_never_return_do_not_pile_up() {
    let code = assemble!(
        again:; addi a1, a1, 1; beq a1, a0, >done; jal ra, <again; ret
        ; done:; ecall; ebreak
    );
    let outcome = run_on_a_small_stack(code, 1_000_000);
    assert_eq!(outcome, (vec![1_000_000], Trap::Breakpoint));
}
