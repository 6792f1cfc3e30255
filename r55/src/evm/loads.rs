//! Records which large images a transaction has paid to load, so that it pays for each once.

use revm::{
    interpreter::{CallInputs, Gas},
    primitives::{Address, AddressSet},
};

use crate::terms::Terms;

/// The size of code is known only after it has been read, so a frame may lack the gas to pay for
/// it. A transaction is forgiven this much of such shortfalls. Beyond that, the frame's caller
/// pays.
const FORGIVEN_GAS: u64 = 1 << 15;

/// What a transaction has been charged for large images. A revert changes none of it.
#[derive(Default)]
pub(super) struct Loads {
    charged: AddressSet,
    /// The gas for loading that frames could not pay.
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

    /// Returns `price`, or zero if the transaction has already been charged for this account's
    /// code. The caller must charge the result to the frame, which has `available` gas.
    #[inline]
    pub(super) fn take_due(&mut self, account: Address, price: u64, available: u64) -> u64 {
        if price == 0 || !self.charged.insert(account) {
            return 0;
        }
        self.unpaid = self.unpaid.saturating_add(price.saturating_sub(available));
        price
    }
}
