//! The inspector that makes a [`Trace`].

use std::sync::Arc;

use alloy_sol_types::{Panic, SolError};
use eth_riscv_vm::{Exit, Machine, Reg};
use r55::revm::Inspector;
use r55::revm::handler::FrameResult;
use r55::revm::interpreter::{FrameInput, InstructionResult};
use r55::revm::primitives::{Address, Log, U256};
use r55::{Fault, Syscall};

use crate::backtrace::{describe, is_out_of_gas, is_panic};
use crate::call_stack::{CallStack, Place};
use crate::latest_call::{Callee, LatestCall, is_typed_call};
use crate::stand_in::StandIn;
use crate::symbols::SymbolCache;
use crate::trace::{Call, Line};
use crate::whole_message::{Abridged, text_of};
use crate::{Backtrace, Context, Contract, Contracts, Decoded, Entry, Outcome, Trace};

/// Calls can pass megabytes for little gas. Past this, a trace has their names and no data.
const MOST_DATA_BYTES: usize = 16 << 20;
const MOST_BACKTRACES: usize = 8;
/// Of the functions that a call is made in. A frame can make very many, from very deep.
const MOST_NOTED_PLACES: usize = 64;

pub(crate) struct Recorder<'a> {
    contracts: &'a Contracts,
    symbols: SymbolCache,
    trace: Trace,
    open: Vec<Open>,
    data_bytes: usize,
    /// The frames that halted, to be matched with their faults.
    halts: Vec<Halt>,
    failures: Vec<Failure>,
}

struct Open {
    call: usize,
    entry: Entry,
    /// Once a machine has run for it.
    stack: Option<CallStack>,
    latest_call: Option<LatestCall>,
    /// The account whose size of code the syscall under way asks for.
    probed: Option<Address>,
}

impl Open {
    fn places_of_call(&self) -> Vec<Place> {
        let places = self.stack.iter().flat_map(CallStack::places);
        places.take(MOST_NOTED_PLACES).collect()
    }
}

struct Halt {
    call: usize,
    has_run: bool,
}

struct Failure {
    call: usize,
    is_creation: bool,
    contract: Option<Arc<Contract>>,
    places: Vec<Place>,
    help: Option<&'static str>,
}

impl Failure {
    fn abridged(&self, outcome: &Outcome, backtrace: usize) -> Option<Abridged> {
        let Outcome::Reverted { data, .. } = outcome else {
            return None;
        };
        let unabridged = self.contract.as_ref()?.unabridged.as_ref()?;
        Some(Abridged {
            backtrace,
            call: self.call,
            text: text_of(data)?,
            program: StandIn::new(unabridged, self.is_creation)?,
        })
    }
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(contracts: &'a Contracts) -> Self {
        Self {
            contracts,
            symbols: SymbolCache::default(),
            trace: Trace::default(),
            open: Vec::new(),
            data_bytes: 0,
            halts: Vec::new(),
            failures: Vec::new(),
        }
    }

    pub(crate) fn drive(&mut self, machine: &mut Machine) -> Exit {
        let open = self.open.last_mut().expect("a machine runs in a frame");
        if let Some(address) = open.probed.take()
            && machine.register(Reg::A0) == 0
            && let Some(symbols) =
                (open.entry.contract.as_ref()).and_then(|it| self.symbols.get(it))
        {
            let (places, callee) = (open.places_of_call(), Callee::Absent(address));
            if is_typed_call(&places, &symbols) {
                open.latest_call = Some(LatestCall { places, callee });
            }
        }
        let stack = open.stack.get_or_insert_default();
        let exit = loop {
            if let Some(exit) = stack.step(machine) {
                break exit;
            }
        };
        let syscall = Syscall::from_number(machine.register(Reg::T0));
        if let (Exit::Syscall, Some(Syscall::ExtCodeSize)) = (exit, syscall) {
            let address = machine.memory_from(machine.register(Reg::A0)).first_chunk();
            open.probed = address.copied().map(Address::new);
        }
        exit
    }

    /// The trace, and the frames whose panics may have more to say.
    pub(crate) fn finish(mut self, faults: &[Fault]) -> (Trace, Vec<Abridged>) {
        let mut faults = faults.iter().peekable();
        let mut reasons = vec![None; self.trace.calls.len()];
        for halt in &self.halts {
            let call = &mut self.trace.calls[halt.call];
            let is_its =
                |fault: &&Fault| fault.depth == call.depth && (fault.pc.is_none() || halt.has_run);
            if let Some(Fault { reason, .. }) = faults.next_if(is_its) {
                reasons[halt.call] = Some(reason);
                let reason = describe(reason);
                call.outcome = Outcome::Halted { reason };
            }
        }
        let mut abridged = Vec::new();
        for failure in self.failures {
            let call = &self.trace.calls[failure.call];
            abridged.extend(failure.abridged(&call.outcome, self.trace.backtraces.len()));
            let symbols = failure.contract.and_then(|it| self.symbols.get(&it));
            let mut backtrace = Backtrace::new(
                call,
                reasons[failure.call],
                &failure.places,
                symbols.as_deref(),
                self.contracts,
            );
            backtrace.help = failure.help.or(backtrace.help);
            self.trace.backtraces.push(backtrace);
        }
        (self.trace, abridged)
    }

    /// The transaction's own data is always kept.
    fn keeps(&mut self, bytes: usize) -> bool {
        let fits = self.open.is_empty() || self.data_bytes + bytes <= MOST_DATA_BYTES;
        self.data_bytes += if fits { bytes } else { 0 };
        fits
    }

    fn outcome(&mut self, entry: &Entry, result: &FrameResult) -> Outcome {
        let (status, output) = (
            result.instruction_result(),
            &result.interpreter_result().output,
        );
        let kept = if self.keeps(output.len()) {
            output.len()
        } else {
            4.min(output.len())
        };
        let output = output[..kept].to_vec();
        match status {
            _ if status.is_ok() && entry.is_creation() => Outcome::returned(None, &[]),
            _ if status.is_ok() => Outcome::returned(entry.function(self.contracts), &output),
            InstructionResult::Revert => {
                (self.contracts).reverted(entry.contract.as_deref(), output.into())
            }
            _ if is_out_of_gas(status) => Outcome::Halted {
                reason: "out of gas".into(),
            },
            _ => Outcome::Halted {
                reason: format!("{status:?}"),
            },
        }
    }

    /// If the frame has passed up its latest call's failure, moves the blame to that call.
    fn blame(&mut self, latest: LatestCall, failure: &mut Failure) {
        let calls = &mut self.trace.calls;
        if let Some(symbols) = failure
            .contract
            .as_ref()
            .and_then(|it| self.symbols.get(it))
            && latest.explains(&failure.places, calls, &symbols)
        {
            (calls[failure.call].cause, failure.help) = latest.cause(calls).unzip();
            failure.places = latest.places;
        }
    }

    /// An error that a method returns has its name to show, and is raised far from its cause.
    fn deserves_backtrace(&mut self, entry: &Entry, outcome: &Outcome, places: &[Place]) -> bool {
        match outcome {
            Outcome::Returned { .. } => false,
            Outcome::Halted { .. } => true,
            Outcome::Reverted { data, .. } => {
                let symbols = entry.contract.as_ref().and_then(|it| self.symbols.get(it));
                match symbols {
                    Some(symbols) => data.is_empty() || is_panic(places, &symbols),
                    None => entry.contract.is_some() && data.starts_with(&Panic::SELECTOR),
                }
            }
        }
    }
}

impl Inspector<Context<'_>> for Recorder<'_> {
    fn frame_start(
        &mut self,
        context: &mut Context<'_>,
        input: &mut FrameInput,
    ) -> Option<FrameResult> {
        let entry = Entry::new(self.contracts, context, input);
        let function = if self.keeps(entry.input_len()) {
            entry.decode(self.contracts)
        } else {
            Decoded::raw(entry.function_name(self.contracts), &[])
        };
        let call = self.trace.calls.len();
        self.trace.calls.push(Call {
            depth: self.open.len(),
            kind: entry.kind,
            vm: entry.vm,
            address: entry.address,
            contract: entry.name().map(str::to_owned),
            function,
            value: entry.value,
            gas_used: 0,
            outcome: Outcome::returned(None, &[]),
            cause: None,
            events: Vec::new(),
        });
        self.trace.lines.push(Line::Start(call));
        if let Some(caller) = self.open.last_mut() {
            let (places, callee) = (caller.places_of_call(), Callee::Called(call));
            caller.latest_call = Some(LatestCall { places, callee });
        }
        self.open.push(Open {
            call,
            entry,
            stack: None,
            latest_call: None,
            probed: None,
        });
        None
    }

    fn frame_end(&mut self, _: &mut Context<'_>, _: &FrameInput, result: &mut FrameResult) {
        let Some(Open {
            call,
            entry,
            stack,
            latest_call,
            ..
        }) = self.open.pop()
        else {
            return;
        };
        let outcome = self.outcome(&entry, result);
        if result.instruction_result().is_halt() && (entry.vm == "R55" || entry.is_creation()) {
            let has_run = stack.is_some();
            self.halts.push(Halt { call, has_run });
        }
        let places = stack
            .filter(|_| !result.instruction_result().is_ok())
            .map(|it| Vec::from_iter(it.places()));
        if let Some(places) = places.filter(|it| self.deserves_backtrace(&entry, &outcome, it)) {
            // The first and the last are the likeliest to have decided the transaction.
            if self.failures.len() == MOST_BACKTRACES {
                self.failures.remove(1);
            }
            let contract = entry.contract.clone();
            let mut failure = Failure {
                call,
                is_creation: entry.is_creation(),
                contract,
                places,
                help: None,
            };
            let has_no_data = matches!(&outcome, Outcome::Reverted { data, .. } if data.is_empty());
            if let Some(latest) = latest_call.filter(|_| has_no_data) {
                self.blame(latest, &mut failure);
            }
            self.failures.push(failure);
        }
        self.trace.lines.push(Line::End(call));
        let call = &mut self.trace.calls[call];
        if let FrameResult::Create(created) = result {
            call.address = created.address.filter(|_| created.result.is_ok());
        }
        (call.outcome, call.gas_used) = (outcome, entry.gas_used(result));
    }

    fn log(&mut self, _: &mut Context<'_>, log: Log) {
        if let Some(Open { call, entry, .. }) = self.open.last() {
            let events = &mut self.trace.calls[*call].events;
            self.trace.lines.push(Line::Event(*call, events.len()));
            events.push(self.contracts.event(entry.contract.as_deref(), &log.data));
        }
    }

    fn selfdestruct(&mut self, _: Address, heir: Address, wei: U256) {
        let line = self
            .open
            .last()
            .map(|open| Line::SelfDestruct(open.call, heir, wei));
        self.trace.lines.extend(line);
    }
}
