//! Royalties on the sales of tokens.

use eth_riscv_runtime::{num::U96, prelude::v2::*};

use crate::v2::Erc165;
use Erc2981Error::*;

const ERC_2981: [u8; 4] = 0x2a55_205a_u32.to_be_bytes();

/// Why [`Erc2981`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc2981Error {
    /// The default royalty, `numerator / denominator`, is more than the price.
    ERC2981InvalidDefaultRoyalty { numerator: U256, denominator: U256 },
    /// The default `receiver` is the zero address.
    ERC2981InvalidDefaultRoyaltyReceiver { receiver: Address },
    /// The royalty on `token_id`, `numerator / denominator`, is more than the price.
    ERC2981InvalidTokenRoyalty {
        token_id: U256,
        numerator: U256,
        denominator: U256,
    },
    /// The `receiver` for `token_id` is the zero address.
    ERC2981InvalidTokenRoyaltyReceiver { token_id: U256, receiver: Address },
}

#[derive(Storable)]
struct RoyaltyInfo {
    receiver: Address,
    royalty_fraction: U96,
}

/// Tells markets what royalty a sale owes, for ERC-721 or ERC-1155. The embedder also embeds [`Erc165`].
///
/// **Nothing makes a market pay.** A burn leaves the token's own royalty.
#[storage]
pub struct Erc2981<C> {
    default_royalty_info: Slot<RoyaltyInfo>,
    token_royalty_info: Mapping<U256, Slot<RoyaltyInfo>>,
}

#[component]
impl<C: Contract> Erc2981<C> {
    /// Who is owed a royalty on a sale, and how much, rounded down and in the unit of the price.
    #[hook]
    #[returns(receiver, amount)]
    pub fn royalty_info(&self, token_id: U256, sale_price: U256) -> (Address, U256) {
        let mut royalty = self.token_royalty_info.get(token_id);
        if royalty.receiver.is_zero() {
            royalty = self.default_royalty_info.get();
        }
        let [numerator, denominator] = self.fraction(royalty.royalty_fraction);
        let amount = sale_price.mul_div(numerator, denominator, Rounding::Down);
        (royalty.receiver, amount)
    }

    #[overrides(Erc165::supports_interface)]
    fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
        interface_id == ERC_2981 || super.supports_interface(interface_id)
    }
}

/// For the embedder. None of these is exposed, and none looks at who calls.
impl<C: Contract> Erc2981<C> {
    /// The fee that is the whole price. Until overridden it is 10,000, so fees are basis points.
    #[hook]
    pub fn fee_denominator(&self) -> U96 {
        U96::from(10_000)
    }

    /// Sets the royalty on each token that has none of its own.
    ///
    /// Reverts with `ERC2981InvalidDefaultRoyalty` if `fee` exceeds the denominator, and
    /// `ERC2981InvalidDefaultRoyaltyReceiver` if `receiver` is zero.
    pub fn set_default_royalty(&mut self, receiver: Address, fee: U96) -> Result {
        let [numerator, denominator] = self.fraction(fee);
        let too_high = ERC2981InvalidDefaultRoyalty {
            numerator,
            denominator,
        };
        require(numerator <= denominator, too_high)?;
        let no_receiver = ERC2981InvalidDefaultRoyaltyReceiver { receiver };
        require(!receiver.is_zero(), no_receiver)?;
        self.default_royalty_info.set(RoyaltyInfo {
            receiver,
            royalty_fraction: fee,
        });
        Ok(())
    }

    /// Leaves no royalty on the tokens that have none of their own.
    pub fn delete_default_royalty(&mut self) {
        self.default_royalty_info.delete();
    }

    /// Gives a token a royalty of its own.
    ///
    /// Reverts with `ERC2981InvalidTokenRoyalty` if `fee` exceeds the denominator, and
    /// `ERC2981InvalidTokenRoyaltyReceiver` if `receiver` is zero.
    pub fn set_token_royalty(&mut self, token_id: U256, receiver: Address, fee: U96) -> Result {
        let [numerator, denominator] = self.fraction(fee);
        let too_high = ERC2981InvalidTokenRoyalty {
            token_id,
            numerator,
            denominator,
        };
        require(numerator <= denominator, too_high)?;
        let no_receiver = ERC2981InvalidTokenRoyaltyReceiver { token_id, receiver };
        require(!receiver.is_zero(), no_receiver)?;
        let royalty = RoyaltyInfo {
            receiver,
            royalty_fraction: fee,
        };
        self.token_royalty_info.set(token_id, royalty);
        Ok(())
    }

    /// Puts a token back on the default royalty.
    pub fn reset_token_royalty(&mut self, token_id: U256) {
        self.token_royalty_info.delete(token_id);
    }

    fn fraction(&self, fee: U96) -> [U256; 2] {
        [U256::from(fee), U256::from(self.fee_denominator())]
    }
}
