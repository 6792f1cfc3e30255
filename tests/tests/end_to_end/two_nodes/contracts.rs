//! The factories and tokens that the current branch has.

use alloy_primitives::{Address, TxKind};
use fastrand::Rng;

use super::act::{Act, Verdict};
use super::block::{Outcome, Transaction, verdict_of};
use super::genesis::{Genesis, Token};
use super::timeline::{Code, GENESIS};

/// A contract, and the block that deployed it.
struct Deployed<T> {
    number: u64,
    code: Code,
    contract: T,
}

#[derive(Default)]
pub(super) struct Contracts {
    factories: Vec<Deployed<Address>>,
    tokens: Vec<Deployed<Token>>,
}

impl Contracts {
    pub(super) fn at_genesis() -> Self {
        let mut contracts = Self::default();
        for code in Code::ALL {
            let token = Genesis::get().family(code).token;
            contracts.add_factory(GENESIS.number, code, token.factory);
            contracts.add_token(GENESIS.number, code, token);
        }
        contracts
    }

    pub(super) fn factory(&self, rng: &mut Rng, code: Code) -> Address {
        pick(rng, &self.factories, code)
    }

    pub(super) fn token(&self, rng: &mut Rng, code: Code) -> Token {
        pick(rng, &self.tokens, code)
    }

    /// Notes what a transaction has deployed, for later ones to use.
    pub(super) fn learn(&mut self, number: u64, tx: &Transaction, outcome: &Outcome) {
        let (Verdict::Worked, Ok(executed)) = (verdict_of(outcome), outcome) else {
            return;
        };
        let returned = || Address::from_slice(&executed.output[12..32]);
        match (tx.act, tx.body.to) {
            (_, TxKind::Create) => {
                self.add_factory(number, tx.code, tx.sender.create(tx.body.nonce));
            }
            (Act::DeployFromEvm | Act::DeployFromRust, _) => {
                self.add_factory(number, tx.code, returned());
            }
            (Act::CreateToken, TxKind::Call(factory)) => {
                let token = Token {
                    address: returned(),
                    factory,
                    creator: tx.sender,
                };
                self.add_token(number, tx.code, token);
            }
            _ => {}
        }
    }

    pub(super) fn rewind_to(&mut self, number: u64) {
        self.factories.retain(|it| it.number <= number);
        self.tokens.retain(|it| it.number <= number);
    }

    fn add_factory(&mut self, number: u64, code: Code, contract: Address) {
        self.factories.push(Deployed {
            number,
            code,
            contract,
        });
    }

    fn add_token(&mut self, number: u64, code: Code, contract: Token) {
        self.tokens.push(Deployed {
            number,
            code,
            contract,
        });
    }
}

/// Half the time it is the oldest, so that some contract is busy and its users have balances.
fn pick<T: Copy>(rng: &mut Rng, all: &[Deployed<T>], code: Code) -> T {
    let start = if rng.bool() {
        0
    } else {
        rng.usize(..all.len())
    };
    let mut candidates = all[start..].iter().chain(all);
    candidates.find(|it| it.code == code).unwrap().contract
}
