//! Runs one contract's frames an instruction at a time, and decides when to stop.

use std::ops::Range;
use std::sync::Arc;

use eth_riscv_vm::{Exit, Machine, Reg, Trap};
use gdbstub::common::Signal;
use gdbstub::target::ext::breakpoints::WatchKind;
use r55::Syscall;
use r55::revm::{Inspector, handler::FrameResult, interpreter::FrameInput};
use r55_debug::{Context, Contract, Contracts, Entry};

use super::connection::{Connection, StopReason};
use super::rehearsal::FatalSyscalls;

const INSTRUCTIONS_BETWEEN_POLLS: u64 = 10_000;

#[derive(Default)]
struct Frame {
    /// The bytes that were watched when it made its latest syscall.
    watched: Vec<(Range<u64>, Vec<u8>)>,
    is_panicking: bool,
    /// Whether its next instruction has been tried, and has waited for a part.
    is_retrying: bool,
}

pub(super) struct Debugger<'a> {
    pub(super) connection: Connection,
    contracts: &'a Contracts,
    contract: &'a Arc<Contract>,
    /// A function that never returns keeps no return address, so GDB can trace a panic only from here.
    panic_entries: Vec<u64>,
    /// The open ones. `None` is another contract's.
    frames: Vec<Option<Frame>>,
    /// The depth of the frame that GDB saw last, if it has seen one.
    seen_depth: Option<usize>,
    instructions: u64,
    fatal_syscalls: FatalSyscalls,
    runs: u64,
}

impl<'a> Debugger<'a> {
    pub(super) fn new(
        connection: Connection,
        contracts: &'a Contracts,
        contract: &'a Arc<Contract>,
        fatal_syscalls: FatalSyscalls,
    ) -> Self {
        Self {
            connection,
            contracts,
            contract,
            panic_entries: contract.panic_entries(),
            frames: Vec::new(),
            seen_depth: None,
            instructions: 0,
            fatal_syscalls,
            runs: 0,
        }
    }

    pub(super) fn drive(&mut self, machine: &mut Machine) -> Exit {
        self.runs += 1;
        let slot = self.frames.last_mut().filter(|_| self.connection.is_open());
        let Some(mut frame) = slot.and_then(Option::take) else {
            return machine.run();
        };
        let mut watched = frame.watched.iter();
        let changed = watched.find(|(range, old)| !bytes(machine, range).starts_with(old));
        let mut written = changed.map(|(range, _)| watch(WatchKind::Write, range.start));
        let exit = loop {
            let is_new = !std::mem::take(&mut frame.is_retrying);
            let reason = written
                .take()
                .or_else(|| self.reason_to_stop(machine).filter(|_| is_new));
            let panics = !frame.is_panicking && self.panic_entries.contains(&machine.next_pc());
            frame.is_panicking |= panics;
            let reason = panics
                .then_some(StopReason::Signal(Signal::SIGABRT))
                .or(reason);
            self.instructions += 1;
            let polls = self.instructions.is_multiple_of(INSTRUCTIONS_BETWEEN_POLLS);
            if self.seen_depth.is_none()
                || reason.is_some()
                || polls && self.connection.is_interrupted()
            {
                self.pause(machine, machine.next_pc(), reason);
            }
            // GDB expects a watchpoint before its instruction, and steps over that by itself.
            if let Some(reason) = self.watchpoint_ahead(machine) {
                self.pause(machine, machine.next_pc(), Some(reason));
            }
            if let Some(exit) = machine.step_instruction() {
                break exit;
            }
        };
        frame.is_retrying = exit == Exit::NeedsPart;
        let fatal = self.fatal_syscalls.get(&self.runs).copied();
        if let Some(signal) = signal(machine, exit)
            .or(fatal)
            .filter(|&it| it != Signal::SIGABRT || !frame.is_panicking)
        {
            self.pause(machine, machine.pc(), Some(StopReason::Signal(signal)));
        }
        let watchpoints = self.connection.debuggee.watchpoints.iter();
        let writes = watchpoints.filter(|(_, kind)| *kind != WatchKind::Read);
        frame.watched = writes
            .map(|(it, _)| (it.clone(), bytes(machine, it)))
            .collect();
        let depth = self.frames.len();
        self.frames[depth - 1] = Some(frame);
        exit
    }

    fn pause(&mut self, machine: &mut Machine, pc: u64, reason: Option<StopReason>) {
        self.seen_depth = Some(self.frames.len());
        self.connection.pause(machine, pc, reason);
    }

    fn reason_to_stop(&self, machine: &Machine) -> Option<StopReason> {
        let debuggee = &self.connection.debuggee;
        // A step over a call stays in its frame, even if the callee calls back.
        if debuggee.is_stepping && Some(self.frames.len()) <= self.seen_depth {
            return Some(StopReason::DoneStep);
        }
        let is_hit = debuggee.breakpoints.contains(&machine.next_pc());
        is_hit.then_some(StopReason::SwBreak(()))
    }

    fn watchpoint_ahead(&self, machine: &Machine) -> Option<StopReason> {
        let mut watchpoints = self.connection.debuggee.watchpoints.iter();
        watchpoints.find_map(|(range, kind)| {
            let access = machine.access_ahead()?;
            let first = range.start.max(access.addresses.start);
            let is_watched = match kind {
                WatchKind::Read => access.reads,
                WatchKind::Write => access.writes,
                WatchKind::ReadWrite => true,
            };
            (is_watched && first < range.end.min(access.addresses.end)).then(|| watch(*kind, first))
        })
    }
}

fn watch(kind: WatchKind, addr: u64) -> StopReason {
    StopReason::Watch {
        tid: (),
        kind,
        addr,
    }
}

fn bytes(machine: &mut Machine, range: &Range<u64>) -> Vec<u8> {
    let memory = machine.memory_from(range.start).iter();
    memory.zip(range.clone()).map(|(&byte, _)| byte).collect()
}

/// GDB gets to look at a frame that is about to fail.
fn signal(machine: &Machine, exit: Exit) -> Option<Signal> {
    Some(match exit {
        Exit::Syscall if machine.register(Reg::T0) == Syscall::Revert as u64 => Signal::SIGABRT,
        Exit::Syscall | Exit::NeedsPart => return None,
        Exit::Trap(Trap::OutOfFuel) => Signal::SIGXCPU,
        Exit::Trap(Trap::IllegalInstruction | Trap::Breakpoint) => Signal::SIGILL,
        Exit::Trap(_) => Signal::SIGSEGV,
    })
}

impl Inspector<Context<'_>> for Debugger<'_> {
    fn frame_start(
        &mut self,
        context: &mut Context<'_>,
        input: &mut FrameInput,
    ) -> Option<FrameResult> {
        let contract = Entry::new(self.contracts, context, input).contract;
        let is_debugged = contract.is_some_and(|it| it.creation == self.contract.creation);
        self.frames.push(is_debugged.then(Frame::default));
        None
    }

    fn frame_end(&mut self, _: &mut Context<'_>, _: &FrameInput, _: &mut FrameResult) {
        self.frames.pop();
    }
}
