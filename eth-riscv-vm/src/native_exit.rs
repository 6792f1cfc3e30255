//! How the optimising JIT's code returns to the engine.

/// The kind of instruction at which optimised code stopped.
#[derive(Clone, Copy)]
pub(crate) enum NativeExit {
    /// An `ecall`.
    Syscall,
    /// A jump to an address at which optimised code cannot be entered.
    Jump { target: u64 },
    /// One that a lower tier must run. It has not run or been paid for, and its page may be unpaid
    /// too.
    Handover,
}
