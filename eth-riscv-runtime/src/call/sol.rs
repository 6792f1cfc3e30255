//! Calls from an interface that is written in Solidity.

use alloy_primitives::Address;
use alloy_sol_types::{SolCall, SolType};

use super::{Call, Payable, View, message::Message};
use crate::buffer::scratch;
use crate::frame_data::Data;

/// alloy's `sol!`, for a contract that depends on this crate alone.
///
/// Make its calls with [`sol_call`] and [`sol_view`].
///
/// ```
/// use eth_riscv_runtime::{prelude::v2::*, sol};
///
/// sol! {
///     function decimals() external view returns (uint8);
/// }
///
/// #[storage]
/// pub struct Reader;
///
/// #[contract]
/// impl Reader {
///     pub fn decimals_of(&self, token: Address) -> Result<u8> {
///         Ok(call::sol_view(token, decimalsCall {}).with_ctx(self)?)
///     }
/// }
/// ```
#[macro_export]
macro_rules! sol {
    ($($solidity:tt)*) => {
        $crate::sol_types::sol! {
            #![sol(alloy_sol_types = $crate::sol_types)]
            $($solidity)*
        }
    };
}

/// Prepares a call that [`sol!`] declared. It may write and carry ether, so it needs `&mut self`.
#[inline(always)]
pub fn sol_call<C: SolCall>(to: Address, call: C) -> Call<Sol<C>, C::Return, Payable> {
    Sol::prepare(to, call)
}

/// Prepares a call that [`sol!`] declared, as a static one: it fails if the callee writes.
#[inline(always)]
pub fn sol_view<C: SolCall>(to: Address, call: C) -> Call<Sol<C>, C::Return, View> {
    Sol::prepare(to, call)
}

/// A message that alloy encodes and decodes.
pub struct Sol<C>(C);

impl<C: SolCall> Sol<C> {
    #[inline(always)]
    pub(crate) fn prepare<M>(to: Address, call: C) -> Call<Self, C::Return, M> {
        Call::new(to, u32::from_be_bytes(C::SELECTOR), Self(call))
    }
}

impl<C: SolCall> Message<C::Return> for Sol<C> {
    const NO_RESULT: bool = matches!(C::ReturnTuple::ENCODED_SIZE, Some(0));

    fn with_calldata<T>(&self, _selector: u32, body: impl FnOnce(&[u8]) -> T) -> T {
        body(&self.0.abi_encode())
    }

    fn answer(size: usize) -> Option<C::Return> {
        let mut answer = scratch(C::ReturnTuple::ENCODED_SIZE.unwrap_or(size).min(size));
        Data::Return.copy(0, &mut answer);
        Self::decode(&answer)
    }

    fn decode(answer: &[u8]) -> Option<C::Return> {
        C::abi_decode_returns_validate(answer).ok()
    }
}
