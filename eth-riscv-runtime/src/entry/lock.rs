//! The lock of `#[nonreentrant]`.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use alloy_primitives::{U256, uint};

use crate::abi::Signature;
use crate::error::{ContractError, ErrorAbi};
use crate::storage::Storage;
use crate::sys::{Syscall, ecall, filled};
use crate::word;

/// The transient slot of OpenZeppelin's `ReentrancyGuardTransient`, so that Rust and Solidity code
/// behind one proxy share a lock.
const SLOT: U256 = uint!(0x9b779b17422d0df92223018b32b4d1fa46e071723d6817e2486d003becc55f00_U256);

/// Whether this frame took the lock. The optimiser removes it unless something calls `release`.
static TAKEN_HERE: AtomicBool = AtomicBool::new(false);

/// Holds the lock until it is dropped. A revert frees it by undoing the write.
pub struct Lock(());

impl Lock {
    /// Takes the lock, or reverts if it is held.
    #[inline(always)]
    pub fn take(_needs_mut_self: &mut impl Storage) -> Self {
        acquire();
        Self(())
    }

    /// Reverts if the lock is held.
    #[inline(always)]
    pub fn require_free(_context: &impl Storage) {
        check();
    }

    /// Frees the lock if this frame holds it. For whatever succeeds without returning.
    #[inline]
    pub(crate) fn release() {
        if TAKEN_HERE.load(Relaxed) {
            write(false);
        }
    }
}

impl Drop for Lock {
    #[inline]
    fn drop(&mut self) {
        write(false);
    }
}

#[inline(never)]
fn acquire() {
    check();
    write(true);
}

#[inline]
fn check() {
    // SAFETY: the syscall reads one word and fills one.
    if !word::is_zero(&unsafe { filled(|out| ecall!(Syscall::TLoad, &SLOT, out)) }) {
        ReentrantCall.revert();
    }
}

#[inline(never)]
fn write(held: bool) {
    TAKEN_HERE.store(held, Relaxed);
    let value = U256::from_limbs([held.into(), 0, 0, 0]);
    // SAFETY: the syscall reads two words.
    unsafe { ecall!(Syscall::TStore, &SLOT, &value) };
}

struct ReentrantCall;

const SIGNATURE: Signature = Signature {
    name: "ReentrancyGuardReentrantCall",
    params: &[],
};

impl ContractError for ReentrantCall {
    const ABI: &'static [ErrorAbi] = &[ErrorAbi::Custom(SIGNATURE, "")];

    #[inline(always)]
    fn with_data<R>(&self, body: impl FnOnce(&[u8]) -> R) -> R {
        body(&const { SIGNATURE.selector().to_be_bytes() })
    }
}
