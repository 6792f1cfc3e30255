//! Runs each contract's printing build in place of its deployed one, and gathers the prints.

use std::collections::HashMap;
use std::sync::Arc;

use eth_riscv_syscalls::debug_print::{BEGIN, END, TEXT};
use eth_riscv_vm::{Exit, Machine, Reg};
use r55::Syscall;
use r55::revm::Inspector;
use r55::revm::handler::FrameResult;
use r55::revm::interpreter::FrameInput;

use crate::stand_in::StandIn;
use crate::text::harmless;
use crate::{Context, Contract, Contracts, Entry};

/// The fuel that all of a transaction's prints may use for free, which is about 16 million gas.
const FREE_FUEL: u64 = 1 << 28;
const MOST_BYTES: usize = 1 << 20;

pub(crate) struct Printer<'a> {
    contracts: &'a Contracts,
    memory_limit: u64,
    /// By contract, and by whether it is for the constructor.
    programs: HashMap<(*const Contract, bool), Option<StandIn>>,
    open: Vec<Open>,
    free_fuel: u64,
    lines: Vec<String>,
    bytes: usize,
    is_cut_short: bool,
}

struct Open {
    /// The printing build, until the frame's machine has started on it.
    pending: Option<StandIn>,
    prints: bool,
    /// Those under way. An argument may print too.
    unfinished: Vec<Print>,
}

/// It runs on a loan, while the frame's own fuel is set aside.
struct Print {
    own_fuel: u64,
    loan: u64,
    text: Vec<u8>,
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
            is_cut_short: false,
        }
    }

    pub(crate) fn finish(mut self) -> Vec<String> {
        if self.bytes > MOST_BYTES || self.is_cut_short {
            self.lines
                .push("… the rest is missing: a print failed, or there were too many".into());
        }
        self.lines
    }

    pub(crate) fn drive(&mut self, machine: &mut Machine) -> Exit {
        let open = self.open.last_mut().expect("a machine runs in a frame");
        if let Some(program) = open.pending.take() {
            program.take_over(machine, self.memory_limit);
        }
        loop {
            let exit = machine.run();
            if exit != Exit::Syscall || !open.prints {
                return exit;
            }
            match (machine.register(Reg::T0), open.unfinished.last_mut()) {
                (BEGIN, _) => {
                    open.unfinished.push(Print {
                        own_fuel: machine.fuel(),
                        loan: self.free_fuel,
                        text: Vec::new(),
                    });
                    machine.set_fuel(self.free_fuel);
                }
                (TEXT, Some(print)) => {
                    let (address, len) = (machine.register(Reg::A0), machine.register(Reg::A1));
                    let piece = machine.memory_from(address);
                    let piece = piece.get(..len as usize).unwrap_or_default();
                    let room = MOST_BYTES.saturating_sub(self.bytes);
                    print.text.extend(piece.iter().take(room));
                    self.bytes += piece.len();
                }
                (END, Some(print)) => {
                    let used = print.loan.saturating_sub(machine.fuel());
                    self.free_fuel = self.free_fuel.saturating_sub(used);
                    machine.set_fuel(print.own_fuel);
                    let line = located(self.contracts, &String::from_utf8_lossy(&print.text));
                    self.lines.extend((!line.is_empty()).then_some(line));
                    open.unfinished.pop();
                }
                (number, Some(_)) if ends_frame(number) => {
                    machine.set_fuel(open.unfinished[0].own_fuel);
                    return exit;
                }
                _ => return exit,
            }
        }
    }
}

fn ends_frame(number: u64) -> bool {
    use Syscall::{Deploy, Return, Revert, SelfDestruct, Stop};
    matches!(
        Syscall::from_number(number),
        Some(Deploy | Return | Revert | SelfDestruct | Stop)
    )
}

/// A print starts with `[file:line]`. Its later lines are indented, so that none poses as ours.
fn located(contracts: &Contracts, line: &str) -> String {
    let parts = line.strip_prefix('[').and_then(|line| line.split_once(':'));
    let line = parts.map_or(line.to_owned(), |(file, rest)| {
        format!("[{}:{rest}", contracts.real_path(file))
    });
    harmless(&line).replace('\n', "\n    ")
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
            let load = || StandIn::new(contract.printing.as_ref()?, entry.is_creation());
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
        // A print that fails has spent what it was lent.
        if self
            .open
            .pop()
            .is_some_and(|open| !open.unfinished.is_empty())
        {
            (self.is_cut_short, self.free_fuel) = (true, 0);
        }
    }
}
