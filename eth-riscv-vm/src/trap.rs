//! Why a contract was stopped.

/// A fault of the running contract. It ends that contract's frame, and nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Trap {
    /// The next piece of work costs more than the fuel that is left.
    #[error("out of gas")]
    OutOfFuel,
    /// An encoding outside the instruction set.
    #[error("illegal instruction")]
    IllegalInstruction,
    /// An `ebreak`.
    #[error("breakpoint instruction")]
    Breakpoint,
    /// Control passed to an address where no instruction starts.
    #[error("jump to {target:#x}, where no instruction starts")]
    BadJump {
        /// That address.
        target: u64,
    },
    /// A load, store or buffer that is not wholly inside the stack, data and heap.
    #[error("access to {address:#x}, outside the contract's memory")]
    BadAccess {
        /// The first address of the access.
        address: u64,
    },
    /// An atomic instruction on an address that is not a multiple of its size.
    #[error("misaligned atomic access to {address:#x}")]
    MisalignedAtomic {
        /// That address.
        address: u64,
    },
    /// An access just below the largest stack.
    #[error("stack overflow")]
    StackOverflow,
    /// Memory would grow past its limit.
    #[error("out of memory")]
    OutOfMemory,
}
