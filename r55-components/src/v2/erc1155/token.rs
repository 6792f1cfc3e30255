//! The tokens themselves.

use eth_riscv_runtime::{event::declare, prelude::v2::*};

use super::abi::{ACCEPTED, BATCH_ACCEPTED, Erc1155Error::*, Receiver};
use super::{ApprovalForAll, TransferBatch, TransferSingle, URI};
use crate::v2::{Erc165, acceptance::is_accepted, only_initializing};

const ERC_1155: [u8; 4] = 0xd9b6_7a26_u32.to_be_bytes();
const ERC_1155_METADATA: [u8; 4] = 0x0e89_341c_u32.to_be_bytes();

/// ERC-1155 tokens. The embedder decides who mints and burns, and also embeds [`Erc165`].
///
/// Every transfer, mint and burn goes through the hook [`update`](Self::update). After it, a
/// receiver that is a contract must accept, **and may call back**.
#[storage]
pub struct Erc1155<C> {
    balances: Mapping<U256, Mapping<Address, Slot<U256>>>,
    operator_approvals: Mapping<Address, Mapping<Address, Slot<bool>>>,
    uri: Slot<SolString>,
}

#[component]
impl<C: Contract> Erc1155<C> {
    /// Where the metadata is. It is the same for every kind: clients replace `{id}` in it.
    #[hook]
    pub fn uri(&self, _: U256) -> SolString {
        self.uri.get()
    }

    /// How many tokens of the kind `id` an account holds.
    pub fn balance_of(&self, account: Address, id: U256) -> U256 {
        self.balances.entry(id).get(account)
    }

    /// The balance of each account, in the kind at the same index.
    ///
    /// Reverts with `ERC1155InvalidArrayLength` if the lists differ in length.
    pub fn balance_of_batch(&self, accounts: Vec<Address>, ids: Vec<U256>) -> Result<Vec<U256>> {
        check_lengths(ids.len(), accounts.len())?;
        // Each balance replaces its kind, which saves allocating a list.
        let mut balances = ids;
        for (entry, &account) in balances.iter_mut().zip(&accounts) {
            *entry = self.balance_of(account, *entry);
        }
        Ok(balances)
    }

    /// Whether `operator` may move all the tokens of `account`.
    #[hook]
    pub fn is_approved_for_all(&self, account: Address, operator: Address) -> bool {
        self.operator_approvals.entry(account).get(operator)
    }

    /// Appoints or dismisses an operator of the caller's tokens.
    ///
    /// Reverts with `ERC1155InvalidOperator` if `operator` is zero.
    pub fn set_approval_for_all(&mut self, operator: Address, approved: bool) -> Result {
        self.allow_all(msg_sender(), operator, approved)
    }

    /// Moves tokens of one kind. If `to` is a contract, it gets `data` and must accept.
    ///
    /// Reverts with `ERC1155MissingApprovalForAll` if the caller may not move them,
    /// `ERC1155InsufficientBalance` if `from` has too few, and `ERC1155InvalidReceiver` or the
    /// receiver's own error if `to` is zero or does not accept.
    pub fn safe_transfer_from(
        &mut self,
        from: Address,
        to: Address,
        id: U256,
        value: U256,
        data: Bytes,
    ) -> Result {
        self.check_authorized(msg_sender(), from)?;
        self.send(from, to, id, value, data)
    }

    /// Moves tokens of several kinds. If `to` is a contract, it gets `data` and must accept.
    ///
    /// Reverts as a single transfer does, and with `ERC1155InvalidArrayLength` if the lists differ
    /// in length.
    pub fn safe_batch_transfer_from(
        &mut self,
        from: Address,
        to: Address,
        ids: Vec<U256>,
        values: Vec<U256>,
        data: Bytes,
    ) -> Result {
        self.check_authorized(msg_sender(), from)?;
        self.send_batch(from, to, ids, values, data)
    }

    #[overrides(Erc165::supports_interface)]
    fn supports_interface(&self, interface_id: FixedBytes<4>) -> bool {
        // The ABI has the events of the interface, whether or not the embedder emits them.
        declare::<URI>();
        interface_id == ERC_1155
            || interface_id == ERC_1155_METADATA
            || super.supports_interface(interface_id)
    }
}

/// For the embedder. None of these is exposed, and none checks the caller's rights.
impl<C: Contract> Erc1155<C> {
    /// Sets the first URI.
    ///
    /// Reverts outside a constructor or an initialiser.
    pub fn init(&mut self, uri: &str) -> Result {
        only_initializing(self)?;
        self.set_uri(uri.into());
        Ok(())
    }

    /// Replaces the URI. It emits nothing, since [`URI`] is about one kind.
    pub fn set_uri(&mut self, uri: SolString) {
        self.uri.set(uri);
    }

    /// Makes tokens of one kind.
    ///
    /// Reverts with `ERC1155InvalidReceiver` or the receiver's own error if `to` is zero or does
    /// not accept, and `Panic(0x11)` if its balance overflows.
    pub fn mint(&mut self, to: Address, id: U256, value: U256, data: Bytes) -> Result {
        check_receiver(to)?;
        self.deliver(Address::ZERO, to, id, value, data)
    }

    /// Makes tokens of several kinds.
    ///
    /// Reverts as [`mint`](Self::mint) does, and with `ERC1155InvalidArrayLength` if the lists
    /// differ in length.
    pub fn mint_batch(
        &mut self,
        to: Address,
        ids: Vec<U256>,
        values: Vec<U256>,
        data: Bytes,
    ) -> Result {
        check_receiver(to)?;
        self.deliver_batch(Address::ZERO, to, ids, values, data)
    }

    /// Destroys tokens of one kind.
    ///
    /// Reverts with `ERC1155InvalidSender` if `from` is zero, and `ERC1155InsufficientBalance` if
    /// it has too few.
    pub fn burn(&mut self, from: Address, id: U256, value: U256) -> Result {
        self.burn_batch(from, &[id], &[value])
    }

    /// Destroys tokens of several kinds.
    ///
    /// Reverts as [`burn`](Self::burn) does, and with `ERC1155InvalidArrayLength` if the lists
    /// differ in length.
    pub fn burn_batch(&mut self, from: Address, ids: &[U256], values: &[U256]) -> Result {
        check_sender(from)?;
        self.update(from, Address::ZERO, ids, values)
    }

    /// Moves tokens of one kind.
    ///
    /// Reverts as [`burn`](Self::burn) does for `from`, and as [`mint`](Self::mint) does for `to`.
    pub fn send(
        &mut self,
        from: Address,
        to: Address,
        id: U256,
        value: U256,
        data: Bytes,
    ) -> Result {
        check_receiver(to)?;
        check_sender(from)?;
        self.deliver(from, to, id, value, data)
    }

    /// Moves tokens of several kinds.
    ///
    /// Reverts as [`send`](Self::send) does, and with `ERC1155InvalidArrayLength` if the lists
    /// differ in length.
    pub fn send_batch(
        &mut self,
        from: Address,
        to: Address,
        ids: Vec<U256>,
        values: Vec<U256>,
        data: Bytes,
    ) -> Result {
        check_receiver(to)?;
        check_sender(from)?;
        self.deliver_batch(from, to, ids, values, data)
    }

    /// Changes the balances, and asks no receiver. A zero `from` is a mint, and a zero `to` is a burn.
    ///
    /// **The lists may differ in length** until this has checked them, so an override calls `super`
    /// before it relies on that. An id may repeat.
    ///
    /// Reverts with `ERC1155InvalidArrayLength` if they differ, `ERC1155InsufficientBalance` if
    /// `from` has too few, and `Panic(0x11)` if a balance overflows.
    #[hook]
    pub fn update(&mut self, from: Address, to: Address, ids: &[U256], values: &[U256]) -> Result {
        check_lengths(ids.len(), values.len())?;
        for (&id, &value) in ids.iter().zip(values) {
            self.move_balance(from, to, id, value)?;
        }
        let operator = msg_sender();
        match (ids, values) {
            (&[id], &[value]) => emit(TransferSingle {
                operator,
                from,
                to,
                id,
                value,
            }),
            _ => emit(TransferBatch {
                operator,
                from,
                to,
                ids: ids.to_vec(),
                values: values.to_vec(),
            }),
        }
        Ok(())
    }

    /// Appoints or dismisses an operator of the tokens of `account`.
    ///
    /// Reverts with `ERC1155InvalidApprover` or `ERC1155InvalidOperator` for a zero address.
    #[hook]
    pub fn allow_all(&mut self, account: Address, operator: Address, approved: bool) -> Result {
        let approver = account;
        require(!approver.is_zero(), ERC1155InvalidApprover { approver })?;
        require(!operator.is_zero(), ERC1155InvalidOperator { operator })?;
        let mut operators = self.operator_approvals.entry_mut(account);
        operators.set(operator, approved);
        emit(ApprovalForAll {
            account,
            operator,
            approved,
        });
        Ok(())
    }

    /// Reverts unless `operator` may move the tokens of `owner`.
    ///
    /// The error is `ERC1155MissingApprovalForAll`.
    #[hook]
    pub fn check_authorized(&self, operator: Address, owner: Address) -> Result {
        require(
            operator == owner || self.is_approved_for_all(owner, operator),
            ERC1155MissingApprovalForAll { operator, owner },
        )
    }

    fn move_balance(&mut self, from: Address, to: Address, id: U256, value: U256) -> Result {
        let mut balances = self.balances.entry_mut(id);
        if !from.is_zero() {
            let mut slot = balances.entry_mut(from);
            let balance = slot.get();
            let Some(rest) = balance.checked_sub(value) else {
                let error = ERC1155InsufficientBalance {
                    sender: from,
                    balance,
                    needed: value,
                    token_id: id,
                };
                return Err(error.into());
            };
            slot.set(rest);
        }
        if !to.is_zero() {
            balances.entry_mut(to).increase(value);
        }
        Ok(())
    }

    fn deliver(
        &mut self,
        from: Address,
        to: Address,
        id: U256,
        value: U256,
        data: Bytes,
    ) -> Result {
        self.update(from, to, &[id], &[value])?;
        if env::code_size(to) == 0 {
            return Ok(());
        }
        let offer = Receiver::at(to).on_received(msg_sender(), from, id, value, data);
        let accepted = is_accepted(offer.with_ctx(self), ACCEPTED)?;
        require(accepted, ERC1155InvalidReceiver { receiver: to })
    }

    fn deliver_batch(
        &mut self,
        from: Address,
        to: Address,
        ids: Vec<U256>,
        values: Vec<U256>,
        data: Bytes,
    ) -> Result {
        self.update(from, to, &ids, &values)?;
        if env::code_size(to) == 0 {
            return Ok(());
        }
        let offer = Receiver::at(to).on_batch_received(msg_sender(), from, ids, values, data);
        let accepted = is_accepted(offer.with_ctx(self), BATCH_ACCEPTED)?;
        require(accepted, ERC1155InvalidReceiver { receiver: to })
    }
}

fn check_sender(sender: Address) -> Result {
    require(!sender.is_zero(), ERC1155InvalidSender { sender })
}

fn check_receiver(receiver: Address) -> Result {
    require(!receiver.is_zero(), ERC1155InvalidReceiver { receiver })
}

fn check_lengths(ids_length: usize, values_length: usize) -> Result {
    let error = ERC1155InvalidArrayLength {
        ids_length: ids_length.into(),
        values_length: values_length.into(),
    };
    require(ids_length == values_length, error)
}
