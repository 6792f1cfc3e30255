//! The compiler against the interpreter, and the move from one to the other.

use crate::encodings::{ARITHMETIC, JUMPS, MEMORY, instance};
use crate::oracle::{operands, values, with_field};
use crate::support::{ECALL, PLENTY, program, registers, restart, seeded, words};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START, PAGE_SIZE};
use eth_riscv_vm::{Engine, Exit, Image, Machine, Program, ProgramCache, Reg, Trap, prices};
use proptest::prelude::*;
use std::sync::Arc;

/// Random programs keep pointers to data in these, and to code in `CODE`.
const POINTERS: [u32; 3] = [2, 9, 31];
const CODE: u32 = 30;

/// All that a host can see of a run.
#[derive(Debug, PartialEq)]
struct Observed {
    /// At each syscall: the pc, the fuel and the registers.
    syscalls: Vec<(u64, u64, [u64; 32])>,
    trap: Trap,
    /// The pc, registers and memory at a trap. Engines may notice a lack of fuel at different places.
    last: Option<(u64, [u64; 32], Vec<u8>)>,
}

fn observe(engine: Engine, program: &Arc<Program>, values: &[u64; 32], fuel: u64) -> Observed {
    let mut machine = Machine::with_engine(engine);
    restart(&mut machine, program, fuel);
    for (number, &value) in (0..).zip(values) {
        machine.set_register(Reg::new(number).unwrap(), value);
    }
    let mut syscalls = Vec::new();
    let trap = loop {
        match machine.run() {
            Exit::Syscall => syscalls.push((machine.pc(), machine.fuel(), registers(&machine))),
            Exit::Trap(trap) => break trap,
        }
    };
    let size = machine.memory_size();
    let memory = machine.buffer(DATA_START + PAGE_SIZE - size, size).unwrap();
    let last = (
        machine.pc(),
        registers(&machine),
        machine.bytes(memory).to_vec(),
    );
    Observed {
        syscalls,
        trap,
        last: (trap != Trap::OutOfFuel).then_some(last),
    }
}

/// Mostly instructions that go on, with loops, calls, stack growth, and now and then a fault.
fn instruction() -> impl Strategy<Value = u32> {
    let keep_pointers = |word: u32| match word >> 7 & 31 {
        rd if rd == CODE || POINTERS.contains(&rd) => with_field(word, 7, 8),
        _ => word,
    };
    let any_of = |encodings| {
        (prop::sample::select(encodings), operands()).prop_map(|(each, bits)| instance(each, bits))
    };
    let pointer = || prop::sample::select(&POINTERS[..]);
    let hop = prop_oneof![3 => -24..48i32, 1 => -200..200i32].prop_map(|hop| (4 * hop) as u32);
    let branch = (any_of(&JUMPS[..6]), hop.clone()).prop_map(|(word, to)| {
        word & 0x01FF_F07F
            | (to >> 12) << 31
            | (to >> 5 & 63) << 25
            | (to & 30) << 7
            | (to >> 11 & 1) << 7
    });
    let jal = hop.prop_map(|to| {
        0xEF | (to >> 20) << 31 | (to & 0x7FE) << 20 | (to >> 11 & 1) << 20 | to & 0xF_F000
    });
    prop_oneof![
        600 => any_of(ARITHMETIC).prop_map(keep_pointers),
        200 => (any_of(&MEMORY[..11]), pointer()).prop_map(move |(word, base)| with_field(keep_pointers(word), 15, base)),
        30 => (any_of(&MEMORY[11..]), pointer()).prop_map(move |(word, base)| with_field(keep_pointers(word), 15, base)),
        30 => (pointer(), pointer(), -40..8i32).prop_map(|(rd, rs1, by)| 0x13 | rd << 7 | rs1 << 15 | ((8 * by) as u32) << 20),
        100 => branch,
        10 => jal,
        10 => (0..300u32).prop_map(|to| 0xE7 | CODE << 15 | (4 * to) << 20),
        20 => Just(ECALL),
        1 => any::<u32>(),
    ]
}

fn case() -> impl Strategy<Value = (Arc<Program>, [u64; 32])> {
    (
        prop::collection::vec(instruction(), 50..600),
        values(),
        0..400u64,
    )
        .prop_map(|(code, mut values, depth)| {
            for pointer in POINTERS {
                values[pointer as usize] = DATA_START - 8 * depth;
            }
            values[CODE as usize] = CODE_START;
            (program(&words(&code)), values)
        })
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn random_programs_run_alike((program, values) in case(), fuel in 0..100_000u64) {
        let [ours, expected] = [Engine::Compiler, Engine::Interpreter].map(|engine| observe(engine, &program, &values, fuel));
        prop_assert_eq!(ours, expected);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn random_programs_run_alike_at_every_limit((program, values) in case()) {
        for fuel in 0..4 * prices::CODE_PAGE {
            let [ours, expected] = [Engine::Compiler, Engine::Interpreter].map(|engine| observe(engine, &program, &values, fuel));
            prop_assert_eq!(ours, expected, "with {} fuel", fuel);
        }
    }
}

/// Counts `a0` down to zero.
fn countdown() -> Vec<u8> {
    assemble!(again:; addi a0, a0, -1; bne a0, zero, <again; ecall)
}

/// Runs `countdown` for about this much fuel, and checks the price.
fn burn(engine: Engine, program: &Arc<Program>, fuel: u64) {
    let round = prices::SIMPLE + prices::BRANCH;
    let mut machine = Machine::with_engine(engine);
    restart(&mut machine, program, PLENTY);
    machine.set_register(Reg::A0, fuel / round);
    assert_eq!(machine.run(), Exit::Syscall);
    assert_eq!(
        PLENTY - machine.fuel(),
        fuel / round * round + prices::CODE_PAGE + prices::SYSCALL
    );
}

#[cfg(target_arch = "x86_64")]
mod on_x86 {
    use super::*;

    const COMPILING: u64 = prices::COMPILE_BASE + 12 * prices::COMPILE_PER_BYTE;

    #[test]
    fn a_program_is_compiled_once_its_calls_have_paid_for_that() {
        let program = program(&countdown());
        for is_paid in [false, false, true] {
            burn(Engine::Tiered, &program, COMPILING * 2 / 5);
            assert_eq!(program.is_compiled(), is_paid);
        }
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
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        assert!(program.is_compiled() && !maps.contains(" rwx"), "{maps}");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_host_that_refuses_executable_memory_interprets() {
        use seccompiler::*;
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
            TargetArch::x86_64,
        );
        let filter = BpfProgram::try_from(filter.unwrap()).unwrap();
        // The filter binds only the thread that applies it.
        let restricted = std::thread::spawn(move || {
            apply_filter(&filter).unwrap();
            let program = program(&countdown());
            burn(Engine::Tiered, &program, 2 * COMPILING);
            assert!(!program.is_compiled());
        });
        restricted.join().unwrap();
    }
}
