//! ERC-721 alone, with what an embedder can reach, and with every extension. Anyone may do anything.

use eth_riscv_runtime::{num::U96, prelude::v2::*};
use r55_components::v2::{
    Erc165, Erc721, Erc721Burnable, Erc721Enumerable, Erc721UriStorage, Erc2981,
};

#[storage]
pub struct PlainCollection {
    #[embed]
    interfaces: Erc165<Self>,
    #[embed]
    tokens: Erc721<Self>,
}

#[contract]
impl PlainCollection {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.tokens.init("Plain", "PLN")
    }

    pub fn mint(&mut self, to: Address, token_id: U256) -> Result {
        self.tokens.mint(to, token_id)
    }
}

/// It holds the last token whenever no owner is stored. Its balance outlasts any test.
const HEIR: Address = Address::repeat_byte(0xA1);

/// It may move every token.
const MARKET: Address = Address::repeat_byte(0xB0);

#[storage]
pub struct OpenCollection {
    #[embed]
    interfaces: Erc165<Self>,
    #[embed]
    tokens: Erc721<Self>,
}

#[contract]
impl OpenCollection {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.tokens.init("Open", "OPN")?;
        self.tokens.increase_balance(HEIR, 100)
    }

    pub fn mint(&mut self, to: Address, token_id: U256) -> Result {
        self.tokens.mint(to, token_id)
    }

    pub fn safe_mint(&mut self, to: Address, token_id: U256, data: Bytes) -> Result {
        self.tokens.safe_mint(to, token_id, data)
    }

    pub fn destroy(&mut self, token_id: U256) -> Result {
        self.tokens.burn(token_id)
    }

    pub fn send(&mut self, from: Address, to: Address, token_id: U256) -> Result {
        self.tokens.send(from, to, token_id)
    }

    pub fn safe_send(&mut self, from: Address, to: Address, token_id: U256, data: Bytes) -> Result {
        self.tokens.safe_send(from, to, token_id, data)
    }

    pub fn update(&mut self, to: Address, token_id: U256, spender: Address) -> Result<Address> {
        self.tokens.update(to, token_id, spender)
    }

    pub fn allow(&mut self, to: Address, token_id: U256, approver: Address) -> Result {
        self.tokens.allow(to, token_id, approver)
    }

    pub fn allow_all(&mut self, owner: Address, operator: Address, approved: bool) -> Result {
        self.tokens.allow_all(owner, operator, approved)
    }

    pub fn is_authorized(&self, owner: Address, spender: Address, token_id: U256) -> bool {
        self.tokens.is_authorized(owner, spender, token_id)
    }

    #[overrides(Erc721::base_uri)]
    fn base_uri(&self) -> SolString {
        "ipfs://open/".into()
    }

    #[overrides(Erc721::is_approved_for_all)]
    fn is_approved_for_all(&self, owner: Address, operator: Address) -> bool {
        operator == MARKET || super.is_approved_for_all(owner, operator)
    }

    #[overrides(Erc721::owner_or_zero)]
    fn owner_or_zero(&self, token_id: U256) -> Address {
        let owner = super.owner_or_zero(token_id);
        if owner.is_zero() && token_id == U256::MAX {
            HEIR
        } else {
            owner
        }
    }
}

#[storage]
pub struct FullCollection {
    #[embed]
    interfaces: Erc165<Self>,
    #[embed]
    tokens: Erc721<Self>,
    #[embed]
    lists: Erc721Enumerable<Self>,
    #[embed]
    uris: Erc721UriStorage<Self>,
    #[embed]
    burnable: Erc721Burnable<Self>,
    #[embed]
    royalties: Erc2981<Self>,
    base: Slot<SolString>,
    /// Counts the calls of the hook, so that a path around it would show in storage.
    updates: Slot<U256>,
}

#[contract]
impl FullCollection {
    #[constructor]
    pub fn init(&mut self) -> Result {
        self.tokens.init("Full", "FUL")
    }

    pub fn mint(&mut self, to: Address, token_id: U256) -> Result {
        self.tokens.mint(to, token_id)
    }

    pub fn destroy(&mut self, token_id: U256) -> Result {
        self.tokens.burn(token_id)
    }

    pub fn increase_balance(&mut self, account: Address, count: u128) -> Result {
        self.tokens.increase_balance(account, count)
    }

    pub fn set_base(&mut self, uri: SolString) {
        self.base.set(uri);
    }

    pub fn set_suffix(&mut self, token_id: U256, uri: SolString) -> Result {
        self.uris.set_token_uri(token_id, uri)
    }

    pub fn set_default_royalty(&mut self, receiver: Address, fee: U96) -> Result {
        self.royalties.set_default_royalty(receiver, fee)
    }

    pub fn delete_default_royalty(&mut self) {
        self.royalties.delete_default_royalty();
    }

    pub fn set_token_royalty(&mut self, token_id: U256, receiver: Address, fee: U96) -> Result {
        self.royalties.set_token_royalty(token_id, receiver, fee)
    }

    pub fn reset_token_royalty(&mut self, token_id: U256) {
        self.royalties.reset_token_royalty(token_id);
    }

    #[overrides(Erc721::base_uri)]
    fn base_uri(&self) -> SolString {
        self.base.get()
    }

    #[overrides(Erc721::update)]
    fn update(&mut self, to: Address, token_id: U256, spender: Address) -> Result<Address> {
        self.updates.increase(U256::ONE);
        super.update(to, token_id, spender)
    }
}
