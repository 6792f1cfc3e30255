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
use eth_riscv_vm::{Engine, Exit, Image, Program};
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
}

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// About how many statements the program has.
    pub(crate) statements: i64,
    /// Whether the host changes registers and memory at syscalls.
    pub(crate) host_meddles: bool,
}

impl Case {
    pub(crate) fn generate(dice: Dice, shape: Shape) -> Self {
        let mut builder = Builder::new(dice);
        let entry = builder.program(shape.statements);
        let values = builder.first_values();
        let is_compressed = builder.dice.one_in(2);
        let linked = linker::link(&builder.items, builder.labels.clone(), is_compressed);
        let image = Image {
            code: &linked.code,
            data: &builder.data.bytes(&linked),
            zeroed_len: builder.data.zeroed_len,
            entry: linked.offset_of(entry),
            ..Image::default()
        };
        Self {
            program: Arc::new(Program::new(&image).expect("the image is valid")),
            host: Host::new(&mut builder, &linked, shape.host_meddles),
            code: linked.code,
            values,
        }
    }

    /// Runs it as `observe` does, and notes nothing.
    #[allow(dead_code, reason = "the fuzzer shares this file, and does not use it")]
    pub(crate) fn run(&self, engine: Engine, fuel: u64) {
        let mut serve = self.host.server();
        let mut machine = started(engine, &self.program, &self.values, fuel);
        while machine.run() == Exit::Syscall && serve(&mut machine).is_ok() {}
    }

    pub(crate) fn observe(&self, engine: Engine, fuel: u64) -> Observed {
        self.observe_by(|machine| Some(machine.run()), engine, fuel)
    }

    pub(crate) fn observe_by(&self, step: Step, engine: Engine, fuel: u64) -> Observed {
        let serve = self.host.server();
        observe_with_host(step, serve, engine, &self.program, &self.values, fuel)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "first registers: {:x?}\ncode: ", self.values)?;
        self.code.iter().try_for_each(|it| write!(f, "{it:02x}"))
    }
}
