//! The guard of every component's `init`.

use eth_riscv_runtime::prelude::v2::*;
use eth_riscv_runtime::{storage::Storage, v2::storage};

/// Where OpenZeppelin's `Initializable` keeps its version, and after that whether it is running.
pub(crate) const SLOT: U256 = erc7201("openzeppelin.storage.Initializable");

/// Reverts unless the contract is being constructed, or an initialiser is running.
///
/// Call it first in the `init` of a component of your own. An `init` that anyone could call again
/// would give the contract away.
pub fn only_initializing(context: &impl Storage) -> Result {
    let is_constructing = env::code_size(this_address()) == 0;
    if is_constructing || storage::load(context, SLOT).as_limbs()[1] as u8 != 0 {
        return Ok(());
    }
    Err("`init` needs a #[constructor] or an initializer".into())
}
