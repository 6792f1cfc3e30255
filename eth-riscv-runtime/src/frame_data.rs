//! Reads the calldata, the running code and the return data from the host.

use alloc::vec::Vec;

use crate::buffer::scratch;
use crate::sys::{Syscall, ecall};

/// Bytes that the host holds for this frame.
#[derive(Clone, Copy)]
pub(crate) enum Data {
    Call,
    Code,
    Return,
}

impl Data {
    /// The syscalls for its size and for a copy.
    #[inline(always)]
    fn syscalls(self) -> (Syscall, Syscall) {
        match self {
            Self::Call => (Syscall::CallDataSize, Syscall::CallDataCopy),
            Self::Code => (Syscall::CodeSize, Syscall::CodeCopy),
            Self::Return => (Syscall::ReturnDataSize, Syscall::ReturnDataCopy),
        }
    }

    #[inline(always)]
    pub(crate) fn size(self) -> usize {
        #[cfg(target_os = "none")]
        if matches!(self, Self::Call) {
            return crate::sys::calldata_size();
        }
        // SAFETY: the syscall touches no memory.
        unsafe { ecall!(self.syscalls().0) }
    }

    #[inline(always)]
    pub(crate) fn copy(self, offset: usize, out: &mut [u8]) {
        // SAFETY: the syscall fills `out`.
        unsafe { ecall!(self.syscalls().1, out.as_mut_ptr(), offset, out.len()) };
    }

    #[inline(always)]
    pub(crate) fn to_vec(self) -> Vec<u8> {
        let mut bytes = scratch(self.size());
        self.copy(0, &mut bytes);
        bytes
    }
}
