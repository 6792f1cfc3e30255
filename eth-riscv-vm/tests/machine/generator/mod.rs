//! Makes programs out of the patterns that the compiler optimises, and near misses of those.
//! The fuzzer uses this directory too.
//!
//! A program is a few functions and a main loop that makes a syscall in each round. Their bodies
//! are random statements: idioms of arithmetic, accesses, checks, branches, loops and calls. The
//! `Builder` knows which registers hold counters and pointers and leaves those alone, so that most
//! programs run to their end. A minority take risks, and so fault somewhere on the way.

/// Appends assembly, in the notation of `notation.rs`, with the arguments of `format!`.
macro_rules! asm {
    ($builder:expr, $($text:tt)*) => {{
        let text = format!($($text)*);
        $builder.assemble(&text)
    }};
}

mod accesses;
mod arithmetic;
mod branches;
mod builder;
mod calls;
mod carries;
mod checks;
mod data;
mod dice;
mod functions;
mod host;
mod instruction;
mod linker;
mod loops;
mod near_misses;
mod notation;
mod registers;
mod statements;

pub(crate) use dice::Dice;

use super::encodings;
use super::observed::{Observed, Step, observe_with_host, started};
use builder::Builder;
use bytes::Bytes;
use eth_riscv_vm::rules::Rules;
use eth_riscv_vm::{Engine, Exit, Image, Machine, PART_ENTRY_LEN, Program, Reg, Trap, Version};
use host::Host;
use std::{fmt, sync::Arc};

/// Enough for nearly every program that ends.
pub(crate) const FUEL: u64 = 600_000;

/// A program, with the registers that it starts with and the host that serves it.
pub(crate) struct Case {
    pub(crate) program: Arc<Program>,
    code: Vec<u8>,
    values: [u64; 32],
    host: Host,
    /// The code of each part's account.
    parts: Vec<Bytes>,
    /// If it starts with a countdown, what [`COUNTER`] is to hold after that.
    after_countdown: Option<u64>,
}

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// About how many statements the program has.
    pub(crate) statements: i64,
    /// Whether the host changes registers and memory at syscalls.
    pub(crate) host_meddles: bool,
    pub(crate) version: Version,
}

/// Counts `x31` down to zero, and makes a syscall.
const COUNTDOWN: [u32; 3] = [0xFFFF_8F93, 0xFE0F_9EE3, 0x73];
const COUNTER: u8 = 31;
/// `c.j 0`
const JUMP_TO_ITSELF: [u8; 2] = [0x01, 0xA0];

/// A `jal x0` over this distance.
fn jump(distance: i32) -> u32 {
    let bits = distance as u32;
    0x6F | (bits >> 20) << 31 | (bits & 0x7FE) << 20 | (bits >> 11 & 1) << 20 | bits & 0xF_F000
}

impl Case {
    pub(crate) fn generate(dice: Dice, shape: Shape) -> Self {
        Self::generate_under(dice, shape, shape.version.rules())
    }

    pub(crate) fn generate_under(dice: Dice, shape: Shape, rules: &Rules) -> Self {
        let mut builder = Builder::new(dice);
        let entry = builder.program(shape.statements);
        let mut values = builder.first_values();
        let is_compressed = builder.dice.one_in(2);
        let linked = linker::link(&builder.items, builder.labels.clone(), is_compressed);
        let host = Host::new(&mut builder, &linked, shape.host_meddles);
        let (data, mut entry) = (builder.data.bytes(&linked), linked.offset_of(entry));
        let (mut code, dice) = (linked.code, &mut builder.dice);

        // Most programs are short, so a countdown brings them near the end of their warm-up.
        let after_countdown = rules.warm_up.as_ref().map(|warm_up| {
            let start = code.len();
            code.extend(COUNTDOWN.into_iter().flat_map(u32::to_le_bytes));
            // After pages of jumps, each page that the program reaches raises its rate.
            for _ in 0..if dice.one_in(3) { 13 } else { 0 } {
                code.extend(jump(512).to_le_bytes());
                code.extend(JUMP_TO_ITSELF.repeat(254));
            }
            code.extend(jump(entry as i32 - code.len() as i32).to_le_bytes());
            entry = start as u32;
            let rounds = dice.between(1, warm_up.end(10 * warm_up.fund) as i64 / 20) as u64;
            std::mem::replace(&mut values[usize::from(COUNTER)], rounds)
        });
        let whole = Image {
            version: shape.version,
            code: &code,
            data: &data,
            zeroed_len: builder.data.zeroed_len,
            entry,
            ..Image::default()
        };
        let room = match rules.has_trailer && dice.one_in(2) {
            true => dice.between(512, code.len().max(513) as i64) as usize,
            false => usize::MAX,
        };
        let (mut image, parts) = whole.split(room, usize::MAX);
        let table = vec![0; parts.len() * PART_ENTRY_LEN];
        image.parts.table = &table;
        Self {
            program: Arc::new(Program::with_rules(&image, rules).expect("the image is valid")),
            parts: parts.into_iter().map(Bytes::from).collect(),
            host,
            code,
            values,
            after_countdown,
        }
    }

    fn server(&self) -> impl FnMut(&mut Machine) -> Result<(), Trap> {
        let (mut serve, mut after_countdown) = (self.host.server(), self.after_countdown);
        move |machine| {
            if let Some(part) = machine.wanted_part() {
                machine.provide_part(&part, &self.parts[part.index])
            } else if let Some(value) = after_countdown.take() {
                machine.set_register(Reg::new(COUNTER).expect("it is a register"), value);
                Ok(())
            } else {
                serve(machine)
            }
        }
    }

    /// Runs it as `observe` does, and notes nothing.
    #[allow(dead_code, reason = "the fuzzer shares this file, and does not use it")]
    pub(crate) fn run(&self, engine: Engine, fuel: u64) {
        let mut serve = self.server();
        let mut machine = started(engine, &self.program, &self.values, fuel);
        while !matches!(machine.run(), Exit::Trap(_)) && serve(&mut machine).is_ok() {}
    }

    pub(crate) fn observe(&self, engine: Engine, fuel: u64) -> Observed {
        self.observe_by(|machine| Some(machine.run()), engine, fuel)
    }

    pub(crate) fn observe_by(&self, step: Step, engine: Engine, fuel: u64) -> Observed {
        let serve = self.server();
        observe_with_host(step, serve, engine, &self.program, &self.values, fuel)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "first registers: {:x?}\ncode: ", self.values)?;
        self.code.iter().try_for_each(|it| write!(f, "{it:02x}"))
    }
}
