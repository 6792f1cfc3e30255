//! Seeded calls of a token and its twin, by accounts that have keys.

use alloy_primitives::{Address, B256, U256};
use alloy_sol_types::{Eip712Domain, Panic, SolCall, SolError, SolStruct, eip712_domain, sol};
use r55::testing::{Arguments, Receipt};
use r55_tests::Twins;

use super::{PACKAGE, Signer, mirrored, parts};
use crate::random::Reached;
use PermitToken::*;

sol!(
    #[allow(clippy::too_many_arguments)]
    PermitToken,
    "solidity/out/PermitToken.json"
);

sol! {
    struct Permit {
        address owner;
        address spender;
        uint256 value;
        uint256 nonce;
        uint256 deadline;
    }
}

pub(super) struct Session {
    pub(super) twins: Twins,
    pub(super) token: Address,
    pub(super) rng: fastrand::Rng,
    pub(super) reached: Reached,
    pub(super) domain: Eip712Domain,
    pub(super) signers: [Signer; 3],
}

impl Session {
    pub(super) fn new(
        contract: &str,
        arguments: impl Arguments + Clone,
        domain: [&str; 2],
    ) -> Self {
        let (twins, token) = crate::deployed(PACKAGE, contract, arguments);
        let [name, version] = domain.map(String::from);
        let mut session = Self {
            twins,
            token,
            rng: fastrand::Rng::with_seed(55),
            reached: Reached::default(),
            domain: eip712_domain! { name: name, version: version, chain_id: 1, verifying_contract: token, },
            signers: [1, 2, 3].map(|byte| Signer::new(B256::repeat_byte(byte))),
        };
        session.set_block(10, 1000);
        session
    }

    /// The block's number and timestamp.
    pub(super) fn block(&self) -> (u64, u64) {
        let block = self.twins.rust.block();
        (block.number.to(), block.timestamp.to())
    }

    pub(super) fn set_block(&mut self, number: u64, timestamp: u64) {
        for chain in [&mut self.twins.rust, &mut self.twins.solidity] {
            chain.set_block_number(number);
            chain.set_timestamp(timestamp);
        }
    }

    /// Sends a call from any account.
    #[track_caller]
    pub(super) fn send(&mut self, call: impl SolCall) -> Receipt {
        let (sender, calldata) = (self.account(), call.abi_encode());
        let receipt = self.twins.send(sender, self.token, call).rust;
        self.reached.record(&calldata, &receipt);
        receipt
    }

    pub(super) fn signer(&mut self) -> Signer {
        self.rng.choice(&self.signers).unwrap().clone()
    }

    pub(super) fn account(&mut self) -> Address {
        match self.rng.u8(..8) {
            0 => Address::ZERO,
            _ => self.signer().address,
        }
    }

    pub(super) fn amount(&mut self) -> U256 {
        match self.rng.u8(..16) {
            0 => U256::MAX,
            1 => U256::ONE << 208,
            2 => U256::ONE << 200,
            3 => U256::ZERO,
            _ => U256::from(self.rng.u8(..20)),
        }
    }

    /// The last second, this one or the next, or never.
    pub(super) fn deadline(&mut self) -> U256 {
        match self.rng.u64(..4) {
            3 => U256::MAX,
            step => U256::from(self.block().1 - 1 + step),
        }
    }

    /// Mostly the account's next nonce.
    pub(super) fn nonce(&mut self, owner: Address) -> U256 {
        let next = self.send(noncesCall { owner }).returns::<noncesCall>();
        next.unwrap() ^ U256::from(self.rng.u8(..4) == 0)
    }

    /// Mostly a good signature.
    pub(super) fn sign(&mut self, signer: &Signer, message: &impl SolStruct) -> (u8, B256, B256) {
        let signature = signer.sign(message.eip712_signing_hash(&self.domain));
        let (v, r, s) = parts(signature);
        match self.rng.u8(..10) {
            0 => parts(mirrored(signature)),
            1 => (v - 27, r, s),
            2 => (v, B256::ZERO, s),
            _ => (v, r, s),
        }
    }

    pub(super) fn send_any_permit(&mut self) {
        let signer = self.signer();
        let permit = Permit {
            owner: signer.address,
            spender: self.account(),
            value: self.amount(),
            nonce: self.nonce(signer.address),
            deadline: self.deadline(),
        };
        let signature = self.sign(&signer, &permit);
        self.send(permit.call(signature));
        self.send(DOMAIN_SEPARATORCall);
    }

    /// Calls one of the functions that all these tokens have.
    pub(super) fn send_any_token_call(&mut self) {
        let (a, b, value) = (self.account(), self.account(), self.amount());
        match self.rng.u8(..24) {
            0..4 => self.send(mintCall::new((a, value))),
            4..10 => self.send(transferCall::new((a, value))),
            10..13 => self.send(approveCall::new((a, value))),
            13..17 => self.send(transferFromCall::new((a, b, value))),
            17 => self.send(allowanceCall::new((a, b))),
            18 => self.send(balanceOfCall::new((a,))),
            19 => self.send(totalSupplyCall),
            20 => self.send(nameCall),
            21 => self.send(symbolCall),
            22 => self.send(decimalsCall),
            _ => self.send(eip712DomainCall),
        };
    }
}

impl Permit {
    pub(super) fn call(&self, (v, r, s): (u8, B256, B256)) -> permitCall {
        permitCall::new((self.owner, self.spender, self.value, self.deadline, v, r, s))
    }
}

/// The errors that those functions can give.
pub(super) const TOKEN_ERRORS: [[u8; 4]; 7] = [
    ERC20InsufficientAllowance::SELECTOR,
    ERC20InsufficientBalance::SELECTOR,
    ERC20InvalidApprover::SELECTOR,
    ERC20InvalidReceiver::SELECTOR,
    ERC20InvalidSender::SELECTOR,
    ERC20InvalidSpender::SELECTOR,
    Panic::SELECTOR,
];

/// Those of a bad signature.
pub(super) const SIGNATURE_ERRORS: [[u8; 4]; 2] = [
    ECDSAInvalidSignature::SELECTOR,
    ECDSAInvalidSignatureS::SELECTOR,
];

/// Those that only a permit gives.
pub(super) const PERMIT_ERRORS: [[u8; 4]; 2] = [
    ERC2612ExpiredSignature::SELECTOR,
    ERC2612InvalidSigner::SELECTOR,
];
