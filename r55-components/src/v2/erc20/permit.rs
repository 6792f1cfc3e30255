//! Allowances by signature: ERC-2612.

#![allow(clippy::too_many_arguments, reason = "they are the standard's")]

use eth_riscv_runtime::prelude::v2::*;

use super::Erc20;
use crate::v2::signatures::{Eip712, Nonces, ecdsa};
use Erc2612Error::*;

/// Why a permit was refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc2612Error {
    /// Its `deadline` has passed.
    ERC2612ExpiredSignature { deadline: U256 },
    /// Its `signer` is not the `owner`. A permit that was changed, or is used up, gives this too.
    ERC2612InvalidSigner { signer: Address, owner: Address },
}

/// What an owner signs.
#[derive(Clone, Copy, Debug, Eip712)]
pub struct Permit {
    /// Whose tokens they are.
    pub owner: Address,
    /// Who may move them.
    pub spender: Address,
    /// How many.
    pub value: U256,
    /// The owner's next nonce.
    pub nonce: U256,
    /// The last timestamp at which it can be used.
    pub deadline: U256,
}

/// Lets the holders of an [`Erc20`] approve by signature. It brings an [`Eip712`](struct@Eip712) and [`Nonces`].
///
/// **Anyone may send a permit that they have seen.** So a contract that calls `permit` before
/// `transferFrom` should go on if the permit fails.
#[storage]
pub struct Erc20Permit<C> {
    /// The domain, for other messages of the contract too.
    #[embed]
    pub eip712: Eip712,
    /// The nonces, likewise.
    #[embed]
    pub nonces: Nonces,
    #[embed]
    functions: Erc2612<C>,
}

#[component]
impl<C: Contract> Erc20Permit<C> {}

impl<C: Contract> Erc20Permit<C> {
    /// Names the domain, usually after the token, with the version "1". See [`Eip712::init`].
    ///
    /// Reverts outside a constructor, and with `StringTooLong` if `name` has more than 31 bytes.
    pub fn init(&mut self, name: &str) -> Result {
        self.eip712.init(name, "1")
    }
}

/// The functions of [`Erc20Permit`], for a contract that embeds [`Eip712`](struct@Eip712) and [`Nonces`] itself, as
/// it must to keep the nonces in a namespace.
#[storage]
pub struct Erc2612<C> {}

#[component]
impl<C: Contract> Erc2612<C> {
    /// Sets an allowance, with the owner's signature of a `Permit`.
    ///
    /// Reverts with `ERC2612ExpiredSignature` after the deadline, an ECDSA error for a malformed
    /// signature, `ERC2612InvalidSigner` if `owner` did not sign, and `ERC20InvalidSpender` if
    /// `spender` is zero.
    #[hook]
    pub fn permit(
        &mut self,
        owner: Address,
        spender: Address,
        value: U256,
        deadline: U256,
        v: u8,
        r: B256,
        s: B256,
    ) -> Result {
        require(
            block_timestamp() <= deadline,
            ERC2612ExpiredSignature { deadline },
        )?;
        let nonce = self.sibling_mut::<Nonces>().use_nonce(owner);
        let hash = self.sibling::<Eip712>().hash(&Permit {
            owner,
            spender,
            value,
            nonce,
            deadline,
        });
        let signer = ecdsa::recover_parts(hash, v, r, s)?;
        require(signer == owner, ERC2612InvalidSigner { signer, owner })?;
        self.sibling_mut::<Erc20<C>>().allow(owner, spender, value)
    }

    /// The hash of the domain that permits are signed in.
    #[selector(name = "DOMAIN_SEPARATOR")]
    pub fn domain_separator(&self) -> B256 {
        self.sibling::<Eip712>().domain_separator()
    }
}
