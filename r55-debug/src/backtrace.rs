//! Where in its source a RISC-V frame failed, and what to do about it.

use std::fmt;

use alloy_sol_types::{Panic, PanicKind, SolError};
use r55::revm::interpreter::InstructionResult;
use r55::{FaultReason, Trap};
use serde::Serialize;

use crate::call_stack::Place;
use crate::symbols::{SourceFrame, Symbols};
use crate::text::abridged;
use crate::trace::Call;
use crate::{Contract, Contracts, Outcome};

const MOST_SHOWN_FRAMES: usize = 40;

/// How the functions that only carry out a panic are named.
const PANICKING: [&str; 7] = [
    "r55_panic_",
    "core::panicking::",
    "core::option::unwrap_failed",
    "core::result::unwrap_failed",
    "eth_riscv_runtime::error::Panic::",
    "eth_riscv_runtime::guest::panic::",
    "__rustc::rust_begin_unwind",
];

const RAISE_GAS: &str = "raise the gas limit of the transaction or of this call, or see where the \
                         gas goes with `r55 run --profile`";
const SHRINK_STACK: &str = "the stack is 1 MiB at most; turn recursion into a loop, and keep \
                            large values in a `Box` or a `Vec`";
const SHRINK_MEMORY: &str = "a call may have 16 MiB by default, one allocation 12 MiB, and all \
                             open calls 64 MiB; allocate less at a time, and check lengths that \
                             come from outside";
const NOT_PAYABLE: &str = "the call had a value, and the function is not `#[payable]`";
const MALFORMED: &str = "no function has this selector, or the arguments do not fit its types";

/// Why a RISC-V frame failed, and the functions that it was in.
#[derive(Clone, Debug, Serialize)]
pub struct Backtrace {
    /// The contract and the function that was called.
    pub(crate) call: String,
    pub(crate) reason: String,
    /// The whole message of a panic, if the deployed code leaves out a part.
    pub(crate) message: Option<String>,
    /// Innermost first.
    pub(crate) frames: Vec<SourceFrame>,
    pub(crate) help: Option<&'static str>,
    /// Whether an artifact has the frame's code.
    #[serde(skip)]
    pub is_of_known_contract: bool,
}

impl Backtrace {
    pub(crate) fn new(
        call: &Call,
        fault: Option<&FaultReason>,
        places: &[Place],
        symbols: Option<&Symbols>,
        contracts: &Contracts,
    ) -> Self {
        let mut frames = Vec::new();
        for place in places {
            match symbols {
                Some(symbols) => frames.extend(locate(symbols, place)),
                None => frames.push(SourceFrame::bare(format!("{:#x}", place.pc))),
            }
        }
        // A halt while panicking, such as for want of gas, keeps these frames.
        if fault.is_none() {
            let last = frames.iter().rposition(|it| is_panicking(&it.function));
            frames.drain(..last.map_or(0, |last| last + 1));
        }
        let method = frames.iter().rposition(|frame| !frame.is_dispatch());
        frames.truncate(method.map_or(1, |method| method + 1));
        let refusal = refusal(&frames).filter(|_| fault.is_none());
        // The SDK's own frames below the contract's outermost are the same in every call.
        let is_own = |it: &SourceFrame| !it.is_sdk() && !it.is_standard() && !it.is_dispatch();
        if let Some(outermost) = frames.iter().rposition(is_own) {
            frames.truncate(outermost + 1);
        }
        // The reason says what the SDK found wrong. The line that asked it is what is news.
        if fault.is_none() {
            let asker = frames
                .iter()
                .position(|it| !it.is_sdk() && !it.is_standard());
            let is_library = |it: &&SourceFrame| it.is_in_sdk() || it.is_standard();
            let above = frames[..asker.unwrap_or(0)].iter().take_while(is_library);
            frames.drain(..above.count());
        }
        for frame in &mut frames {
            frame.file = frame.file.as_ref().map(|file| contracts.real_path(file));
        }
        let no_symbols = "for names and lines, keep the contract's ELF file beside its artifact";
        let contract = call.contract.as_deref().unwrap_or("unknown");
        Self {
            call: format!("{contract}.{}", call.function.name),
            reason: call.ending(),
            message: None,
            help: help(&call.outcome, fault)
                .or(refusal)
                .or(symbols.is_none().then_some(no_symbols)),
            frames,
            is_of_known_contract: call.contract.is_some(),
        }
    }
}

/// Whether a frame that reverted at these places did so by a panic.
pub(crate) fn is_panic(places: &[Place], symbols: &Symbols) -> bool {
    let addresses = places.iter().flat_map(|place| [place.entry, place.pc]);
    (addresses.filter_map(|address| symbols.function(address))).any(is_panicking)
}

impl Contract {
    /// Whether its ELF file is there, and is that of its code.
    pub fn has_symbols(&self) -> bool {
        Symbols::of(self).is_some()
    }

    /// The addresses at which a panic can begin.
    pub fn panic_entries(&self) -> Vec<u64> {
        let symbols = Symbols::of(self);
        let entries = symbols.iter().flat_map(Symbols::entries);
        let panics = entries.filter(|(_, function)| is_panicking(function));
        panics.map(|(address, _)| address).collect()
    }
}

fn is_panicking(function: &str) -> bool {
    PANICKING.iter().any(|prefix| function.starts_with(prefix))
}

/// Checks that fail alike share their call, which then has no line. The branch to it has one.
fn locate(symbols: &Symbols, place: &Place) -> Vec<SourceFrame> {
    let has_lines = |frames: &[SourceFrame]| frames.iter().all(|frame| frame.line.is_some());
    let frames = symbols.frames(place.pc);
    if has_lines(&frames) || symbols.function(place.branch) != symbols.function(place.pc) {
        return frames;
    }
    Some(symbols.frames(place.branch))
        .filter(|frames| has_lines(frames))
        .unwrap_or(frames)
}

/// A halt in words, where [`FaultReason`]'s own are revm's.
pub(crate) fn describe(fault: &FaultReason) -> String {
    match fault {
        FaultReason::Syscall(syscall, result) if is_out_of_gas(*result) => {
            format!("out of gas, in the syscall {syscall:?}")
        }
        other => other.to_string(),
    }
}

/// Whether a frame halted for want of gas, and not at the memory limit.
pub fn is_out_of_gas(result: InstructionResult) -> bool {
    use InstructionResult::*;
    matches!(
        result,
        OutOfGas | MemoryOOG | PrecompileOOG | InvalidOperandOOG | ReentrancySentryOOG
    )
}

fn help(outcome: &Outcome, fault: Option<&FaultReason>) -> Option<&'static str> {
    match (outcome, fault) {
        (_, Some(FaultReason::Trap(Trap::OutOfFuel))) => Some(RAISE_GAS),
        (_, Some(FaultReason::Syscall(_, result))) if is_out_of_gas(*result) => Some(RAISE_GAS),
        (_, Some(FaultReason::Trap(Trap::StackOverflow))) => Some(SHRINK_STACK),
        (_, Some(FaultReason::Trap(Trap::OutOfMemory))) => Some(SHRINK_MEMORY),
        (Outcome::Reverted { data, .. }, _) => {
            let kind = Panic::abi_decode(data).ok()?.kind();
            (kind == Some(PanicKind::ResourceError)).then_some(SHRINK_MEMORY)
        }
        _ => None,
    }
}

/// The SDK refuses a call with no data, as Solidity does, before any of the contract's code runs.
fn refusal(frames: &[SourceFrame]) -> Option<&'static str> {
    let is_in = |name| frames.iter().any(|frame| frame.function.ends_with(name));
    if !frames.iter().all(|it| it.is_sdk() || it.is_standard()) {
        None
    } else if is_in("::reject_value") || is_in("::reject_value_here") {
        Some(NOT_PAYABLE)
    } else {
        (is_in("::refuse") || is_in("::reject")).then_some(MALFORMED)
    }
}

impl fmt::Display for Backtrace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.call, self.reason)?;
        if let Some(message) = &self.message {
            // Later lines are indented, so that none poses as ours.
            write!(
                f,
                "\nnote: the whole message is: {}",
                message.replace('\n', "\n    ")
            )?;
        }
        let mut number = 0;
        let frames = self.frames.chunk_by(|a, b| a == b).map(|alike| {
            let frame = &alike[0];
            let inlined = if frame.inlined { " (inlined)" } else { "" };
            let mut text = format!("{number:>4}: {}{inlined}", frame.function);
            text.extend((alike.len() > 1).then(|| format!(", {} times", alike.len())));
            text.extend(frame.file.iter().map(|file| format!("\n        at {file}")));
            text.extend(frame.line.map(|line| format!(":{line}")));
            number += alike.len();
            text
        });
        for line in abridged(frames.collect(), MOST_SHOWN_FRAMES, "frames") {
            write!(f, "\n{line}")?;
        }
        self.help.map_or(Ok(()), |help| write!(f, "\nhelp: {help}"))
    }
}
