//! Limits how fast one thread's machines run the optimising JIT, by the fuel that they burn.

use alloc::sync::Arc;
use portable_atomic::{AtomicU64, Ordering::Relaxed};

/// The price of the latest compilation, less the fuel burned since. Clones share it.
///
/// A program keeps its count of burned fuel from one block to the next. Without this limit, an
/// attacker could bring many programs close to the JIT's threshold, and then have one cheap
/// transaction compile them all.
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
