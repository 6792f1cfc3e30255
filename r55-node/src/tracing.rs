//! Runs a transaction under one of geth's tracers.

use alloy_rpc_types_trace::geth::{
    GethDebugBuiltInTracerType as BuiltIn, GethDebugTracerType, GethDebugTracingOptions, GethTrace,
};
use revm::{
    InspectEvm, Inspector,
    context::{TxEnv, result::ResultAndState},
    handler::FrameResult,
    interpreter::{
        FrameInput, InstructionResult, Interpreter, interpreter_types::LoopControl as _,
    },
};
use revm_inspectors::tracing::{DebugInspector, DebugInspectorError, TransactionContext};

use crate::{chain::Evm, limits, refusal::Refusal};

/// About what a step or a call takes in a trace, without its data.
const ENTRY_BYTES: usize = 256;

/// Traces transactions, which share one limit on size.
pub(crate) struct Tracer {
    options: GethDebugTracingOptions,
    bytes: usize,
}

impl Tracer {
    pub(crate) fn new(options: GethDebugTracingOptions) -> Result<Self, Refusal> {
        Budget::for_tracer(&options)?;
        Ok(Self { options, bytes: 0 })
    }

    pub(crate) fn trace(
        &mut self,
        evm: Evm<'_>,
        transaction: TxEnv,
        place: Option<TransactionContext>,
    ) -> Result<(GethTrace, ResultAndState), Refusal> {
        let budget = Budget {
            bytes: self.bytes,
            ..Budget::for_tracer(&self.options)?
        };
        let tracer = DebugInspector::new(self.options.clone()).map_err(Refusal::invalid)?;
        let mut evm = evm.with_inspector((tracer, budget));
        let outcome = evm.inspect_tx(transaction.clone())?;
        let (block, mut state) = (
            evm.context().block.clone(),
            evm.context().journaled_state.database.0,
        );
        let (tracer, budget) = evm.inspector_mut();
        self.bytes = budget.bytes;
        Refusal::unless_within(self.bytes, limits::TRACE_BYTES, "bytes in a trace")?;
        match tracer.get_result(place, &transaction, &block, &outcome, &mut state) {
            Ok(trace) => Ok((trace, outcome)),
            Err(DebugInspectorError::Database(unreadable)) => Err(unreadable.into()),
            Err(other) => Err(Refusal::invalid(other)),
        }
    }
}

/// Counts what a tracer keeps, and ends the transaction once that is too much.
#[derive(Default)]
struct Budget {
    bytes: usize,
    calls: bool,
    steps_left: u64,
    stack: bool,
    memory: bool,
    return_data: bool,
}

impl Budget {
    fn for_tracer(options: &GethDebugTracingOptions) -> Result<Self, Refusal> {
        use BuiltIn::{CallTracer, FlatCallTracer, FourByteTracer, NoopTracer, PreStateTracer};
        let config = &options.config;
        match options.tracer.as_ref().filter(|it| !it.as_str().is_empty()) {
            None => Ok(Self {
                bytes: 0,
                calls: true,
                steps_left: config.limit.filter(|&it| it > 0).unwrap_or(u64::MAX),
                stack: config.is_stack_enabled(),
                memory: config.is_memory_enabled(),
                return_data: config.is_return_data_enabled(),
            }),
            Some(GethDebugTracerType::BuiltInTracer(
                CallTracer | FlatCallTracer | PreStateTracer,
            )) => Ok(Self {
                calls: true,
                ..Self::default()
            }),
            Some(GethDebugTracerType::BuiltInTracer(FourByteTracer | NoopTracer)) => {
                Ok(Self::default())
            }
            Some(_) => Err(Refusal::invalid(
                "unsupported tracer: use callTracer, prestateTracer, flatCallTracer, 4byteTracer, \
                 noopTracer, or none for a list of steps",
            )),
        }
    }

    fn is_spent(&self) -> bool {
        self.bytes > limits::TRACE_BYTES
    }

    fn add(&mut self, is_kept: bool, bytes: usize) {
        self.bytes += if is_kept { bytes } else { 0 };
    }
}

impl<C> Inspector<C> for Budget {
    fn step(&mut self, interpreter: &mut Interpreter, _: &mut C) {
        if let Some(left) = self.steps_left.checked_sub(1) {
            self.steps_left = left;
            self.bytes += ENTRY_BYTES;
            self.add(self.stack, 32 * interpreter.stack.len());
            self.add(self.memory, interpreter.memory.len());
            self.add(self.return_data, interpreter.return_data.0.len());
        }
        if self.is_spent() && interpreter.bytecode.is_not_end() {
            interpreter.halt(InstructionResult::OutOfGas);
        }
    }

    fn frame_start(&mut self, _: &mut C, input: &mut FrameInput) -> Option<FrameResult> {
        let len = match input {
            FrameInput::Call(call) => call.input.len(),
            FrameInput::Create(create) => create.init_code().len(),
            FrameInput::Empty => 0,
        };
        self.add(self.calls, ENTRY_BYTES + len);
        None
    }

    fn frame_end(&mut self, _: &mut C, _: &FrameInput, result: &mut FrameResult) {
        self.add(self.calls, result.interpreter_result().output.len());
    }
}
