//! One RISC-V frame: loading its program, and running it from syscall to syscall.

use alloc::sync::{Arc, Weak};
use alloc::vec::Vec;
use core::ops::{ControlFlow, Range};

use eth_riscv_syscalls::Syscall;
use eth_riscv_vm::{
    CreationCode, Exit, History, Image, Machine, Part, Program, ProgramCache, rules::Rules,
};
use revm::{
    handler::{EthFrame, FrameData},
    interpreter::{InstructionResult, Interpreter, InterpreterAction},
    primitives::{Address, B256, Bytes},
};

use super::recent::{CodeId, Recent, Stay};
use super::{Host, meter::Meter, signature::Output};
use crate::{FaultReason, terms::Terms};

/// Whether the machine runs on, or the interpreter now holds an action for revm.
pub(super) type Flow = Result<ControlFlow<()>, FaultReason>;

/// What `Deploy` returns of a constructor's creation data.
pub(super) struct Deployable {
    pub(super) image_len: usize,
    pub(super) immutables: Range<usize>,
}

#[derive(Default)]
pub(super) struct RiscvFrame {
    pub(super) machine: Machine,
    pub(super) meter: Meter,
    /// The depth of the revm frame that this one belongs to.
    pub(super) depth: usize,
    /// The bytes of memory that the frames which wait for this one hold of the shared limit.
    outer_memory: u64,
    /// Where the transaction remembers its contract, or else what its constructor deploys.
    pub(super) stay: Option<Stay>,
    pub(super) deployable: Option<Deployable>,
    /// The most words that it has sent out at once.
    pub(super) sent_words: usize,
    /// What the latest creation made, or zero.
    pub(super) created: Address,
    /// Where the result of the child frame that this one waits for will go.
    pub(super) awaited: Option<Output>,
    /// The deployed program that ran here last, so that calling it again takes no lock.
    /// It is weak, or it would hold memory outside the cache's limit.
    latest: Option<(B256, Weak<Program>)>,
}

impl RiscvFrame {
    pub(super) fn new(machine: Machine) -> Self {
        Self {
            machine,
            ..Self::default()
        }
    }

    /// What it and the frames that wait for it hold of the limit on all frames' memory.
    pub(super) fn limited_memory(&self) -> u64 {
        match self.machine.rules().shares_memory_limit {
            true => self.outer_memory + self.machine.memory_size(),
            false => self.outer_memory,
        }
    }

    /// Pays for and loads the frame's code.
    pub(super) fn start(
        &mut self,
        frame: &mut EthFrame,
        outer_memory: u64,
        terms: &Terms,
        recent: &mut Recent,
        host: &mut impl Host,
    ) -> Result<(), FaultReason> {
        self.meter = Meter::default();
        self.depth = frame.depth;
        self.outer_memory = outer_memory;
        (self.stay, self.deployable, self.sent_words) = (None, None, 0);
        self.created = Address::ZERO;
        self.awaited = None;

        let interpreter = &mut frame.interpreter;
        self.meter.lend(&interpreter.gas, &mut self.machine);
        let (program, history) = match frame.data {
            FrameData::Call(_) => self.load_deployed(interpreter, terms, recent)?,
            FrameData::Create(_) => self.load_constructor(interpreter, terms, host)?,
        };
        let config = &terms.config;
        let mut memory_limit = config.max_frame_memory;
        if program.rules().shares_memory_limit {
            memory_limit = memory_limit.min(config.max_total_memory.saturating_sub(outer_memory));
        }
        Ok(self.machine.start_after(history, program, memory_limit)?)
    }

    fn load_deployed(
        &mut self,
        interpreter: &mut Interpreter,
        terms: &Terms,
        recent: &mut Recent,
    ) -> Result<(Arc<Program>, History), FaultReason> {
        let hash = interpreter.bytecode.get_or_calculate_hash();
        let id = CodeId(interpreter.input.bytecode_address.unwrap_or_default(), hash);
        let image = Image::parse(interpreter.bytecode.original_byte_slice())?;
        let rules = terms.rules_to_run(image.version)?;
        self.machine.charge(rules.entry_fuel(image.code_len()))?;
        if let Some((program, history, stay)) = recent.recall(id) {
            self.stay = Some(stay);
            return Ok((program, history));
        }
        self.machine.charge(rules.lookup_fuel(image.code.len()))?;
        let program = self.look_up(hash, interpreter, rules, &terms.config.cache)?;
        let (history, stay) = recent.add(id, &program, rules.free_code_pages);
        self.stay = Some(stay);
        Ok((program, history))
    }

    fn look_up(
        &mut self,
        hash: B256,
        interpreter: &Interpreter,
        rules: &Rules,
        cache: &ProgramCache,
    ) -> Result<Arc<Program>, FaultReason> {
        if let Some((latest_hash, program)) = &self.latest
            && *latest_hash == hash
            && let Some(program) = program.upgrade()
            && program.rules().id == rules.id
            && program.is_loaded_from(interpreter.bytecode.original_byte_slice())
        {
            cache.count_hit();
            return Ok(program);
        }
        let program = cache.program(hash.0, &interpreter.bytecode.original_bytes(), rules)?;
        self.latest = Some((hash, Arc::downgrade(&program)));
        Ok(program)
    }

    fn load_constructor(
        &mut self,
        interpreter: &mut Interpreter,
        terms: &Terms,
        host: &mut impl Host,
    ) -> Result<(Arc<Program>, History), FaultReason> {
        let data = interpreter.bytecode.original_bytes();
        // A chain may have transactions that it does not validate, as a rollup's deposits are.
        if data.len() > terms.config.max_creation_size {
            let halt = InstructionResult::CreateInitCodeSizeLimit;
            return Err(FaultReason::Syscall(Syscall::Create, halt));
        }
        let creation = CreationCode::parse(&data)?;
        let rules = terms.rules_to_deploy(creation.image.version)?;
        self.machine.charge(creation.load_fuel_under(rules))?;
        let parts = creation.image.parts.iter();
        let parts = parts.map(|part| self.load_part(&part, interpreter, host));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        self.deployable = Some(Deployable {
            image_len: creation.image.encoded_len(),
            immutables: creation.image.immutables(),
        });
        let program = terms.config.cache.constructor(&creation, &parts, rules)?;
        Ok((program, History::with_free_pages(rules.free_code_pages)))
    }

    fn load_part(
        &mut self,
        part: &Part,
        interpreter: &mut Interpreter,
        host: &mut impl Host,
    ) -> Result<Bytes, FaultReason> {
        self.meter.settle(&mut interpreter.gas, &self.machine);
        let code = host.load_part(part, &mut interpreter.gas)?;
        self.meter.lend(&interpreter.gas, &mut self.machine);
        Ok(code)
    }

    /// Gives the machine the part that it waits for, and says whether there was one.
    #[cold]
    fn provide_wanted_part(
        &mut self,
        interpreter: &mut Interpreter,
        host: &mut impl Host,
    ) -> Result<bool, FaultReason> {
        let Some(part) = self.machine.wanted_part() else {
            return Ok(false);
        };
        let code = self.load_part(&part, interpreter, host)?;
        self.machine.provide_part(&part, &code)?;
        Ok(true)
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
            match host.run(&mut self.machine) {
                Exit::Trap(trap) => return Err(trap.into()),
                Exit::NeedsPart => _ = self.provide_wanted_part(interpreter, host)?,
                Exit::Syscall if self.serve(interpreter, host)?.is_break() => {
                    return Ok(interpreter.take_next_action());
                }
                Exit::Syscall => {}
            }
        }
    }

    /// A syscall finds out that it needs static data before it has any effect, so it can be retried.
    #[inline(always)]
    fn serve(&mut self, interpreter: &mut Interpreter, host: &mut impl Host) -> Flow {
        loop {
            match self.syscall(interpreter, host) {
                Err(_) if self.provide_wanted_part(interpreter, host)? => {
                    interpreter.stack.data_mut().clear();
                }
                flow => return flow,
            }
        }
    }
}
