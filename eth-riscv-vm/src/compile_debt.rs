//! Keeps compiling in step with the gas that one thread's machines burn.

use alloc::sync::Arc;
use portable_atomic::{AtomicU64, Ordering::Relaxed};

/// The price of the latest compilation, less the fuel burned since. Clones share it.
///
/// A program remembers what it burned in earlier blocks. Without this, many could be brought to the
/// brink there, and then all be compiled in one cheap transaction.
#[derive(Clone, Default)]
pub(crate) struct CompileDebt(Arc<AtomicU64>);

impl CompileDebt {
    /// Returns whether nothing is owed now.
    #[inline]
    pub(crate) fn repay(&self, fuel: u64) -> bool {
        let rest = self.0.load(Relaxed).saturating_sub(fuel);
        self.0.store(rest, Relaxed);
        rest == 0
    }

    pub(crate) fn incur(&self, price: u64) {
        self.0.store(price, Relaxed);
    }
}
