//! `Erc20Votes`.

use alloy_primitives::U256;
use alloy_sol_types::{SolCall, SolError, sol};

use super::session::{PERMIT_ERRORS, SIGNATURE_ERRORS, Session, TOKEN_ERRORS};
use TimedVotesToken::*;

sol!(TimedVotesToken, "solidity/out/TimedVotesToken.json");

sol! {
    struct Delegation {
        address delegatee;
        uint256 nonce;
        uint256 expiry;
    }
}

const VOTES_ERRORS: [[u8; 4]; 4] = [
    ERC20ExceededSafeSupply::SELECTOR,
    ERC5805FutureLookup::SELECTOR,
    InvalidAccountNonce::SELECTOR,
    VotesExpiredSignature::SELECTOR,
];

fn session() -> Session {
    Session::new("VotesToken", (), ["Votes Token", "1"])
}

fn send_any_delegation(session: &mut Session) {
    let signer = session.signer();
    let (delegatee, expiry) = (session.account(), session.deadline());
    let nonce = session.nonce(signer.address);
    let message = Delegation {
        delegatee,
        nonce,
        expiry,
    };
    let (v, r, s) = session.sign(&signer, &message);
    session.send(delegateBySigCall::new((delegatee, nonce, expiry, v, r, s)));
}

/// One random call. `now` is the token's clock.
fn send_any_call(session: &mut Session, now: u64) {
    let account = session.account();
    let timepoint = match session.rng.u8(..8) {
        0 => U256::from(now),
        1 => U256::ONE << 48,
        _ => U256::from(now.saturating_sub(session.rng.u64(..40))),
    };
    let position = session.rng.u32(..12);
    let choice = session.rng.u8(..24);
    if choice >= 12 {
        return session.send_any_token_call();
    }
    match choice {
        0..2 => session.send(delegateCall::new((account,))),
        2 => session.send(delegatesCall::new((account,))),
        3 => session.send(getVotesCall::new((account,))),
        4..7 => session.send(getPastVotesCall::new((account, timepoint))),
        7 => session.send(getPastTotalSupplyCall::new((timepoint,))),
        8 => session.send(numCheckpointsCall::new((account,))),
        9 => session.send(checkpointsCall::new((account, position))),
        10 => session.send(clockCall),
        _ => session.send(CLOCK_MODECall),
    };
}

#[test]
fn random_calls_match_openzeppelins() {
    let mut session = session();
    for round in 0..60 {
        send_any_delegation(&mut session);
        if round % 2 == 0 {
            session.send_any_permit();
        }
        let (number, timestamp) = session.block();
        for _ in 0..16 {
            send_any_call(&mut session, number);
        }
        let blocks = session.rng.u64(..3);
        session.set_block(number + blocks, timestamp + 12 * blocks);
    }
    let errors = [
        &TOKEN_ERRORS[..],
        &SIGNATURE_ERRORS,
        &PERMIT_ERRORS,
        &VOTES_ERRORS,
    ];
    session.reached.assert_all("VotesToken", &errors.concat());
}

#[test]
fn random_calls_match_with_overrides_burns_and_a_clock_that_slips() {
    let domain = ["Timed", "2"];
    let [name, version] = domain.map(String::from);
    let mut session = Session::new("TimedVotesToken", (name, version), domain);
    for _ in 0..50 {
        send_any_delegation(&mut session);
        let (number, timestamp) = session.block();
        for _ in 0..16 {
            send_any_call(&mut session, timestamp);
        }
        let burn = burnCall::new((session.account(), session.amount()));
        session.send(burn);
        let next = timestamp - 1 + session.rng.u64(..5);
        session.set_block(number + 1, next);
    }
    let beyond_cap = mintCall::new((session.signers[0].address, U256::ONE << 255));
    session.send(beyond_cap);

    let own = [
        CheckpointUnorderedInsertion::SELECTOR,
        ERC6372InconsistentClock::SELECTOR,
        SafeCastOverflowedUintDowncast::SELECTOR,
    ];
    let errors = [&TOKEN_ERRORS[..], &SIGNATURE_ERRORS, &VOTES_ERRORS, &own].concat();
    (session.reached).assert_all_but("TimedVotesToken", &[CLOCK_MODECall::SELECTOR], &errors);
}

#[test]
fn every_past_block_is_found_in_a_history_of_any_length() {
    let mut session = session();
    let (token, holder) = (session.token, session.signers[0].address);
    for count in 0..20_u64 {
        // A mint in every second block from block 10 on.
        let now = 10 + 2 * count;
        session.set_block(now, 1000);
        for block in 8..now {
            let call = getPastTotalSupplyCall::new((U256::from(block),));
            assert_eq!(session.twins.call(token, call), U256::from((block - 8) / 2));
        }
        session
            .twins
            .call(token, mintCall::new((holder, U256::ONE)));
    }
}

#[test]
fn a_block_number_beyond_48_bits_reverts() {
    let mut session = session();
    session.set_block(1 << 48, 1000);
    let error = session
        .send(clockCall)
        .error::<SafeCastOverflowedUintDowncast>();
    assert_eq!(error.unwrap().bits, 48);
}
