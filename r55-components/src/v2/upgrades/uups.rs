//! An implementation that replaces itself.

use eth_riscv_runtime::prelude::v2::*;

use super::erc1967::{self, ERC1967InvalidImplementation, IMPLEMENTATION_SLOT};
use UupsError::*;

const UUID: B256 = B256::new(IMPLEMENTATION_SLOT.to_alloy().to_be_bytes());

/// Why [`Uups`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum UupsError {
    /// The call had to come through a proxy and did not, or the reverse.
    UUPSUnauthorizedCallContext,
    /// The new implementation keeps its address in another `slot` than ERC-1967's.
    UUPSUnsupportedProxiableUUID { slot: B256 },
}

/// ERC-1822
#[interface]
trait Proxiable {
    #[selector(name = "proxiableUUID")]
    fn proxiable_uuid(&self) -> B256;
}

/// Lets the contract behind an ERC-1967 proxy be replaced by another that can be. It takes no storage.
///
/// The contract must override [`authorize_upgrade`](Self::authorize_upgrade), or it does not build.
/// **Its constructor must call [`init`](Self::init), or it refuses every upgrade.**
///
/// ```compile_fail,E0080
/// # use eth_riscv_runtime::prelude::v2::*;
/// # use r55_components::v2::Uups;
/// #[storage]
/// pub struct Unguarded {
///     #[embed]
///     uups: Uups<Self>,
/// }
///
/// #[contract]
/// impl Unguarded {}
/// # std::hint::black_box(Uups::<Unguarded>::upgrade_to_and_call as fn(_, _, _) -> _);
/// ```
#[storage]
pub struct Uups<C> {
    own_address: Immutable<Address>,
}

#[component]
impl<C: Contract> Uups<C> {
    /// Tells tools that upgrades go through `upgradeToAndCall`, whose data may be empty.
    #[selector(name = "UPGRADE_INTERFACE_VERSION")]
    pub fn upgrade_interface_version(&self) -> &'static str {
        "5.0.0"
    }

    /// The slot of the implementation's address. It reverts through a proxy, so that no proxy can
    /// pass for an implementation.
    ///
    /// The error is `UUPSUnauthorizedCallContext`.
    #[selector(name = "proxiableUUID")]
    pub fn proxiable_uuid(&self) -> Result<B256> {
        self.not_delegated()?;
        Ok(UUID)
    }

    /// Sets the proxy's implementation, and delegates `data` to it unless that is empty.
    ///
    /// Reverts with `UUPSUnauthorizedCallContext` outside a proxy, and
    /// `ERC1967InvalidImplementation` or `UUPSUnsupportedProxiableUUID` if the new code is not a
    /// UUPS implementation. It also reverts if the caller may not upgrade, if the delegate call
    /// fails, and with `ERC1967NonPayable` if ether comes with empty `data`.
    #[payable]
    pub fn upgrade_to_and_call(&mut self, new_implementation: Address, data: Bytes) -> Result {
        const {
            assert!(
                Self::__hook_authorize_upgrade.is_overridden::<C>(),
                "say who may upgrade: add a method with `#[overrides(Uups::authorize_upgrade)]`"
            );
        }
        self.only_proxy()?;
        self.authorize_upgrade(new_implementation)?;
        self.check_proxiable(new_implementation)?;
        erc1967::upgrade_to_and_call(self, new_implementation, &data)
    }
}

/// For the embedder. None of these is exposed.
impl<C: Contract> Uups<C> {
    /// Records the implementation's own address. It reverts outside its constructor.
    #[inline(always)]
    pub fn init(&mut self) {
        self.own_address.set(this_address());
    }

    /// Reverts unless the caller may upgrade. **Whoever may controls all that the proxy holds.**
    ///
    /// There is no default: an override's `super` allows anyone.
    #[hook]
    pub fn authorize_upgrade(&mut self, _new_implementation: Address) -> Result {
        Ok(())
    }

    /// Reverts unless the call came through a proxy whose implementation this is.
    ///
    /// The error is `UUPSUnauthorizedCallContext`.
    #[hook]
    pub fn only_proxy(&self) -> Result {
        let own = self.own_address.get();
        // Without `init` it is zero, as is the slot outside a proxy.
        let is_proxied =
            !own.is_zero() && this_address() != own && erc1967::implementation(self) == own;
        require(is_proxied, UUPSUnauthorizedCallContext)
    }

    /// Reverts if the call came through a proxy.
    ///
    /// The error is `UUPSUnauthorizedCallContext`.
    #[hook]
    pub fn not_delegated(&self) -> Result {
        require(
            this_address() == self.own_address.get(),
            UUPSUnauthorizedCallContext,
        )
    }

    fn check_proxiable(&self, implementation: Address) -> Result {
        match Proxiable::at(implementation)
            .proxiable_uuid()
            .with_ctx(self)
        {
            Ok(slot) => require(slot == UUID, UUPSUnsupportedProxiableUUID { slot }),
            Err(CallError::Reverted(_)) => {
                Err(ERC1967InvalidImplementation { implementation }.into())
            }
            Err(failure) => Err(failure.into()),
        }
    }
}
