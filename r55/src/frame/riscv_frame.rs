//! One RISC-V frame: loading its program, and running it from syscall to syscall.

use std::sync::{Arc, Weak};

use eth_riscv_vm::{CreationCode, Exit, Image, Machine, Program};
use revm::{
    handler::{EthFrame, FrameData},
    interpreter::{Interpreter, InterpreterAction},
    primitives::{Address, B256},
};

use super::{Host, meter::Meter, signature::Output};
use crate::{Config, FaultReason};

#[derive(Default)]
pub(super) struct RiscvFrame {
    pub(super) machine: Machine,
    pub(super) meter: Meter,
    /// The depth of the revm frame that this one belongs to.
    pub(super) depth: usize,
    /// The bytes of memory in the RISC-V frames that wait for this one.
    pub(super) outer_memory: u64,
    /// In a constructor, the length of the image that `Deploy` returns.
    pub(super) image_len: Option<usize>,
    /// What the latest creation made, or zero.
    pub(super) created: Address,
    /// Where the result of the child frame that this one waits for will go.
    pub(super) awaited: Option<Output>,
    /// The deployed program that ran here last, so that calling it again takes no lock.
    /// It is weak, or it would hold memory outside the cache's limit.
    recent: Option<(B256, Weak<Program>)>,
}

impl RiscvFrame {
    pub(super) fn new(machine: Machine) -> Self {
        Self {
            machine,
            ..Self::default()
        }
    }

    /// Pays for and loads the frame's code.
    pub(super) fn start(
        &mut self,
        frame: &mut EthFrame,
        outer_memory: u64,
        config: &Config,
    ) -> Result<(), FaultReason> {
        self.meter = Meter::default();
        self.depth = frame.depth;
        self.outer_memory = outer_memory;
        self.image_len = None;
        self.created = Address::ZERO;
        self.awaited = None;

        let interpreter = &mut frame.interpreter;
        self.meter.lend(&interpreter.gas, &mut self.machine);
        let program = match frame.data {
            FrameData::Call(_) => self.load_deployed(interpreter, config)?,
            FrameData::Create(_) => self.load_constructor(interpreter)?,
        };
        let unused_memory = config.max_total_memory.saturating_sub(outer_memory);
        Ok(self
            .machine
            .start(program, config.max_frame_memory.min(unused_memory))?)
    }

    fn load_deployed(
        &mut self,
        interpreter: &mut Interpreter,
        config: &Config,
    ) -> Result<Arc<Program>, FaultReason> {
        let hash = interpreter.bytecode.get_or_calculate_hash();
        let code = interpreter.bytecode.original_byte_slice();
        self.machine.charge(Image::parse(code)?.load_fuel())?;
        if let Some((recent_hash, program)) = &self.recent
            && *recent_hash == hash
            && let Some(program) = program.upgrade()
            && program.is_loaded_from(code)
        {
            return Ok(program);
        }
        let program = config
            .cache
            .get_or_load(hash.0, &interpreter.bytecode.original_bytes())?;
        self.recent = Some((hash, Arc::downgrade(&program)));
        Ok(program)
    }

    /// Creation code runs once, so it would only push better programs out of the cache.
    fn load_constructor(&mut self, interpreter: &Interpreter) -> Result<Arc<Program>, FaultReason> {
        let creation = CreationCode::parse(interpreter.bytecode.original_byte_slice())?;
        self.machine.charge(creation.load_fuel())?;
        self.image_len = Some(creation.image.encoded_len());
        Ok(Arc::new(Program::constructor(&creation)?))
    }

    /// Runs until the frame ends or needs a child. An `Err` is an exceptional halt, which takes
    /// all gas. Every other way out is a syscall, which has settled the fuel.
    pub(super) fn run(
        &mut self,
        interpreter: &mut Interpreter,
        host: &mut impl Host,
    ) -> Result<InterpreterAction, FaultReason> {
        if let Some(output) = self.awaited.take() {
            self.finish_syscall(interpreter, output, None);
        }
        loop {
            if let Exit::Trap(trap) = host.run(&mut self.machine) {
                return Err(trap.into());
            }
            if self.syscall(interpreter, host)?.is_break() {
                return Ok(interpreter.take_next_action());
            }
        }
    }
}
