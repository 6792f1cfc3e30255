//! The answer of a function that reports failure by returning `false`.

use crate::abi::{Type, Value};
use crate::word::Word;

/// The `bool` that a call which writes has answered with. Dropping it does not build, since many
/// tokens answer `false` in place of reverting.
///
/// ```compile_fail
/// # use eth_riscv_runtime::prelude::v2::*;
/// # #[interface]
/// # pub trait Token { fn transfer(&mut self, to: Address, value: U256) -> bool; }
/// # #[storage]
/// # pub struct Payer;
/// #[contract]
/// impl Payer {
///     pub fn pay(&mut self, token: Address) -> Result {
///         Token::at(token).transfer(msg_sender(), U256::ONE).with_ctx(self)?;
///         Ok(())
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "the callee may have answered `false`: move tokens with `SafeErc20`, or test `.is_true()`"]
pub struct Flag(bool);

impl Flag {
    /// The answer.
    #[inline(always)]
    #[must_use]
    pub fn is_true(self) -> bool {
        self.0
    }
}

impl From<bool> for Flag {
    #[inline(always)]
    fn from(answer: bool) -> Self {
        Self(answer)
    }
}

crate::__value_type!([] Flag = Type::Bool);

impl Value for Flag {
    #[inline(always)]
    fn write_word(&self, word: &mut Word) {
        self.0.write_word(word);
    }

    #[inline(always)]
    fn read_word(word: &Word) -> Option<Self> {
        bool::read_word(word).map(Self)
    }
}
