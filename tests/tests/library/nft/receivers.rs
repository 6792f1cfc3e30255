//! The callbacks by which a contract accepts tokens.

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::{SolCall, SolError};

use super::MoodyReceiver::{Called, NotWanted};
use super::{OpenCollection as Nft, OpenMultiToken as Multi, TokenInbox::*, with_receivers};
use crate::{ALICE, BOB};

/// As in `NftReceivers.sol`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Mood {
    Accepts,
    Confuses,
    Reverts,
    RevertsWithNothing,
    Silent,
    Dirty,
    Reenters,
}

pub(super) const MOODS: [Mood; 7] = [
    Mood::Accepts,
    Mood::Confuses,
    Mood::Reverts,
    Mood::RevertsWithNothing,
    Mood::Silent,
    Mood::Dirty,
    Mood::Reenters,
];

const ID: U256 = U256::from_limbs([7, 0, 0, 0]);
const ONE: U256 = U256::ONE;
const NOTE: Bytes = Bytes::from_static(b"note");

/// A standard, as far as these tests depend on it.
struct Standard {
    contract: &'static str,
    /// Gives Alice one token, of kind [`ID`].
    mint: fn() -> Vec<u8>,
    balance: fn(Address) -> Vec<u8>,
    refusal: fn(Address) -> Vec<u8>,
}

const ERC_721: Standard = Standard {
    contract: "OpenCollection",
    mint: || Nft::mintCall::new((ALICE, ID)).abi_encode(),
    balance: |owner| Nft::balanceOfCall { owner }.abi_encode(),
    refusal: |receiver| Nft::ERC721InvalidReceiver { receiver }.abi_encode(),
};

const ERC_1155: Standard = Standard {
    contract: "OpenMultiToken",
    mint: || Multi::mintCall::new((ALICE, ID, ONE, Bytes::new())).abi_encode(),
    balance: |account| Multi::balanceOfCall { account, id: ID }.abi_encode(),
    refusal: |receiver| Multi::ERC1155InvalidReceiver { receiver }.abi_encode(),
};

/// Has Bob, as Alice's operator, `give` a token to a receiver in each mood, which must get this
/// `callback`, and then to one that is written in Rust.
fn check<C: SolCall>(standard: &Standard, give: impl Fn(Address) -> C, callback: &impl SolCall) {
    let prepared = || {
        let (mut twins, tokens, receivers) = with_receivers(standard.contract);
        twins.run(|chain| chain.tx().send_raw(tokens, (standard.mint)()));
        twins.send(ALICE, tokens, Nft::setApprovalForAllCall::new((BOB, true)));
        (twins, tokens, receivers)
    };
    for mood in MOODS {
        let (mut twins, tokens, receivers) = prepared();
        let to = receivers[mood as usize];
        let (holder, output) = match mood {
            Mood::Accepts => (Some(to), vec![]),
            Mood::Reenters => (Some(BOB), vec![]),
            Mood::Confuses | Mood::RevertsWithNothing => (None, (standard.refusal)(to)),
            Mood::Reverts => (None, NotWanted {}.abi_encode()),
            Mood::Silent | Mood::Dirty => (None, vec![]),
        };
        let receipt = twins.send(BOB, tokens, give(to)).rust;
        assert_eq!(receipt.is_success(), holder.is_some(), "{mood:?}");
        assert_eq!(receipt.output, output, "{mood:?}");
        if holder.is_some() {
            assert_eq!(receipt.events::<Called>()[0].input, callback.abi_encode());
        }
        for account in [to, BOB] {
            let balance = twins.run(|it| it.tx().send_raw(tokens, (standard.balance)(account)));
            let expected = U256::from(holder == Some(account));
            assert_eq!(U256::from_be_slice(&balance.rust.output), expected);
        }
    }

    let (mut twins, tokens, _) = prepared();
    let inbox = twins.deploy("TokenInbox", ());
    let receipt = twins.send(BOB, tokens, give(inbox)).rust;
    assert_eq!(receipt.events::<Received>()[0].data, NOTE);
}

#[test]
fn an_erc721_transfer_asks_the_receiver() {
    let callback = onERC721ReceivedCall::new((BOB, ALICE, ID, NOTE));
    let transfer = |to| Nft::safeTransferFrom_1Call::new((ALICE, to, ID, NOTE));
    check(&ERC_721, transfer, &callback);
    let send = |to| Nft::safeSendCall::new((ALICE, to, ID, NOTE));
    check(&ERC_721, send, &callback);
}

#[test]
fn an_erc721_safe_mint_asks_the_receiver() {
    let callback = onERC721ReceivedCall::new((BOB, Address::ZERO, ONE, NOTE));
    let mint = |to| Nft::safeMintCall::new((to, ONE, NOTE));
    check(&ERC_721, mint, &callback);
}

#[test]
fn an_erc1155_transfer_or_mint_asks_the_receiver() {
    let callback = |from| onERC1155ReceivedCall::new((BOB, from, ID, ONE, NOTE));
    let transfer = |to| Multi::safeTransferFromCall::new((ALICE, to, ID, ONE, NOTE));
    check(&ERC_1155, transfer, &callback(ALICE));
    let mint = |to| Multi::mintCall::new((to, ID, ONE, NOTE));
    check(&ERC_1155, mint, &callback(Address::ZERO));
}

#[test]
fn an_erc1155_batch_has_its_own_callback_even_for_one_kind() {
    let callback = |from| onERC1155BatchReceivedCall::new((BOB, from, vec![ID], vec![ONE], NOTE));
    let transfer =
        |to| Multi::safeBatchTransferFromCall::new((ALICE, to, vec![ID], vec![ONE], NOTE));
    check(&ERC_1155, transfer, &callback(ALICE));
    let mint = |to| Multi::mintBatchCall::new((to, vec![ID], vec![ONE], NOTE));
    check(&ERC_1155, mint, &callback(Address::ZERO));
}
