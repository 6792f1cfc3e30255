//! Stubs that replace the JITs on a host that has no back end, or no `std`.

use crate::native_exit::NativeExit;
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

#[derive(Default)]
pub(crate) struct Baseline {}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BaselineExit {
    Syscall,
    Jump { target: u64 },
    Unfinished,
}

impl Baseline {
    pub(crate) fn compile(&self, _: &Program, _: &[u16]) -> Option<bool> {
        None
    }

    pub(crate) fn page_count(&self) -> usize {
        0
    }

    pub(crate) fn host_bytes(&self) -> usize {
        0
    }

    pub(crate) fn run(
        &self,
        _: u64,
        _: &mut Cpu,
        _: &mut Memory,
        _: u64,
    ) -> (u64, BaselineExit, u64) {
        unreachable!("no page is compiled")
    }
}
