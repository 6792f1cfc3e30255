//! The interpreter's program counter.

use super::{CodePage, Context, Cpu, Op};
use core::marker::PhantomData;

/// Points to one of a page's ops, and may reach the others.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    op: *const Op,
    page: PhantomData<&'a CodePage>,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn new(page: &'a CodePage, index: usize) -> Self {
        let ops = page.ops();
        assert!(index < ops.len());
        Self {
            op: ops.as_ptr().wrapping_add(index),
            page: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn op(self) -> &'a Op {
        // SAFETY: `new` checks that the pointer is to an op of a page that outlives `'a`, and
        // the callers of `offset` promise the same.
        unsafe { &*self.op }
    }

    #[inline(always)]
    pub(super) fn index(self, page: &CodePage) -> usize {
        (self.op.addr() - page.ops().as_ptr().addr()) / size_of::<Op>()
    }

    /// # Safety
    /// The page must have an op at that distance.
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
        // SAFETY: a page gives each op a handler that was made for it.
        unsafe { (self.op().handler)(self, cpu, fuel, context) }
    }
}
