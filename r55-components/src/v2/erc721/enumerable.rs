//! Lists of all tokens, and of each owner's.

use eth_riscv_runtime::prelude::v2::*;

use super::Erc721;
use crate::v2::Erc165;
use Erc721EnumerableError::*;

const ERC_721_ENUMERABLE: [u8; 4] = 0x780e_9d63_u32.to_be_bytes();

/// Why [`Erc721Enumerable`] refused.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc721EnumerableError {
    /// The `index` is past the end of the list of `owner`, or of all tokens if that is zero.
    ERC721OutOfBoundsIndex { owner: Address, index: U256 },
    /// Tokens that [`Erc721::increase_balance`] counts would be in no list.
    ERC721EnumerableForbiddenBatchMint,
}

/// Lists the tokens of an [`Erc721`], for up to four more writes in each transfer, mint or burn.
///
/// When a token leaves a list, the last one takes its place, **so an index does not last**.
#[storage]
pub struct Erc721Enumerable<C> {
    owned_tokens: Mapping<Address, Mapping<U256, Slot<U256>>>,
    owned_tokens_index: Mapping<U256, Slot<U256>>,
    all_tokens: Vector<Slot<U256>>,
    all_tokens_index: Mapping<U256, Slot<U256>>,
}

#[component]
impl<C: Contract> Erc721Enumerable<C> {
    /// How many tokens exist.
    pub fn total_supply(&self) -> U256 {
        self.all_tokens.len().into()
    }

    /// One of all the tokens. The `index` is below their number.
    ///
    /// Reverts with `ERC721OutOfBoundsIndex` if it is not.
    pub fn token_by_index(&self, index: U256) -> Result<U256> {
        check_index(Address::ZERO, index, self.total_supply())?;
        Ok(self.all_tokens.get(index))
    }

    /// One of the tokens of `owner`. The `index` is below their balance.
    ///
    /// Reverts with `ERC721OutOfBoundsIndex` if it is not, and `ERC721InvalidOwner` if `owner` is
    /// zero.
    pub fn token_of_owner_by_index(&self, owner: Address, index: U256) -> Result<U256> {
        check_index(owner, index, self.balance_of(owner)?)?;
        Ok(self.owned_tokens.entry(owner).get(index))
    }

    #[overrides(Erc721::update)]
    fn update(&mut self, to: Address, token_id: U256, spender: Address) -> Result<Address> {
        let from = super.update(to, token_id, spender)?;
        if from.is_zero() {
            self.all_tokens_index.set(token_id, self.total_supply());
            self.all_tokens.push(token_id);
        } else if from != to {
            self.remove_from_owner(from, token_id)?;
        }
        if to.is_zero() {
            self.remove_from_all(token_id);
        } else if from != to {
            let index = self.balance_of(to)? - 1;
            self.place(to, index, token_id);
        }
        Ok(from)
    }

    #[overrides(Erc721::increase_balance)]
    fn increase_balance(&mut self, account: Address, count: u128) -> Result {
        require(count == 0, ERC721EnumerableForbiddenBatchMint)?;
        super.increase_balance(account, count)
    }

    #[overrides(Erc165::supports_interface)]
    fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
        interface_id == ERC_721_ENUMERABLE || super.supports_interface(interface_id)
    }

    fn balance_of(&self, owner: Address) -> Result<U256> {
        self.sibling::<Erc721<C>>().balance_of(owner)
    }

    fn place(&mut self, owner: Address, index: U256, token_id: U256) {
        self.owned_tokens.entry_mut(owner).set(index, token_id);
        self.owned_tokens_index.set(token_id, index);
    }

    fn remove_from_owner(&mut self, owner: Address, token_id: U256) -> Result {
        // The balance has fallen already, so it is the last index.
        let last_index = self.balance_of(owner)?;
        let index = self.owned_tokens_index.get(token_id);
        if index != last_index {
            let last = self.owned_tokens.entry(owner).get(last_index);
            self.place(owner, index, last);
        }
        self.owned_tokens_index.set(token_id, U256::ZERO);
        let mut owned = self.owned_tokens.entry_mut(owner);
        owned.set(last_index, U256::ZERO);
        Ok(())
    }

    fn remove_from_all(&mut self, token_id: U256) {
        let last = self.all_tokens.pop();
        if last != token_id {
            let index = self.all_tokens_index.get(token_id);
            self.all_tokens.set(index, last);
            self.all_tokens_index.set(last, index);
        }
        self.all_tokens_index.set(token_id, U256::ZERO);
    }
}

fn check_index(owner: Address, index: U256, len: U256) -> Result {
    require(index < len, ERC721OutOfBoundsIndex { owner, index })
}
