//! The conversation with GDB.

use std::mem::swap;
use std::net::TcpStream;

use eth_riscv_vm::Machine;
use gdbstub::conn::ConnectionExt;
use gdbstub::stub::state_machine::GdbStubStateMachine as State;
use gdbstub::stub::{GdbStub, SingleThreadStopReason};

use super::debuggee::Debuggee;

pub(super) type StopReason = SingleThreadStopReason<u64>;

pub(super) struct Connection {
    pub(super) debuggee: Debuggee,
    /// `None` once GDB has left, and the transaction runs on alone.
    state: Option<State<'static, Debuggee, TcpStream>>,
}

impl Connection {
    pub(super) fn new(stream: TcpStream, mut debuggee: Debuggee) -> anyhow::Result<Self> {
        let state = GdbStub::new(stream).run_state_machine(&mut debuggee)?;
        let state = Some(state);
        Ok(Self { debuggee, state })
    }

    pub(super) fn is_open(&self) -> bool {
        self.state.is_some()
    }

    /// Whether GDB has said something while the contract runs, as it does for Ctrl-C.
    pub(super) fn is_interrupted(&mut self) -> bool {
        match &mut self.state {
            Some(State::Running(running)) => !matches!(running.borrow_conn().peek(), Ok(None)),
            _ => false,
        }
    }

    /// Serves GDB until it resumes or leaves. With no `reason`, it is GDB's turn to speak.
    pub(super) fn pause(&mut self, machine: &mut Machine, pc: u64, reason: Option<StopReason>) {
        self.debuggee.pc = pc;
        swap(machine, &mut self.debuggee.machine);
        self.state = self.serve(reason);
        swap(machine, &mut self.debuggee.machine);
    }

    fn serve(&mut self, reason: Option<StopReason>) -> Option<State<'static, Debuggee, TcpStream>> {
        let debuggee = &mut self.debuggee;
        let mut state = match (self.state.take()?, reason) {
            (State::Running(running), Some(reason)) => {
                running.report_stop(debuggee, reason).ok()?
            }
            (State::Running(mut running), None) => {
                let byte = running.borrow_conn().read().ok()?;
                running.incoming_data(debuggee, byte).ok()?
            }
            (other, _) => other,
        };
        loop {
            state = match state {
                State::Idle(mut idle) => {
                    let byte = idle.borrow_conn().read().ok()?;
                    idle.incoming_data(debuggee, byte).ok()?
                }
                State::CtrlCInterrupt(interrupt) => {
                    let reason = StopReason::Signal(gdbstub::common::Signal::SIGINT);
                    interrupt.interrupt_handled(debuggee, Some(reason)).ok()?
                }
                State::Running(_) => return Some(state),
                State::Disconnected(_) => return None,
            };
        }
    }
}
