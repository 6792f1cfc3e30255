//! What transactions try to do, and whether the schedule lets them.

use super::timeline::{Code, Phase};

/// Each act is done to a contract with some kind of [`Code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Act {
    /// Sends ether to an account with no code.
    Pay,
    /// Deploys a factory by a transaction.
    Deploy,
    /// The same with over 48 KiB of creation data.
    DeployOversized,
    /// Has a Solidity contract deploy a factory.
    DeployFromEvm,
    /// Has a Rust contract do so.
    DeployFromRust,
    /// Has a factory deploy a token.
    CreateToken,
    /// Has a factory call its token.
    Mint,
    /// Calls a token.
    Approve,
    /// Has a Solidity contract call a token.
    CallFromEvm,
    /// Has a Rust contract do so.
    CallFromRust,
    /// Moves tokens, which the sender may not have.
    Transfer,
    /// Verifies a signature. It is always the same call, so its gas shows the prices.
    Verify,
    /// Runs a loop of some length, or a contract in parts.
    Compute,
    /// Has a Solidity contract read the size and the code of a large image.
    ReadCode,
    /// Calls a small program, which may trap or be no valid image.
    Poke,
}

/// How a transaction ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Worked,
    Refused,
    Invalid,
}

impl Act {
    /// Each act, and its share of the traffic. Deployments are few, to keep the state small.
    pub(super) const WEIGHTS: [(Self, usize); 15] = [
        (Self::Pay, 6),
        (Self::Deploy, 1),
        (Self::DeployOversized, 1),
        (Self::DeployFromEvm, 1),
        (Self::DeployFromRust, 1),
        (Self::CreateToken, 2),
        (Self::Mint, 6),
        (Self::Approve, 4),
        (Self::CallFromEvm, 5),
        (Self::CallFromRust, 5),
        (Self::Transfer, 6),
        (Self::Verify, 3),
        (Self::Compute, 5),
        (Self::ReadCode, 2),
        (Self::Poke, 6),
    ];

    pub(super) fn codes(self) -> &'static [Code] {
        match self {
            Self::Pay => &[Code::Evm],
            Self::Compute => &[Code::V2],
            Self::Verify | Self::ReadCode | Self::Poke => &[Code::V1, Code::V2],
            _ => &Code::ALL,
        }
    }

    /// How it must end if it has gas enough, or `None` if the schedule alone does not say.
    pub(super) fn verdict(self, code: Code, phase: Phase) -> Option<Verdict> {
        let works = match self {
            Self::Pay | Self::ReadCode => true,
            Self::DeployOversized if code == Code::Evm || phase == Phase::Stock => {
                return Some(Verdict::Invalid);
            }
            Self::Deploy | Self::DeployOversized | Self::DeployFromEvm | Self::CreateToken => {
                phase.deploys(code)
            }
            Self::DeployFromRust => phase.runs(Code::V2) && phase.deploys(code),
            Self::Mint | Self::Approve | Self::CallFromEvm | Self::Verify | Self::Compute => {
                phase.runs(code)
            }
            Self::CallFromRust => phase.runs(Code::V2) && phase.runs(code),
            Self::Transfer | Self::Poke if phase.runs(code) => return None,
            Self::Transfer | Self::Poke => false,
        };
        Some(match works {
            true => Verdict::Worked,
            false => Verdict::Refused,
        })
    }
}
