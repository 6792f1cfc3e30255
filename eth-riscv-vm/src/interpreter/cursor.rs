//! The interpreter's program counter.

use super::{Context, Cpu, Op};
use crate::Program;
use std::marker::PhantomData;

/// Points to one of a program's ops, and may reach the others.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    op: *const Op,
    program: PhantomData<&'a Program>,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn new(program: &'a Program, index: usize) -> Self {
        let ops = program.ops();
        assert!(index < ops.len());
        Self {
            op: ops.as_ptr().wrapping_add(index),
            program: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn op(self) -> &'a Op {
        // SAFETY: `new` checks that the pointer is to an op of a program that outlives `'a`, and
        // the callers of `offset` promise the same.
        unsafe { &*self.op }
    }

    #[inline(always)]
    pub(super) fn index(self, program: &Program) -> usize {
        (self.op.addr() - program.ops().as_ptr().addr()) / size_of::<Op>()
    }

    /// # Safety
    /// The program must have an op at that distance.
    #[inline(always)]
    pub(super) unsafe fn offset(self, ops: isize) -> Self {
        Self {
            op: self.op.wrapping_offset(ops),
            ..self
        }
    }

    /// Runs this op and those after it. Returns where that stopped, and the fuel left.
    #[inline(always)]
    pub(super) fn dispatch(
        self,
        cpu: &mut Cpu,
        context: &mut Context<'a>,
        fuel: u64,
    ) -> (Self, u64) {
        // SAFETY: a program gives each op a handler that was made for it.
        unsafe { (self.op().handler)(self, cpu, fuel, context) }
    }
}
