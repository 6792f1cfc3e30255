//! Runs each contract's printing build in place of its deployed one, and gathers the prints.

use std::collections::HashMap;
use std::sync::Arc;

use eth_riscv_syscalls::debug_print::{BEGIN, END, TEXT};
use eth_riscv_vm::{CreationCode, Exit, Machine, Program, Reg};
use r55::revm::Inspector;
use r55::revm::handler::FrameResult;
use r55::revm::interpreter::FrameInput;

use crate::text::harmless;
use crate::{Context, Contract, Contracts, Entry};

/// The fuel that all of a transaction's prints may use for free, which is about 16 million gas.
const FREE_FUEL: u64 = 1 << 28;
const MOST_BYTES: usize = 1 << 20;

pub(crate) struct Printer<'a> {
    contracts: &'a Contracts,
    memory_limit: u64,
    /// By contract, and by whether it is for the constructor.
    programs: HashMap<(*const Contract, bool), Option<Arc<Program>>>,
    open: Vec<Open>,
    free_fuel: u64,
    lines: Vec<String>,
    bytes: usize,
}

struct Open {
    /// The printing build, until the frame's machine has started on it.
    pending: Option<Arc<Program>>,
    prints: bool,
    /// The fuel and the text of each print that is under way. An argument may print too.
    unfinished: Vec<(u64, Vec<u8>)>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(contracts: &'a Contracts, memory_limit: u64) -> Self {
        Self {
            contracts,
            memory_limit,
            programs: HashMap::new(),
            open: Vec::new(),
            free_fuel: FREE_FUEL,
            lines: Vec::new(),
            bytes: 0,
        }
    }

    pub(crate) fn finish(mut self) -> Vec<String> {
        if self.bytes > MOST_BYTES || self.free_fuel == 0 {
            self.lines
                .push("… and more than one transaction may print".into());
        }
        self.lines
    }

    pub(crate) fn drive(&mut self, machine: &mut Machine) -> Exit {
        let open = self.open.last_mut().expect("a machine runs in a frame");
        if let Some(program) = open.pending.take() {
            let (fuel, arguments) = (machine.fuel(), machine.register(Reg::A0));
            machine.set_fuel(FREE_FUEL);
            // If it fails, running gives the same trap.
            let _ = machine.start(program, self.memory_limit);
            machine.set_fuel(fuel);
            machine.set_register(Reg::A0, arguments);
        }
        loop {
            let fuel = machine.fuel();
            let loan = if open.unfinished.is_empty() {
                0
            } else {
                self.free_fuel
            };
            machine.set_fuel(fuel + loan);
            let exit = machine.run();
            self.free_fuel -= loan.min(fuel + loan - machine.fuel());
            machine.set_fuel(machine.fuel().min(fuel));
            if exit != Exit::Syscall || !open.prints {
                return exit;
            }
            match (machine.register(Reg::T0), open.unfinished.last_mut()) {
                (BEGIN, _) => open.unfinished.push((machine.fuel(), Vec::new())),
                (TEXT, Some((_, text))) => {
                    let (address, len) = (machine.register(Reg::A0), machine.register(Reg::A1));
                    let piece = machine.memory_from(address);
                    let piece = piece.get(..len as usize).unwrap_or_default();
                    text.extend(piece.iter().take(MOST_BYTES.saturating_sub(self.bytes)));
                    self.bytes += piece.len();
                }
                (END, Some((fuel, text))) => {
                    let refund = fuel.saturating_sub(machine.fuel()).min(self.free_fuel);
                    self.free_fuel -= refund;
                    machine.set_fuel(machine.fuel() + refund);
                    let line = located(self.contracts, &String::from_utf8_lossy(text));
                    self.lines.extend((!line.is_empty()).then_some(line));
                    open.unfinished.pop();
                }
                _ => return exit,
            }
        }
    }
}

/// A print starts with `[file:line]`. Its later lines are indented, so that none poses as ours.
fn located(contracts: &Contracts, line: &str) -> String {
    let parts = line.strip_prefix('[').and_then(|line| line.split_once(':'));
    let line = parts.map_or(line.to_owned(), |(file, rest)| {
        format!("[{}:{rest}", contracts.real_path(file))
    });
    harmless(&line).replace('\n', "\n    ")
}

fn program(printing: &[u8], is_creation: bool) -> Option<Arc<Program>> {
    let creation = CreationCode::parse(printing).ok()?;
    let program = if is_creation {
        Program::constructor(&creation)
    } else {
        Program::new(&creation.image)
    };
    program.ok().map(Arc::new)
}

impl Inspector<Context<'_>> for Printer<'_> {
    fn frame_start(
        &mut self,
        context: &mut Context<'_>,
        input: &mut FrameInput,
    ) -> Option<FrameResult> {
        let entry = Entry::new(self.contracts, context, input);
        let pending = entry.contract.as_ref().and_then(|contract| {
            let known = self
                .programs
                .entry((Arc::as_ptr(contract), entry.is_creation()));
            let load = || program(contract.printing.as_ref()?, entry.is_creation());
            known.or_insert_with(load).clone()
        });
        self.open.push(Open {
            prints: pending.is_some(),
            pending,
            unfinished: Vec::new(),
        });
        None
    }

    fn frame_end(&mut self, _: &mut Context<'_>, _: &FrameInput, _: &mut FrameResult) {
        self.open.pop();
    }
}
