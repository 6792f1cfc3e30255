//! Records which large images a transaction has paid to load, so that it pays for each once.

use revm::{
    interpreter::{CallInputs, Gas},
    primitives::{Address, AddressSet},
};

use crate::terms::Terms;

/// The size of code is known only once it has been read, so a frame may be too poor to pay for it.
/// This much of that is let go in a transaction. Past it, the poor frame's caller pays.
const FORGIVEN_GAS: u64 = 1 << 15;

/// What a transaction has been charged for large images. A revert changes none of it.
#[derive(Default)]
pub(super) struct Loads {
    charged: AddressSet,
    /// The gas for loading that frames have not had.
    unpaid: u64,
}

impl Loads {
    #[inline]
    pub(super) fn clear(&mut self) {
        if !self.charged.is_empty() {
            *self = Self::default();
        }
    }

    /// The gas to take from a call that is about to start. It is at most what the call has.
    #[inline]
    pub(super) fn due_from_callee(&mut self, call: &CallInputs, terms: &Terms) -> u64 {
        let price = terms.load_gas(call.known_bytecode.1.original_byte_slice());
        let due = self.take_due(call.bytecode_address, price, call.gas_limit);
        due.min(call.gas_limit)
    }

    /// After a child has ended, takes from its caller what frames have left unpaid and is not forgiven.
    #[inline]
    pub(super) fn collect_unpaid(&mut self, caller: &mut Gas) {
        let owed = self.unpaid.saturating_sub(FORGIVEN_GAS);
        let collected = owed.min(caller.remaining());
        if collected > 0 && caller.record_regular_cost(collected) {
            self.unpaid -= collected;
        }
    }

    /// `price`, unless the transaction has been charged for this account's code. A frame with so much
    /// gas `available` must then be charged what this returns.
    #[inline]
    pub(super) fn take_due(&mut self, account: Address, price: u64, available: u64) -> u64 {
        if price == 0 || !self.charged.insert(account) {
            return 0;
        }
        self.unpaid = self.unpaid.saturating_add(price.saturating_sub(available));
        price
    }
}
