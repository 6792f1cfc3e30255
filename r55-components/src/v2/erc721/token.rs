//! The collection itself.

use eth_riscv_runtime::prelude::v2::*;

use super::abi::{ACCEPTED, Approval, ApprovalForAll, Erc721Error::*, Receiver, Transfer};
use crate::v2::{Erc165, acceptance::is_accepted, only_initializing};

const ERC_721: [u8; 4] = 0x80ac_58cd_u32.to_be_bytes();
const ERC_721_METADATA: [u8; 4] = 0x5b5e_139f_u32.to_be_bytes();

/// An ERC-721 collection. Its embedder decides who mints and burns, and also embeds [`Erc165`].
///
/// Every transfer, mint and burn goes through the hook [`update`](Self::update).
#[storage]
pub struct Erc721<C> {
    name: Slot<SolString>,
    symbol: Slot<SolString>,
    owners: Mapping<U256, Slot<Address>>,
    balances: Mapping<Address, Slot<U256>>,
    token_approvals: Mapping<U256, Slot<Address>>,
    operator_approvals: Mapping<Address, Mapping<Address, Slot<bool>>>,
}

#[component]
impl<C: Contract> Erc721<C> {
    /// The collection's name.
    pub fn name(&self) -> SolString {
        self.name.get()
    }

    /// The collection's symbol.
    pub fn symbol(&self) -> SolString {
        self.symbol.get()
    }

    /// Where a token's metadata is: the base URI and then its number, or empty if there is no base.
    ///
    /// Reverts with `ERC721NonexistentToken` if the token does not exist.
    #[hook]
    #[selector(name = "tokenURI")]
    pub fn token_uri(&self, token_id: U256) -> Result<SolString> {
        self.owner_of(token_id)?;
        let mut uri = self.base_uri();
        if !uri.is_empty() {
            push_decimal(&mut uri.0, token_id);
        }
        Ok(uri)
    }

    /// How many tokens `owner` holds.
    ///
    /// Reverts with `ERC721InvalidOwner` if `owner` is zero.
    pub fn balance_of(&self, owner: Address) -> Result<U256> {
        require(!owner.is_zero(), ERC721InvalidOwner { owner })?;
        Ok(self.balances.get(owner))
    }

    /// Who holds a token.
    ///
    /// Reverts with `ERC721NonexistentToken` if the token does not exist.
    pub fn owner_of(&self, token_id: U256) -> Result<Address> {
        let owner = self.owner_or_zero(token_id);
        check_exists(owner, token_id)?;
        Ok(owner)
    }

    /// Who may move this one token, or zero.
    ///
    /// Reverts with `ERC721NonexistentToken` if the token does not exist.
    pub fn get_approved(&self, token_id: U256) -> Result<Address> {
        self.owner_of(token_id)?;
        Ok(self.approved_or_zero(token_id))
    }

    /// Whether `operator` may move and approve all the tokens of `owner`.
    #[hook]
    pub fn is_approved_for_all(&self, owner: Address, operator: Address) -> bool {
        self.operator_approvals.entry(owner).get(operator)
    }

    /// Lets `to` move a token once. Its owner and their operators can.
    ///
    /// Reverts with `ERC721NonexistentToken` if the token does not exist, and
    /// `ERC721InvalidApprover` for any other caller.
    pub fn approve(&mut self, to: Address, token_id: U256) -> Result {
        self.allow(to, token_id, msg_sender())
    }

    /// Appoints or dismisses an operator of the caller's tokens.
    ///
    /// Reverts with `ERC721InvalidOperator` if `operator` is zero.
    pub fn set_approval_for_all(&mut self, operator: Address, approved: bool) -> Result {
        self.allow_all(msg_sender(), operator, approved)
    }

    /// Moves a token, without asking whether `to` can hold it.
    ///
    /// Reverts with `ERC721InvalidReceiver` if `to` is zero, `ERC721NonexistentToken` if the token
    /// does not exist, `ERC721InsufficientApproval` if the caller may not move it, and
    /// `ERC721IncorrectOwner` if `from` does not hold it.
    pub fn transfer_from(&mut self, from: Address, to: Address, token_id: U256) -> Result {
        check_nonzero_receiver(to)?;
        let owner = self.update(to, token_id, msg_sender())?;
        check_owner(from, token_id, owner)
    }

    /// Moves a token. If `to` is a contract, it must accept.
    ///
    /// It fails as a plain transfer does. If `to` does not accept, the error is its own, or else
    /// `ERC721InvalidReceiver`.
    pub fn safe_transfer_from(&mut self, from: Address, to: Address, token_id: U256) -> Result {
        self.safe_transfer_from_with_data(from, to, token_id, Bytes::new())
    }

    /// Moves a token. If `to` is a contract, it gets `data` and must accept.
    ///
    /// It fails as a plain transfer does. If `to` does not accept, the error is its own, or else
    /// `ERC721InvalidReceiver`.
    #[selector(name = "safeTransferFrom")]
    pub fn safe_transfer_from_with_data(
        &mut self,
        from: Address,
        to: Address,
        token_id: U256,
        data: Bytes,
    ) -> Result {
        self.transfer_from(from, to, token_id)?;
        self.check_receiver(from, to, token_id, data)
    }

    #[overrides(Erc165::supports_interface)]
    fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
        interface_id == ERC_721
            || interface_id == ERC_721_METADATA
            || super.supports_interface(interface_id)
    }
}

/// For the embedder. None of these is exposed, and none checks the caller's rights.
impl<C: Contract> Erc721<C> {
    /// Names the collection.
    ///
    /// Reverts outside a constructor or an initialiser.
    pub fn init(&mut self, name: &str, symbol: &str) -> Result {
        only_initializing(self)?;
        self.name.set(name.into());
        self.symbol.set(symbol.into());
        Ok(())
    }

    /// Makes a token that does not exist yet, without asking whether `to` can hold it.
    ///
    /// Reverts with `ERC721InvalidReceiver` if `to` is zero, and `ERC721InvalidSender` if the token
    /// exists.
    pub fn mint(&mut self, to: Address, token_id: U256) -> Result {
        check_nonzero_receiver(to)?;
        let sender = Address::ZERO;
        let owner = self.update(to, token_id, Address::ZERO)?;
        require(owner.is_zero(), ERC721InvalidSender { sender })
    }

    /// Makes a token. If `to` is a contract, it must accept, **and may call back**.
    ///
    /// Reverts as [`mint`](Self::mint) and [`check_receiver`](Self::check_receiver) do.
    pub fn safe_mint(&mut self, to: Address, token_id: U256, data: Bytes) -> Result {
        self.mint(to, token_id)?;
        self.check_receiver(Address::ZERO, to, token_id, data)
    }

    /// Destroys a token.
    ///
    /// Reverts with `ERC721NonexistentToken` if the token does not exist.
    pub fn burn(&mut self, token_id: U256) -> Result {
        let owner = self.update(Address::ZERO, token_id, Address::ZERO)?;
        check_exists(owner, token_id)
    }

    /// Moves a token that `from` holds, without asking whether `to` can hold it.
    ///
    /// Reverts with `ERC721InvalidReceiver` if `to` is zero, `ERC721NonexistentToken` if the token
    /// does not exist, and `ERC721IncorrectOwner` if `from` does not hold it.
    pub fn send(&mut self, from: Address, to: Address, token_id: U256) -> Result {
        check_nonzero_receiver(to)?;
        let owner = self.update(to, token_id, Address::ZERO)?;
        check_exists(owner, token_id)?;
        check_owner(from, token_id, owner)
    }

    /// Moves a token. If `to` is a contract, it must accept, **and may call back**.
    ///
    /// Reverts as [`send`](Self::send) and [`check_receiver`](Self::check_receiver) do.
    pub fn safe_send(&mut self, from: Address, to: Address, token_id: U256, data: Bytes) -> Result {
        self.send(from, to, token_id)?;
        self.check_receiver(from, to, token_id, data)
    }

    /// Gives a token to `to`, clears its approval, and returns who held it. That is zero for a mint,
    /// and a zero `to` is a burn.
    ///
    /// The `spender` must have the right to move the token. **A zero `spender` skips that check.**
    ///
    /// If the check fails, it reverts as [`check_authorized`](Self::check_authorized) does.
    #[hook]
    pub fn update(&mut self, to: Address, token_id: U256, spender: Address) -> Result<Address> {
        let from = self.owner_or_zero(token_id);
        if !spender.is_zero() {
            self.check_authorized(from, spender, token_id)?;
        }
        if !from.is_zero() {
            self.token_approvals.set(token_id, Address::ZERO);
            self.balances.entry_mut(from).decrease(U256::ONE);
        }
        if !to.is_zero() {
            self.balances.entry_mut(to).increase(U256::ONE);
        }
        self.owners.set(token_id, to);
        emit(Transfer { from, to, token_id });
        Ok(from)
    }

    /// Lets `to` move a token once.
    ///
    /// The `approver` must be its owner or their operator. **A zero `approver` skips that check.**
    ///
    /// Reverts with `ERC721NonexistentToken` if the token does not exist, and
    /// `ERC721InvalidApprover` if the check fails.
    #[hook]
    pub fn allow(&mut self, to: Address, token_id: U256, approver: Address) -> Result {
        let owner = self.owner_of(token_id)?;
        require(
            approver.is_zero() || self.acts_for(approver, owner),
            ERC721InvalidApprover { approver },
        )?;
        self.token_approvals.set(token_id, to);
        emit(Approval {
            owner,
            approved: to,
            token_id,
        });
        Ok(())
    }

    /// Appoints or dismisses an operator of the tokens of `owner`.
    ///
    /// Reverts with `ERC721InvalidApprover` or `ERC721InvalidOperator` for a zero address.
    #[hook]
    pub fn allow_all(&mut self, owner: Address, operator: Address, approved: bool) -> Result {
        require(!owner.is_zero(), ERC721InvalidApprover { approver: owner })?;
        require(!operator.is_zero(), ERC721InvalidOperator { operator })?;
        let mut operators = self.operator_approvals.entry_mut(owner);
        operators.set(operator, approved);
        emit(ApprovalForAll {
            owner,
            operator,
            approved,
        });
        Ok(())
    }

    /// Whether `spender` may move a token. **It trusts that `owner` holds the token.**
    #[hook]
    pub fn is_authorized(&self, owner: Address, spender: Address, token_id: U256) -> bool {
        !spender.is_zero()
            && (self.acts_for(spender, owner) || self.approved_or_zero(token_id) == spender)
    }

    /// Reverts unless [`is_authorized`](Self::is_authorized).
    ///
    /// The error is `ERC721NonexistentToken` if `owner` is zero, and otherwise
    /// `ERC721InsufficientApproval`.
    pub fn check_authorized(&self, owner: Address, spender: Address, token_id: U256) -> Result {
        if self.is_authorized(owner, spender, token_id) {
            return Ok(());
        }
        check_exists(owner, token_id)?;
        let operator = spender;
        Err(ERC721InsufficientApproval { operator, token_id }.into())
    }

    /// Asks `to`, if it is a contract, to accept a token that it has just been given.
    ///
    /// If `to` does not accept, the error is its own, or else `ERC721InvalidReceiver`.
    pub fn check_receiver(
        &mut self,
        from: Address,
        to: Address,
        token_id: U256,
        data: Bytes,
    ) -> Result {
        if env::code_size(to) == 0 {
            return Ok(());
        }
        let offer = Receiver::at(to).on_received(msg_sender(), from, token_id, data);
        let accepted = is_accepted(offer.with_ctx(self), ACCEPTED)?;
        require(accepted, ERC721InvalidReceiver { receiver: to })
    }

    /// What each token's URI starts with. It is empty until overridden.
    #[hook]
    pub fn base_uri(&self) -> SolString {
        SolString::default()
    }

    /// Who holds a token, or zero.
    ///
    /// **An override that gives out tokens must count them** with
    /// [`increase_balance`](Self::increase_balance).
    #[hook]
    pub fn owner_or_zero(&self, token_id: U256) -> Address {
        self.owners.get(token_id)
    }

    /// Who may move this one token, or zero, whether or not the token exists.
    pub fn approved_or_zero(&self, token_id: U256) -> Address {
        self.token_approvals.get(token_id)
    }

    /// Counts tokens that an override of [`owner_or_zero`](Self::owner_or_zero) gives to `account`.
    /// **Any other use makes the balance wrong.**
    ///
    /// With `Erc721Enumerable`, any `count` but zero reverts with
    /// `ERC721EnumerableForbiddenBatchMint`.
    #[hook]
    pub fn increase_balance(&mut self, account: Address, count: u128) -> Result {
        self.balances.entry_mut(account).increase(count.into());
        Ok(())
    }

    fn acts_for(&self, account: Address, owner: Address) -> bool {
        account == owner || self.is_approved_for_all(owner, account)
    }
}

fn check_exists(owner: Address, token_id: U256) -> Result {
    require(!owner.is_zero(), ERC721NonexistentToken { token_id })
}

fn check_nonzero_receiver(receiver: Address) -> Result {
    require(!receiver.is_zero(), ERC721InvalidReceiver { receiver })
}

fn check_owner(sender: Address, token_id: U256, owner: Address) -> Result {
    let error = ERC721IncorrectOwner {
        sender,
        token_id,
        owner,
    };
    require(sender == owner, error)
}

/// `format!` would link kilobytes of formatting code.
fn push_decimal(text: &mut Vec<u8>, number: U256) {
    let higher_digits = number / 10;
    if !higher_digits.is_zero() {
        push_decimal(text, higher_digits);
    }
    text.push(b'0' | (number % 10).as_limbs()[0] as u8);
}
