//! Components for R55 contracts to `#[embed]`.
//!
//! Each has the functions, events, errors and storage slots of its namesake in OpenZeppelin 5.
//! **New code uses those of [`v2`].** The others are for the first edition of the prelude.

#![no_std]
#![forbid(unsafe_code)]

pub mod erc20;
pub mod erc721;
pub mod ownable;
pub mod v2;

pub use erc20::{Erc20, Erc20Error};
pub use erc721::{Erc721, Erc721Error};
pub use ownable::{Ownable, OwnableError};

#[cfg(doctest)]
#[doc = include_str!("../../docs/composition.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/tokens.md")]
struct TokensGuide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/nfts.md")]
struct NftsGuide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/signatures.md")]
struct SignaturesGuide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/access.md")]
struct Access;

#[cfg(doctest)]
#[doc = include_str!("../../docs/upgrades.md")]
struct Upgrades;
