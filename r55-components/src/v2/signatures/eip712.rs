//! The domain that a contract's signatures belong to.

use eth_riscv_runtime::event;
use eth_riscv_runtime::prelude::v2::*;

use super::short_string::{pack, unpack};
use crate::v2::only_initializing;

/// The domain changed. [`Eip712`](struct@Eip712) never emits this, but ERC-5267 has it in the ABI.
#[derive(Event)]
pub struct EIP712DomainChanged;

/// The fields of the domain, as ERC-5267 numbers them: the first four, and so no salt.
const FIELDS: FixedBytes<1> = FixedBytes([0b0_1111]);

/// Only for its type. The strings are hashed where they lie, with no copy on the heap.
#[derive(Eip712)]
struct EIP712Domain {
    name: SolString,
    version: SolString,
    chain_id: U256,
    verifying_contract: Address,
}

/// An EIP-712 domain: a name, a version, the chain and this contract's address.
///
/// The name and version are immutables. The chain and address are read at each use, so a signature
/// is good neither on a fork nor for another proxy of the same implementation.
#[storage]
pub struct Eip712 {
    name: Immutable<B256>,
    version: Immutable<B256>,
    // Unused, but OpenZeppelin's has these slots.
    name_fallback: Slot<SolString>,
    version_fallback: Slot<SolString>,
}

#[component]
impl Eip712 {
    /// The domain, for wallets, as ERC-5267 describes it.
    #[returns(fields, name, version, chain_id, verifying_contract, salt, extensions)]
    pub fn eip712_domain(
        &self,
    ) -> (
        FixedBytes<1>,
        SolString,
        SolString,
        U256,
        Address,
        B256,
        Vec<U256>,
    ) {
        event::declare::<EIP712DomainChanged>();
        let text = |word: &Immutable<B256>| SolString::from_bytes(unpack(&word.get()));
        (
            FIELDS,
            text(&self.name),
            text(&self.version),
            env::chain_id(),
            this_address(),
            B256::ZERO,
            Vec::new(),
        )
    }
}

/// For the embedder. None of these is exposed.
impl Eip712 {
    /// Names the domain, in at most 31 bytes each.
    ///
    /// It sets immutables, so it needs the constructor. Behind a proxy, that is the implementation's.
    ///
    /// Reverts outside a constructor, and with `StringTooLong` if a string is longer.
    pub fn init(&mut self, name: &str, version: &str) -> Result {
        only_initializing(self)?;
        // With a constant name the check is optimised away, but solc lists its errors.
        eth_riscv_runtime::error::declare::<super::ShortStringError>();
        self.name.set(pack(name)?);
        self.version.set(pack(version)?);
        Ok(())
    }

    /// The hash of the domain.
    pub fn domain_separator(&self) -> B256 {
        let words = [
            EIP712Domain::TYPE_HASH.0,
            hash_of(&self.name),
            hash_of(&self.version),
            env::chain_id().to_be_bytes(),
            this_address().into_word().0,
        ];
        keccak256(words.as_flattened())
    }

    /// The hash that a wallet signs for `message` in this domain.
    ///
    /// **It does not stop a signature from being used twice.** Put a nonce in the message.
    #[inline(always)]
    pub fn hash(&self, message: &impl TypedData) -> B256 {
        message.signing_hash(self.domain_separator())
    }
}

#[inline(never)]
fn hash_of(text: &Immutable<B256>) -> [u8; 32] {
    keccak256(unpack(&text.get())).0
}
