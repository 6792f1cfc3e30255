//! Takes the place of the JIT on a host that has no back end.

use crate::engine::NativeExit;
use crate::{Program, cpu::Cpu, memory::Memory};

#[derive(Default)]
pub(crate) struct NativeState;

pub(crate) enum Outline {}

impl Outline {
    pub(crate) fn of(_: &Program) -> Option<Self> {
        None
    }

    pub(crate) fn block_count(&self) -> usize {
        match *self {}
    }

    pub(crate) fn compile(self, _: &Program) -> Option<NativeCode> {
        match self {}
    }
}

pub(crate) enum NativeCode {}

impl NativeCode {
    pub(crate) fn host_bytes(&self) -> usize {
        match *self {}
    }

    pub(crate) fn next_entry(&self, _: u64) -> Option<u64> {
        match *self {}
    }

    pub(crate) fn run(
        &self,
        _: u64,
        _: &mut Cpu,
        _: &mut Memory,
        _: &mut u64,
    ) -> Option<(u64, NativeExit)> {
        match *self {}
    }
}
