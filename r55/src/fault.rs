//! Why a RISC-V frame halted. This is for tools: no contract can see it.

use core::fmt;

use eth_riscv_syscalls::Syscall;
use eth_riscv_vm::{ImageError, Trap, Version};
use revm::{interpreter::InstructionResult, primitives::Address};

use crate::schedule::Status;

/// The details of a halt that revm's `HaltReason` has no room for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The account that the frame ran as, or was creating.
    pub address: Address,
    /// The frame's call depth. A transaction's own frame has depth 0.
    pub depth: usize,
    /// Where the machine stopped, or `None` if the code was refused before it could run.
    /// Out of gas, it may be a block earlier or later, depending on the engine.
    pub pc: Option<u64>,
    /// What went wrong.
    pub reason: FaultReason,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} in {} at depth {}",
            self.reason, self.address, self.depth
        )?;
        self.pc.map_or(Ok(()), |pc| write!(f, ", pc {pc:#x}"))
    }
}

/// What went wrong in a [`Fault`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FaultReason {
    /// The machine trapped, or a syscall was given a bad buffer.
    #[error("{0}")]
    Trap(Trap),
    /// The code to run, or to deposit, is not a valid image.
    #[error("invalid R55 code: {0}")]
    InvalidImage(ImageError),
    /// `t0` held a number that is no syscall.
    #[error("unknown syscall {0:#x}")]
    UnknownSyscall(u64),
    /// A syscall halted as its EVM opcode does.
    #[error("the syscall {0:?} halted with {1:?}")]
    Syscall(Syscall, InstructionResult),
    /// Deployed code made the `Deploy` syscall.
    #[error("the syscall Deploy was made outside a constructor")]
    DeployOutsideConstructor,
    /// The chain's [`Schedule`](crate::Schedule) does not let code of this version run, or be
    /// deployed, in this block.
    #[error("R55 code of version {0} is {1} on this chain")]
    Unavailable(Version, Status),
}

impl From<Trap> for FaultReason {
    fn from(trap: Trap) -> Self {
        Self::Trap(trap)
    }
}

impl From<ImageError> for FaultReason {
    fn from(error: ImageError) -> Self {
        Self::InvalidImage(error)
    }
}

impl FaultReason {
    /// The nearest of the EVM's exceptional halts.
    pub(crate) fn halt(&self) -> InstructionResult {
        match self {
            Self::Trap(Trap::OutOfFuel) => InstructionResult::OutOfGas,
            Self::Trap(Trap::OutOfMemory) => InstructionResult::MemoryLimitOOG,
            Self::Trap(Trap::StackOverflow) => InstructionResult::StackOverflow,
            Self::Trap(Trap::Breakpoint) => InstructionResult::InvalidFEOpcode,
            Self::Trap(Trap::BadJump { .. }) => InstructionResult::InvalidJump,
            Self::Trap(Trap::BadAccess { .. } | Trap::MisalignedAtomic { .. }) => {
                InstructionResult::OutOfOffset
            }
            Self::Syscall(_, result) => *result,
            Self::Trap(_)
            | Self::InvalidImage(_)
            | Self::UnknownSyscall(_)
            | Self::Unavailable(..)
            | Self::DeployOutsideConstructor => InstructionResult::OpcodeNotFound,
        }
    }
}
