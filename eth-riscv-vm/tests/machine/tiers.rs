//! The move from the interpreter to native code.

use crate::support::{PLENTY, program, restart};
use eth_riscv_vm::{
    Engine, Exit, Image, Machine, Program, ProgramCache, Reg, Trap, Version, prices,
};
use std::sync::Arc;

/// Counts `a0` down to zero.
fn countdown() -> Vec<u8> {
    assemble!(again:; addi a0, a0, -1; bne a0, zero, <again; ecall)
}

/// Runs `countdown` for about this much fuel, and checks the price.
fn burn(engine: Engine, program: &Arc<Program>, fuel: u64) {
    burn_on(&mut Machine::with_engine(engine), program, fuel);
}

fn burn_on(machine: &mut Machine, program: &Arc<Program>, fuel: u64) {
    let round = prices::SIMPLE + prices::BRANCH;
    restart(machine, program, PLENTY);
    machine.set_register(Reg::A0, fuel / round);
    assert_eq!(machine.run(), Exit::Syscall);
    assert_eq!(
        PLENTY - machine.fuel(),
        fuel / round * round + prices::CODE_PAGE + prices::SYSCALL
    );
}

/// The price of `countdown`, whose blocks are its entry, the way into its loop, the loop, and the syscall.
const COMPILING: u64 =
    prices::COMPILE_BASE + 12 * prices::COMPILE_PER_BYTE + 4 * prices::COMPILE_PER_BLOCK;

#[test]
fn code_with_many_blocks_must_burn_more_than_straight_code() {
    let code = |filling: Vec<u8>| [countdown(), filling.repeat(100), assemble!(ret)].concat();
    let straight = program(&code(assemble!(add a1, a1, a2)));
    let loops = program(&code(assemble!(beq a1, zero, 0)));
    assert!(loops.compile_price() > straight.compile_price() + 100 * prices::COMPILE_PER_BLOCK);
    for program in [&straight, &loops] {
        burn(Engine::Tiered, program, straight.compile_price());
    }
    assert!(straight.is_compiled() && !loops.is_compiled());
    let rest = loops.compile_price() - straight.compile_price();
    burn(Engine::Tiered, &loops, rest);
    assert!(loops.is_compiled());
}

#[test]
fn a_program_is_compiled_once_its_calls_have_paid_for_that() {
    let program = program(&countdown());
    assert_eq!(program.compile_price(), COMPILING);
    for is_paid in [false, false, true] {
        burn(Engine::Tiered, &program, COMPILING * 2 / 5);
        assert_eq!(program.is_compiled(), is_paid);
    }
}

#[test]
fn fuel_burned_elsewhere_does_not_buy_a_burst_of_compiling() {
    let programs = [(); 3].map(|()| program(&countdown()));
    for program in &programs {
        burn(Engine::Tiered, program, COMPILING * 19 / 20);
    }
    let first = Machine::default();
    for program in &programs {
        burn_on(&mut first.sibling(), program, COMPILING / 10);
    }
    let compiled = || programs.each_ref().map(|program| program.is_compiled());
    assert_eq!(compiled(), [true, false, false]);
    burn_on(&mut first.sibling(), &programs[2], COMPILING);
    assert_eq!(compiled(), [true, false, true]);
}

#[test]
fn a_long_first_call_is_compiled_while_it_runs() {
    let program = program(&countdown());
    let mut machine = Machine::default();
    restart(&mut machine, &program, 2 * COMPILING);
    assert_eq!(machine.run(), Exit::Trap(Trap::OutOfFuel));
    assert!(program.is_compiled());
}

#[test]
fn a_program_with_too_many_blocks_stays_interpreted() {
    let loops = assemble!(c.beqz a1, 0).repeat(1 << 16);
    let program = program(&[countdown(), loops, assemble!(ret)].concat());
    burn(Engine::Compiler, &program, 1000);
    assert!(!program.is_compiled());
}

fn of_version_2(code: &[u8]) -> Arc<Program> {
    let image = Image {
        version: Version::V2,
        code,
        ..Image::default()
    };
    Arc::new(Program::new(&image).unwrap())
}

fn count_down(engine: Engine, program: &Arc<Program>, rounds: u64) {
    let mut machine = Machine::with_engine(engine);
    restart(&mut machine, program, PLENTY);
    machine.set_register(Reg::A0, rounds);
    assert_eq!(machine.run(), Exit::Syscall);
}

#[test]
fn the_pages_that_a_frame_has_reached_are_compiled_once_it_has_paid_for_them() {
    let hop = [assemble!(jal zero, 1024), vec![0; 1020]].concat();
    let program = of_version_2(&[hop.clone(), countdown(), hop].concat());
    // However many short calls there are, none of them pays.
    for _ in 0..10 {
        count_down(Engine::Tiered, &program, 2_000);
    }
    count_down(Engine::Interpreter, &program, 10_000);
    assert_eq!(program.baseline_pages(), 0);
    count_down(Engine::Tiered, &program, 10_000);
    assert_eq!(
        (program.baseline_pages(), program.is_compiled()),
        (2, false)
    );
}

#[test]
fn threads_share_baseline_code_while_it_grows() {
    let page = [assemble!(addi a1, a1, 1; jal zero, 508), vec![0; 504]].concat();
    let program = of_version_2(&[page.repeat(500), assemble!(ecall)].concat());
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                let mut machine = Machine::with_engine(Engine::Baseline);
                restart(&mut machine, &program, PLENTY);
                assert_eq!(
                    (machine.run(), machine.register(Reg::A1)),
                    (Exit::Syscall, 500)
                );
            });
        }
    });
    assert_eq!(program.baseline_pages(), 501);
}

#[test]
fn baseline_code_counts_towards_the_caches_limit() {
    let image = Image {
        version: Version::V2,
        code: &countdown(),
        ..Image::default()
    };
    let cache = ProgramCache::new(1 << 20);
    let program = cache
        .get_or_load([0; 32], &image.to_bytes().unwrap().into())
        .unwrap();
    let decoded = cache.size();
    count_down(Engine::Tiered, &program, 10_000);
    assert!(cache.size() >= decoded + 4096);
}

#[test]
fn the_interpreter_never_compiles() {
    let program = program(&countdown());
    burn(Engine::Interpreter, &program, 2 * COMPILING);
    assert!(!program.is_compiled());
}

#[test]
fn native_code_counts_towards_the_caches_limit() {
    let deployed = Image {
        code: &countdown(),
        ..Image::default()
    }
    .to_bytes()
    .unwrap()
    .into();
    let cache = ProgramCache::new(1 << 20);
    for hash in 0..=255 {
        let program = cache.get_or_load([hash; 32], &deployed).unwrap();
        let decoded = cache.size();
        burn(Engine::Compiler, &program, 100);
        assert!(cache.size() <= 1 << 20);
        assert!(hash > 0 || cache.size() > decoded);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn no_memory_is_writable_and_executable() {
    let program = program(&countdown());
    burn(Engine::Compiler, &program, 100);
    count_down(Engine::Baseline, &program, 100);
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    assert!(program.is_compiled() && !maps.contains(" rwx"), "{maps}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_host_that_refuses_executable_memory_interprets() {
    use seccompiler::*;
    if crate::both_engines::is_emulated() {
        return eprintln!("skipped: QEMU does not let a program filter its syscalls");
    }
    let executable = libc::PROT_EXEC as u64;
    let asks = SeccompCondition::new(
        2,
        SeccompCmpArgLen::Dword,
        SeccompCmpOp::MaskedEq(executable),
        executable,
    );
    let rules = [(
        libc::SYS_mprotect,
        vec![SeccompRule::new(vec![asks.unwrap()]).unwrap()],
    )];
    let refuse = SeccompAction::Errno(libc::EACCES as u32);
    let filter = SeccompFilter::new(
        rules.into(),
        SeccompAction::Allow,
        refuse,
        std::env::consts::ARCH.try_into().unwrap(),
    );
    let filter = BpfProgram::try_from(filter.unwrap()).unwrap();
    // The filter binds only the thread that applies it.
    let restricted = std::thread::spawn(move || {
        apply_filter(&filter).unwrap();
        let program = program(&countdown());
        burn(Engine::Tiered, &program, 2 * COMPILING);
        assert!(!program.is_compiled());
        let program = of_version_2(&countdown());
        count_down(Engine::Tiered, &program, 100_000);
        assert_eq!(program.baseline_pages(), 0);
    });
    restricted.join().unwrap();
}
