//! Interface detection.

use eth_riscv_runtime::prelude::v2::*;

const ERC_165: [u8; 4] = 0x01ff_c9a7_u32.to_be_bytes();

/// Tells other contracts which interfaces this one has, as ERC-165 asks. It takes no storage.
///
/// A contract embeds it once. Each other component, and the contract, may add identifiers:
///
/// ```
/// use eth_riscv_runtime::prelude::v2::*;
/// use r55_components::v2::Erc165;
///
/// const ERC_5192: [u8; 4] = 0xb45a_3c0e_u32.to_be_bytes();
///
/// #[storage]
/// pub struct Badge {
///     #[embed]
///     interfaces: Erc165<Self>,
/// }
///
/// #[contract]
/// impl Badge {
///     #[overrides(Erc165::supports_interface)]
///     fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
///         interface_id == ERC_5192 || super.supports_interface(interface_id)
///     }
/// }
/// ```
#[storage]
pub struct Erc165<C> {}

#[component]
impl<C: Contract> Erc165<C> {
    /// Whether the contract has the interface whose selectors, combined by XOR, give this.
    #[hook]
    pub fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
        interface_id == ERC_165
    }
}
