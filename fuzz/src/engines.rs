//! Both JITs against the interpreter.

// Shared with the machine's own tests.
#[path = "../../eth-riscv-vm/tests/machine/encodings.rs"]
mod encodings;
#[path = "../../eth-riscv-vm/tests/machine/generator/mod.rs"]
mod generator;
#[path = "../../eth-riscv-vm/tests/machine/observed.rs"]
mod observed;

use std::sync::Arc;

use arbitrary::{Result, Unstructured};
use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START, STACK_LIMIT};
use eth_riscv_vm::{Engine, Image, Machine, Program, Trap, Version};

use encodings::{ARITHMETIC, JUMPS, MEMORY, instance};
use generator::{Case, Dice, FUEL, Shape};
use observed::{observe, observe_by};

const ECALL: u32 = 0x73;
const JITS: [Engine; 2] = [Engine::Compiler, Engine::Baseline];

/// Each way of running a program gives the same fuel, registers, memory and trap.
///
/// The first byte says whether the rest steer the generator, or are instructions.
pub fn check(bytes: &[u8]) -> bool {
    match bytes {
        [0xE0..=0xFF, rest @ ..] => check_generated(&mut Unstructured::new(rest)).unwrap_or(false),
        _ => check_instructions(bytes),
    }
}

fn check_generated(input: &mut Unstructured<'_>) -> Result<bool> {
    let (statements, host_meddles) = (input.int_in_range(2..=16)?, input.arbitrary()?);
    let short_fuel = input.arbitrary::<u16>()?.into();
    let shape = Shape {
        statements,
        host_meddles,
        version: version_for(short_fuel),
    };
    let dice = Dice::new(input.arbitrary()?, input.bytes(input.len())?);
    let case = Case::generate(dice, shape);
    let [_, whole] = [short_fuel, FUEL].map(|fuel| {
        let expected = case.observe(Engine::Interpreter, fuel);
        for engine in JITS {
            if let Some(difference) = case.observe(engine, fuel).difference(&expected) {
                panic!("with {fuel} fuel, {engine:?} differs {difference}\n{case}");
            }
        }
        expected
    });
    Ok(!whole.syscalls.is_empty())
}

fn version_for(fuel: u64) -> Version {
    Version::ALL[fuel as usize % Version::ALL.len()]
}

fn check_instructions(bytes: &[u8]) -> bool {
    let Ok((program, values, fuel)) = case(&mut Unstructured::new(bytes)) else {
        return false;
    };
    let expected = observe(Engine::Interpreter, &program, &values, fuel);
    for engine in JITS {
        assert_eq!(observe(engine, &program, &values, fuel), expected);
    }
    let stepped = observe_by(
        Machine::step_block,
        Engine::Interpreter,
        &program,
        &values,
        fuel,
    );
    assert_eq!(stepped, expected);
    !expected.syscalls.is_empty() || expected.trap == Trap::OutOfFuel
}

fn case(input: &mut Unstructured<'_>) -> Result<(Arc<Program>, [u64; 32], u64)> {
    let fuel = input.int_in_range(0..=20_000)?;
    // The last is just short of a higher rate, which the stack's growth brings.
    let zeroed_len = *input.choose(&[0, 1, 1, 1, 4096, 4096, 4096, 510 << 10])?;
    let mut values = [0; 32];
    for value in &mut values {
        let bases = [
            DATA_START,
            DATA_START,
            DATA_START,
            CODE_START,
            STACK_LIMIT,
            0,
            1 << 31,
            1 << 63,
        ];
        *value = input
            .choose(&bases)?
            .wrapping_add_signed(i64::from(input.arbitrary::<i8>()?) * 2);
    }
    let mut code = Vec::new();
    while !input.is_empty() {
        code.extend(instruction(input)?);
    }
    code.extend(ECALL.to_le_bytes());
    let image = Image {
        version: version_for(fuel),
        code: &code,
        zeroed_len,
        ..Image::default()
    };
    Ok((
        Arc::new(Program::new(&image).expect("it is valid")),
        values,
        fuel,
    ))
}

/// Raw bits would seldom be an instruction, and hardly ever a jump that lands.
fn instruction(input: &mut Unstructured<'_>) -> Result<Vec<u8>> {
    let (kind, bits) = (input.arbitrary::<u8>()?, input.arbitrary::<u32>()?);
    let word = match kind {
        0..110 => instance(*input.choose(ARITHMETIC)?, bits),
        110..150 => instance(*input.choose(MEMORY)?, bits),
        150..190 => {
            // The immediate's upper bits all follow its sign.
            let far_bits = if bits >> 31 == 1 { 0xFC00_0080 } else { 0 };
            instance(*input.choose(&JUMPS[..6])?, bits & !0xFC00_0180 | far_bits)
        }
        190..200 => instance(
            *input.choose(&JUMPS[6..])?,
            bits & 0x07EF_8F80 & !(u32::from(kind % 2) * 0xF_F000),
        ),
        200..215 => ECALL,
        215..245 => {
            return Ok((bits as u16 & !(u16::from(bits & 3 == 3)))
                .to_le_bytes()
                .into());
        }
        245..250 => return Ok([1, 0].repeat(bits as usize % 256)),
        _ => bits,
    };
    Ok(word.to_le_bytes().into())
}
