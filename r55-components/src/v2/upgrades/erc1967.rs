//! The slots in which ERC-1967 has a proxy keep its implementation, its admin and its beacon.
//!
//! **Nothing here looks at who calls.**

use eth_riscv_runtime::prelude::v2::*;
use eth_riscv_runtime::{entry::Keccak256, storage::Storage, v2::storage};

use crate::v2::delegate::delegate_call;

/// `keccak256("eip1967.proxy.implementation") - 1`
pub const IMPLEMENTATION_SLOT: U256 = slot("eip1967.proxy.implementation");
/// `keccak256("eip1967.proxy.admin") - 1`
pub const ADMIN_SLOT: U256 = slot("eip1967.proxy.admin");
/// `keccak256("eip1967.proxy.beacon") - 1`
pub const BEACON_SLOT: U256 = slot("eip1967.proxy.beacon");

/// The proxy has a new implementation.
#[derive(Event)]
pub struct Upgraded {
    /// Its address.
    #[indexed]
    pub implementation: Address,
}

/// The proxy has a new admin.
#[derive(Event)]
pub struct AdminChanged {
    /// Zero for the first.
    pub previous_admin: Address,
    /// The admin now.
    pub new_admin: Address,
}

/// The proxy has a new beacon.
#[derive(Event)]
pub struct BeaconUpgraded {
    /// Its address.
    #[indexed]
    pub beacon: Address,
}

/// The implementation has no code, or could not be upgraded in its turn.
#[derive(Debug, Error)]
pub struct ERC1967InvalidImplementation {
    /// Its address.
    pub implementation: Address,
}

/// The admin is the zero address.
#[derive(Debug, Error)]
pub struct ERC1967InvalidAdmin {
    /// That address.
    pub admin: Address,
}

/// The beacon has no code.
#[derive(Debug, Error)]
pub struct ERC1967InvalidBeacon {
    /// Its address.
    pub beacon: Address,
}

/// Ether came with an upgrade that makes no call, and would be stranded.
#[derive(Debug, Error)]
pub struct ERC1967NonPayable;

/// A contract that names the implementation for many proxies.
#[interface]
pub trait Beacon {
    /// The code that they run.
    fn implementation(&self) -> Address;
}

/// The code that the proxy runs, or zero.
pub fn implementation(context: &impl Storage) -> Address {
    load(context, IMPLEMENTATION_SLOT)
}

/// The proxy's admin, or zero.
pub fn admin(context: &impl Storage) -> Address {
    load(context, ADMIN_SLOT)
}

/// The proxy's beacon, or zero.
pub fn beacon(context: &impl Storage) -> Address {
    load(context, BEACON_SLOT)
}

/// Sets the implementation, and delegates `data` to it unless that is empty.
///
/// Reverts with `ERC1967InvalidImplementation` if it has no code, `ERC1967NonPayable` if ether
/// comes with empty `data`, and if the delegate call fails.
pub fn upgrade_to_and_call(
    proxy: &mut impl Storage,
    implementation: Address,
    data: &[u8],
) -> Result {
    check_implementation(implementation)?;
    store(proxy, IMPLEMENTATION_SLOT, implementation);
    emit(Upgraded { implementation });
    if data.is_empty() {
        return refuse_ether();
    }
    delegate_call(proxy, implementation, data).map(drop)
}

/// Sets the admin.
///
/// Reverts with `ERC1967InvalidAdmin` if `new_admin` is zero.
pub fn change_admin(proxy: &mut impl Storage, new_admin: Address) -> Result {
    require(
        !new_admin.is_zero(),
        ERC1967InvalidAdmin { admin: new_admin },
    )?;
    emit(AdminChanged {
        previous_admin: admin(proxy),
        new_admin,
    });
    store(proxy, ADMIN_SLOT, new_admin);
    Ok(())
}

/// Sets the beacon, and delegates `data` to its implementation unless that is empty.
///
/// Reverts with `ERC1967InvalidBeacon` if it has no code, if asking it for the implementation
/// fails, and as [`upgrade_to_and_call`] does.
pub fn upgrade_beacon_to_and_call(
    proxy: &mut impl Storage,
    beacon: Address,
    data: &[u8],
) -> Result {
    require(env::code_size(beacon) > 0, ERC1967InvalidBeacon { beacon })?;
    store(proxy, BEACON_SLOT, beacon);
    let implementation = Beacon::at(beacon).implementation().with_ctx(proxy)?;
    check_implementation(implementation)?;
    emit(BeaconUpgraded { beacon });
    if data.is_empty() {
        return refuse_ether();
    }
    delegate_call(proxy, implementation, data).map(drop)
}

fn check_implementation(implementation: Address) -> Result {
    let has_code = env::code_size(implementation) > 0;
    require(has_code, ERC1967InvalidImplementation { implementation })
}

fn refuse_ether() -> Result {
    require(msg_value().is_zero(), ERC1967NonPayable)
}

const fn slot(name: &str) -> U256 {
    use eth_riscv_runtime::primitives::U256 as Word;
    let hash = Keccak256::new().update(name.as_bytes()).finalize();
    U256::from_alloy(Word::from_be_bytes(hash).wrapping_sub(Word::ONE))
}

#[inline(always)]
fn load(context: &impl Storage, slot: U256) -> Address {
    Address::from_word(B256::new(storage::load(context, slot).to_be_bytes()))
}

#[inline(always)]
fn store(proxy: &mut impl Storage, slot: U256, address: Address) {
    storage::store(proxy, slot, U256::from_be_bytes(address.into_word().0));
}
