//! Non-fungible tokens.

mod abi;

use eth_riscv_runtime::{env::code_size, prelude::*};

use Erc721Error::*;
use abi::Receiver;
pub use abi::{Approval, ApprovalForAll, Erc721Error, SafeTransferError, Transfer};

/// The ERC-165 identifiers of ERC-165 itself, ERC-721, and ERC-721's metadata.
const INTERFACES: [u32; 3] = [0x01ff_c9a7, 0x80ac_58cd, 0x5b5e_139f];

/// What a receiver answers to accept a token: the selector of `onERC721Received`.
const ACCEPTED: [u8; 4] = 0x150b_7a02_u32.to_be_bytes();

/// An ERC-721 collection. Its embedder decides who mints and burns.
#[storage]
pub struct Erc721 {
    name: Slot<SolString>,
    symbol: Slot<SolString>,
    owners: Mapping<U256, Slot<Address>>,
    balances: Mapping<Address, Slot<U256>>,
    token_approvals: Mapping<U256, Slot<Address>>,
    operator_approvals: Mapping<Address, Mapping<Address, Slot<bool>>>,
}

#[component]
impl Erc721 {
    /// Whether the contract has this interface, as ERC-165 asks.
    pub fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
        INTERFACES.contains(&u32::from_be_bytes(interface_id.0))
    }

    /// The collection's name.
    pub fn name(&self) -> SolString {
        self.name.get()
    }

    /// The collection's symbol.
    pub fn symbol(&self) -> SolString {
        self.symbol.get()
    }

    /// Empty for each token that exists. Override it to give tokens metadata.
    ///
    /// Fails with `ERC721NonexistentToken` if the token does not exist.
    #[selector(name = "tokenURI")]
    pub fn token_uri(&self, token_id: U256) -> Result<SolString, Erc721Error> {
        self.owner_of(token_id).map(|_| "".into())
    }

    /// How many tokens `owner` holds.
    ///
    /// Fails with `ERC721InvalidOwner` if `owner` is zero.
    pub fn balance_of(&self, owner: Address) -> Result<U256, Erc721Error> {
        if owner.is_zero() {
            return Err(ERC721InvalidOwner { owner });
        }
        Ok(self.balances.get(owner))
    }

    /// Who holds a token.
    ///
    /// Fails with `ERC721NonexistentToken` if the token does not exist.
    pub fn owner_of(&self, token_id: U256) -> Result<Address, Erc721Error> {
        let owner = self.owners.get(token_id);
        if owner.is_zero() {
            return Err(ERC721NonexistentToken { token_id });
        }
        Ok(owner)
    }

    /// Who may move this one token, or zero.
    ///
    /// Fails with `ERC721NonexistentToken` if the token does not exist.
    pub fn get_approved(&self, token_id: U256) -> Result<Address, Erc721Error> {
        self.owner_of(token_id)?;
        Ok(self.token_approvals.get(token_id))
    }

    /// Whether `operator` may move and approve all the tokens of `owner`.
    pub fn is_approved_for_all(&self, owner: Address, operator: Address) -> bool {
        self.operator_approvals.entry(owner).get(operator)
    }

    /// Lets `to` move a token once. Its owner and their operators can.
    ///
    /// Fails with `ERC721NonexistentToken` if the token does not exist, and `ERC721InvalidApprover`
    /// for any other caller.
    pub fn approve(&mut self, to: Address, token_id: U256) -> Result<(), Erc721Error> {
        let (owner, approver) = (self.owner_of(token_id)?, msg_sender());
        if !self.acts_for(approver, owner) {
            return Err(ERC721InvalidApprover { approver });
        }
        self.token_approvals.set(token_id, to);
        emit(Approval {
            owner,
            approved: to,
            token_id,
        });
        Ok(())
    }

    /// Appoints or dismisses an operator of the caller's tokens.
    ///
    /// Fails with `ERC721InvalidOperator` if `operator` is zero.
    pub fn set_approval_for_all(
        &mut self,
        operator: Address,
        approved: bool,
    ) -> Result<(), Erc721Error> {
        let owner = msg_sender();
        if owner.is_zero() {
            return Err(ERC721InvalidApprover { approver: owner });
        }
        if operator.is_zero() {
            return Err(ERC721InvalidOperator { operator });
        }
        self.operator_approvals
            .entry_mut(owner)
            .set(operator, approved);
        emit(ApprovalForAll {
            owner,
            operator,
            approved,
        });
        Ok(())
    }

    /// Moves a token, without asking whether `to` can hold it.
    ///
    /// Fails with `ERC721InvalidReceiver` if `to` is zero, `ERC721NonexistentToken` if the token
    /// does not exist, `ERC721InsufficientApproval` if the caller may not move it, and
    /// `ERC721IncorrectOwner` if `from` does not hold it.
    pub fn transfer_from(
        &mut self,
        from: Address,
        to: Address,
        token_id: U256,
    ) -> Result<(), Erc721Error> {
        if to.is_zero() {
            return Err(ERC721InvalidReceiver { receiver: to });
        }
        let (owner, operator) = (self.owners.get(token_id), msg_sender());
        if !self.acts_for(operator, owner) && self.get_approved(token_id)? != operator {
            return Err(ERC721InsufficientApproval { operator, token_id });
        }
        if owner != from {
            return Err(ERC721IncorrectOwner {
                sender: from,
                token_id,
                owner,
            });
        }
        self.reassign(from, to, token_id);
        Ok(())
    }

    /// Moves a token. If `to` is a contract, it must accept.
    ///
    /// It fails as a plain transfer does. If `to` does not accept, the error is its own, or else
    /// `ERC721InvalidReceiver`.
    pub fn safe_transfer_from(
        &mut self,
        from: Address,
        to: Address,
        token_id: U256,
    ) -> Result<(), SafeTransferError> {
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
    ) -> Result<(), SafeTransferError> {
        self.transfer_from(from, to, token_id)?;
        self.check_receiver(from, to, token_id, data)
    }
}

/// For the embedder. None of these is exposed, and none checks who calls.
impl Erc721 {
    /// Names the collection. The constructor should.
    pub fn init(&mut self, name: &str, symbol: &str) {
        self.name.set(name.into());
        self.symbol.set(symbol.into());
    }

    /// Makes a token that does not exist yet.
    ///
    /// Fails with `ERC721InvalidReceiver` if `to` is zero, and `ERC721InvalidSender` if the token
    /// exists.
    pub fn mint(&mut self, to: Address, token_id: U256) -> Result<(), Erc721Error> {
        if to.is_zero() {
            return Err(ERC721InvalidReceiver { receiver: to });
        }
        if !self.owners.get(token_id).is_zero() {
            return Err(ERC721InvalidSender {
                sender: Address::ZERO,
            });
        }
        self.reassign(Address::ZERO, to, token_id);
        Ok(())
    }

    /// Destroys a token.
    ///
    /// Fails with `ERC721NonexistentToken` if the token does not exist.
    pub fn burn(&mut self, token_id: U256) -> Result<(), Erc721Error> {
        self.reassign(self.owner_of(token_id)?, Address::ZERO, token_id);
        Ok(())
    }

    /// Asks `to`, if it is a contract, to accept a token that it has just been given. After
    /// [`mint`](Self::mint), with `from` zero, this makes a safe mint.
    ///
    /// If `to` does not accept, the error is its own, or else `ERC721InvalidReceiver`.
    pub fn check_receiver(
        &mut self,
        from: Address,
        to: Address,
        token_id: U256,
        data: Bytes,
    ) -> Result<(), SafeTransferError> {
        if code_size(to) == 0 {
            return Ok(());
        }
        let refused = ERC721InvalidReceiver { receiver: to };
        let call = Receiver::at(to).on_received(msg_sender(), from, token_id, data);
        match call.with_ctx(self) {
            Ok(answer) if answer == ACCEPTED => Ok(()),
            Ok(_) => Err(refused.into()),
            Err(CallError::Reverted(reason)) if reason.is_empty() => Err(refused.into()),
            Err(failure) => Err(failure.into()),
        }
    }

    /// The zero address passes, as in OpenZeppelin. It signs nothing, but `eth_call` defaults to it.
    fn acts_for(&self, caller: Address, owner: Address) -> bool {
        caller.is_zero() || caller == owner || self.is_approved_for_all(owner, caller)
    }

    fn reassign(&mut self, from: Address, to: Address, token_id: U256) {
        if !from.is_zero() {
            self.token_approvals.set(token_id, Address::ZERO);
            self.balances.entry_mut(from).decrease(U256::ONE);
        }
        if !to.is_zero() {
            self.balances.entry_mut(to).increase(U256::ONE);
        }
        self.owners.set(token_id, to);
        emit(Transfer { from, to, token_id });
    }
}
