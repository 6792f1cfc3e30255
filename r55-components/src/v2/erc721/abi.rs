//! The events, errors and callback of ERC-721.

use eth_riscv_runtime::prelude::v2::*;

/// A token moved.
#[derive(Event)]
pub struct Transfer {
    /// Zero if it was minted.
    #[indexed]
    pub from: Address,
    /// Zero if it was burnt.
    #[indexed]
    pub to: Address,
    /// Which.
    #[indexed]
    pub token_id: U256,
}

/// An account may move one token.
#[derive(Event)]
pub struct Approval {
    /// Whose token it is.
    #[indexed]
    pub owner: Address,
    /// Who may move it; zero for nobody.
    #[indexed]
    pub approved: Address,
    /// Which.
    #[indexed]
    pub token_id: U256,
}

/// An operator was appointed or dismissed.
#[derive(Event)]
pub struct ApprovalForAll {
    /// Whose tokens they are.
    #[indexed]
    pub owner: Address,
    /// Who manages them.
    #[indexed]
    pub operator: Address,
    /// False if dismissed.
    pub approved: bool,
}

/// Why [`Erc721`](super::Erc721) refused: the errors of ERC-6093.
#[derive(Debug, Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants say what their fields are")]
pub enum Erc721Error {
    /// The `owner` asked about is the zero address.
    ERC721InvalidOwner { owner: Address },
    /// Nobody holds `token_id`.
    ERC721NonexistentToken { token_id: U256 },
    /// The `owner` holds `token_id`, and not the `sender` that was named.
    ERC721IncorrectOwner {
        sender: Address,
        token_id: U256,
        owner: Address,
    },
    /// The token to mint exists already. The `sender` is zero.
    ERC721InvalidSender { sender: Address },
    /// The `receiver` is the zero address, or did not accept.
    ERC721InvalidReceiver { receiver: Address },
    /// The `operator` may not move `token_id`.
    ERC721InsufficientApproval { operator: Address, token_id: U256 },
    /// The `approver` has no say over the token.
    ERC721InvalidApprover { approver: Address },
    /// The `operator` is the zero address.
    ERC721InvalidOperator { operator: Address },
}

/// What a receiver answers to accept a token: the selector of `onERC721Received`.
pub(super) const ACCEPTED: u32 = 0x150b_7a02;

#[interface]
pub(super) trait Receiver {
    #[selector(name = "onERC721Received")]
    fn on_received(
        &mut self,
        operator: Address,
        from: Address,
        token_id: U256,
        data: Bytes,
    ) -> FixedBytes<4>;
}
