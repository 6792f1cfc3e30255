//! A cell that is written once: the standard library's, or one that spins where that is missing.

#[cfg(feature = "std")]
pub(crate) use std::sync::OnceLock;

#[cfg(not(feature = "std"))]
pub(crate) struct OnceLock<T>(spin::Once<T>);

#[cfg(not(feature = "std"))]
impl<T> OnceLock<T> {
    pub(crate) const fn new() -> Self {
        Self(spin::Once::new())
    }

    #[inline]
    pub(crate) fn get(&self) -> Option<&T> {
        self.0.get()
    }

    #[inline]
    pub(crate) fn get_or_init(&self, make: impl FnOnce() -> T) -> &T {
        self.0.call_once(make)
    }

    /// Gives the value back if the cell has one already.
    pub(crate) fn set(&self, value: T) -> Result<(), T> {
        let mut unused = Some(value);
        self.0
            .call_once(|| unused.take().expect("this runs at most once"));
        unused.map_or(Ok(()), Err)
    }
}
