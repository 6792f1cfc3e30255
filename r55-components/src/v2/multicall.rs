//! Several calls in one transaction.

use eth_riscv_runtime::prelude::v2::*;

use super::delegate::delegate_call;

/// Lets anyone make several calls of this contract at once. It takes no storage.
///
/// Each call keeps the caller as its sender. **A check on `msg_data()`, or a filter in front of the
/// contract that goes by selector, sees only the outer call.**
#[storage]
pub struct Multicall {}

#[component]
impl Multicall {
    /// Makes each call in turn, and gives their answers. If one reverts, all do.
    ///
    /// It takes no ether, since each call would see the same value.
    ///
    /// A failed call's error is passed on. If it has none, the error is `FailedCall`.
    #[returns(results)]
    pub fn multicall(&mut self, data: Vec<Bytes>) -> Result<Vec<Bytes>> {
        let mut calls = data;
        // Each answer takes its call's place, which saves a second list.
        for call in &mut calls {
            *call = delegate_call(self, this_address(), call)?.into();
        }
        Ok(calls)
    }
}
