//! What R55's own EVM instructions must know or remember during a transaction.
//!
//! An instruction is a plain function, which sees revm's context and nothing else. So these notes
//! lie in the transient storage of an address that nobody can have the key or the code of. They are
//! not journaled, so a revert leaves them, and revm clears them when the transaction ends.

use revm::{
    Database,
    handler::MainnetContext,
    primitives::{Address, U256, address},
};

const KEEPER: Address = address!("0xef52353500000000000000000000000000000000");

#[derive(Clone, Copy)]
pub(super) enum Note {
    /// The most bytes of R55 creation data, plus one. Zero stands for the default.
    CreationLimit,
    /// The gas for loading code that frames have not had.
    UnpaidGas,
    /// Not zero once this account's code has been charged for.
    Loaded(Address),
}

impl Note {
    fn key(self) -> U256 {
        match self {
            Self::CreationLimit => U256::MAX,
            Self::UnpaidGas => U256::MAX - U256::ONE,
            Self::Loaded(account) => account.into_word().into(),
        }
    }

    #[inline]
    pub(super) fn get<DB: Database>(self, context: &MainnetContext<DB>) -> u64 {
        let storage = &context.journaled_state.transient_storage;
        match storage.is_empty() {
            true => 0,
            false => storage.get_value(KEEPER, self.key()).saturating_to(),
        }
    }

    pub(super) fn set<DB: Database>(self, context: &mut MainnetContext<DB>, value: u64) {
        let notes = context.journaled_state.transient_storage.entry(KEEPER);
        notes.or_default().insert(self.key(), U256::from(value));
    }
}
