//! A stopped machine, as GDB reads and changes it.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::ops::Range;

use eth_riscv_syscalls::memory_map::{CODE_START, DATA_START, STACK_LIMIT};
use eth_riscv_vm::prices::FUEL_PER_GAS;
use eth_riscv_vm::{Machine, Reg};
use gdbstub::common::Signal;
use gdbstub::outputln;
use gdbstub::target::ext::base::BaseOps;
use gdbstub::target::ext::base::singlethread::{
    SingleThreadBase, SingleThreadResume, SingleThreadResumeOps, SingleThreadSingleStep,
    SingleThreadSingleStepOps,
};
use gdbstub::target::ext::breakpoints::{
    Breakpoints, BreakpointsOps, HwWatchpoint, HwWatchpointOps, SwBreakpoint, SwBreakpointOps,
    WatchKind,
};
use gdbstub::target::ext::monitor_cmd::{ConsoleOutput, MonitorCmd, MonitorCmdOps};
use gdbstub::target::{Target, TargetError, TargetResult};
use gdbstub_arch::riscv::{Riscv64, reg::RiscvCoreRegs};
use r55_debug::Contract;

#[derive(Default)]
pub(super) struct Debuggee {
    /// On loan from its frame.
    pub(super) machine: Machine,
    pub(super) pc: u64,
    pub(super) breakpoints: BTreeSet<u64>,
    pub(super) watchpoints: Vec<(Range<u64>, WatchKind)>,
    /// Whether GDB last asked for one instruction.
    pub(super) is_stepping: bool,
    /// All that the contract has, since the machine lacks the parts that its frame has not reached.
    code: Vec<u8>,
    data: Vec<u8>,
}

impl Debuggee {
    pub(super) fn of(contract: &Contract) -> Self {
        let (code, data) = contract.code_and_data().unwrap_or_default();
        Self {
            code,
            data,
            ..Self::default()
        }
    }
}

fn registers() -> impl Iterator<Item = Reg> {
    (0..).map_while(Reg::new)
}

impl Target for Debuggee {
    type Arch = Riscv64;
    type Error = Infallible;

    fn base_ops(&mut self) -> BaseOps<'_, Riscv64, Infallible> {
        BaseOps::SingleThread(self)
    }

    fn support_breakpoints(&mut self) -> Option<BreakpointsOps<'_, Self>> {
        Some(self)
    }

    fn support_monitor_cmd(&mut self) -> Option<MonitorCmdOps<'_, Self>> {
        Some(self)
    }
}

impl SingleThreadBase for Debuggee {
    fn read_registers(&mut self, values: &mut RiscvCoreRegs<u64>) -> TargetResult<(), Self> {
        for (value, register) in values.x.iter_mut().zip(registers()) {
            *value = self.machine.register(register);
        }
        values.pc = self.pc;
        Ok(())
    }

    /// The pc cannot move, since the rest of its block is paid for.
    fn write_registers(&mut self, values: &RiscvCoreRegs<u64>) -> TargetResult<(), Self> {
        if values.pc != self.pc {
            return Err(TargetError::NonFatal);
        }
        for (&value, register) in values.x.iter().zip(registers()) {
            self.machine.set_register(register, value);
        }
        Ok(())
    }

    fn read_addrs(&mut self, address: u64, data: &mut [u8]) -> TargetResult<usize, Self> {
        let [code, initial_data] =
            [(CODE_START, &self.code), (DATA_START, &self.data)].map(|(start, bytes)| {
                let offset = usize::try_from(address.wrapping_sub(start)).ok();
                offset
                    .and_then(|offset| bytes.get(offset..))
                    .unwrap_or_default()
            });
        let source = match code {
            // Only the machine has a constructor's own code.
            [] if address < STACK_LIMIT => self.machine.code_from(address),
            [] => self.machine.memory_from(address),
            code => code,
        };
        let source = if source.is_empty() {
            initial_data
        } else {
            source
        };
        let len = source.len().min(data.len());
        data[..len].copy_from_slice(&source[..len]);
        (len > 0).then_some(len).ok_or(TargetError::NonFatal)
    }

    fn write_addrs(&mut self, address: u64, data: &[u8]) -> TargetResult<(), Self> {
        let memory = self.machine.memory_from(address).get_mut(..data.len());
        memory.ok_or(TargetError::NonFatal)?.copy_from_slice(data);
        Ok(())
    }

    fn support_resume(&mut self) -> Option<SingleThreadResumeOps<'_, Self>> {
        Some(self)
    }
}

impl SingleThreadResume for Debuggee {
    fn resume(&mut self, _: Option<Signal>) -> Result<(), Infallible> {
        self.is_stepping = false;
        Ok(())
    }

    fn support_single_step(&mut self) -> Option<SingleThreadSingleStepOps<'_, Self>> {
        Some(self)
    }
}

impl SingleThreadSingleStep for Debuggee {
    fn step(&mut self, _: Option<Signal>) -> Result<(), Infallible> {
        self.is_stepping = true;
        Ok(())
    }
}

impl Breakpoints for Debuggee {
    fn support_sw_breakpoint(&mut self) -> Option<SwBreakpointOps<'_, Self>> {
        Some(self)
    }

    fn support_hw_watchpoint(&mut self) -> Option<HwWatchpointOps<'_, Self>> {
        Some(self)
    }
}

impl SwBreakpoint for Debuggee {
    fn add_sw_breakpoint(&mut self, address: u64, _: usize) -> TargetResult<bool, Self> {
        self.breakpoints.insert(address);
        Ok(true)
    }

    fn remove_sw_breakpoint(&mut self, address: u64, _: usize) -> TargetResult<bool, Self> {
        Ok(self.breakpoints.remove(&address))
    }
}

impl HwWatchpoint for Debuggee {
    fn add_hw_watchpoint(
        &mut self,
        start: u64,
        len: u64,
        kind: WatchKind,
    ) -> TargetResult<bool, Self> {
        self.watchpoints
            .push((start..start.saturating_add(len), kind));
        Ok(true)
    }

    fn remove_hw_watchpoint(
        &mut self,
        start: u64,
        len: u64,
        kind: WatchKind,
    ) -> TargetResult<bool, Self> {
        let watchpoint = (start..start.saturating_add(len), kind);
        let index = self.watchpoints.iter().position(|it| *it == watchpoint);
        Ok(index.map(|index| self.watchpoints.remove(index)).is_some())
    }
}

impl MonitorCmd for Debuggee {
    fn handle_monitor_cmd(
        &mut self,
        command: &[u8],
        mut out: ConsoleOutput<'_>,
    ) -> Result<(), Infallible> {
        match command {
            b"gas" => outputln!(out, "{} gas left", self.machine.fuel() / FUEL_PER_GAS),
            _ => outputln!(out, "the only command is `monitor gas`"),
        }
        Ok(())
    }
}
