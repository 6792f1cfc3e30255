//! How the optimising JIT's code returns to the engine.

/// Why optimised code returned, at some instruction.
#[derive(Clone, Copy)]
pub(crate) enum NativeExit {
    /// It is an `ecall`.
    Syscall,
    /// It jumps to where optimised code has no landing.
    Jump { target: u64 },
    /// It is for a lower tier. Nothing from it on has run or is paid for, perhaps not its page.
    Handover,
}
