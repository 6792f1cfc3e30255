//! Setting a contract up once: in its constructor, or behind a proxy in an initialiser.

use eth_riscv_runtime::prelude::v2::*;
use eth_riscv_runtime::{entry::assert_embeds, error::revert, storage::Storage, v2::storage};

use InitializableError::*;

const SLOT: U256 = erc7201("openzeppelin.storage.Initializable");

/// An initialiser finished, or all were disabled.
#[derive(Event)]
pub struct Initialized {
    /// The contract's version now: `u64::MAX` if they were disabled.
    pub version: u64,
}

/// Why [`Initializable`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum InitializableError {
    /// The contract has reached this version, or an initialiser is running.
    InvalidInitialization,
    /// An `init` was called, and no initialiser is running.
    NotInitializing,
}

/// Reverts unless the contract is being constructed, or an initialiser is running.
///
/// Call it first in the `init` of a component of your own. An `init` that anyone could call again
/// would give the contract away.
///
/// The error is `NotInitializing`, or a message if no initialiser has ever run.
pub fn only_initializing(context: &impl Storage) -> Result {
    if is_constructing() {
        return Ok(());
    }
    match State::load(context) {
        State {
            is_running: true, ..
        } => Ok(()),
        State { version: 0, .. } => Err("`init` needs a #[constructor] or an initializer".into()),
        // `Initializable` lists this error. Raising it by its type would list it in the ABI of
        // every contract that calls an `init`.
        _ => NotInitializing.with_data(|data| revert(data)),
    }
}

/// Initialisers: methods that run once and replace the constructor, which cannot set up a proxy's
/// storage.
///
/// It keeps to a namespace of its own, so it may be embedded anywhere. **Whoever calls an
/// initialiser first decides its arguments.** Have the proxy's constructor or the upgrade make the
/// call, and [`disable`](Self::disable) them in the implementation's constructor.
#[storage(slot = SLOT)]
pub struct Initializable {
    initialized: Slot<u64>,
    initializing: Slot<bool>,
}

#[component]
impl Initializable {}

/// For the embedder. None of these is exposed, and none looks at who calls.
impl Initializable {
    /// Runs `body` and moves the contract to version 1, or reverts if it has a version.
    ///
    /// While the contract is being constructed, it may run again, and within itself.
    ///
    /// The error is `InvalidInitialization`.
    #[inline(always)]
    pub fn initializer<C: Contract + Storage, T>(
        contract: &mut C,
        body: impl FnOnce(&mut C) -> Result<T>,
    ) -> Result<T> {
        let State {
            version,
            is_running,
        } = State::load(contract);
        let is_first = version == 0 && !is_running;
        require(
            is_first || version == 1 && is_constructing(),
            InvalidInitialization,
        )?;
        Self::run(contract, 1, !is_running, body)
    }

    /// Runs `body` and moves the contract to `version`, or reverts if it has got that far.
    ///
    /// It also reverts within another initialiser. The error is `InvalidInitialization`.
    #[inline(always)]
    pub fn reinitializer<C: Contract + Storage, T>(
        contract: &mut C,
        version: u64,
        body: impl FnOnce(&mut C) -> Result<T>,
    ) -> Result<T> {
        let state = State::load(contract);
        require(
            !state.is_running && state.version < version,
            InvalidInitialization,
        )?;
        Self::run(contract, version, true, body)
    }

    /// Makes every initialiser revert from now on.
    ///
    /// Reverts with `InvalidInitialization` within an initialiser.
    pub fn disable(&mut self) -> Result {
        let State {
            version,
            is_running,
        } = State::load(self);
        require(!is_running, InvalidInitialization)?;
        if version != u64::MAX {
            finish(self, u64::MAX);
        }
        Ok(())
    }

    /// The version of the latest initialiser that began, or 0.
    pub fn version(&self) -> u64 {
        self.initialized.get()
    }

    /// Whether an initialiser is running.
    pub fn is_initializing(&self) -> bool {
        self.initializing.get()
    }

    #[inline(always)]
    fn run<C: Contract + Storage, T>(
        contract: &mut C,
        version: u64,
        is_outermost: bool,
        body: impl FnOnce(&mut C) -> Result<T>,
    ) -> Result<T> {
        // Only then does the artifact list the slot.
        const { assert_embeds::<C, Self>() };
        State {
            version,
            is_running: true,
        }
        .store(contract);
        let value = body(contract)?;
        if is_outermost {
            finish(contract, version);
        }
        Ok(value)
    }
}

/// Both fields of [`Initializable`], for one access to their slot, from any handle.
struct State {
    version: u64,
    is_running: bool,
}

impl State {
    fn load(context: &impl Storage) -> Self {
        let [version, flag, ..] = *storage::load(context, SLOT).as_limbs();
        Self {
            version,
            is_running: flag as u8 != 0,
        }
    }

    fn store(self, context: &mut impl Storage) {
        let word = U256::from_limbs([self.version, self.is_running.into(), 0, 0]);
        storage::store(context, SLOT, word);
    }
}

fn finish(context: &mut impl Storage, version: u64) {
    State {
        version,
        is_running: false,
    }
    .store(context);
    emit(Initialized { version });
}

/// Behind a proxy, this is about the proxy's constructor.
fn is_constructing() -> bool {
    env::code_size(this_address()) == 0
}
