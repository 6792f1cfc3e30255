//! The versions of Ethereum's rules that the node can run.

use std::{fmt, str::FromStr};

use alloy_consensus::{EMPTY_ROOT_HASH, Header};
use alloy_eips::{eip1559::INITIAL_BASE_FEE, eip7685::EMPTY_REQUESTS_HASH};
use alloy_primitives::{B256, keccak256};
use revm::primitives::hardfork::SpecId;

use crate::limits;

/// A version of Ethereum's rules. It is parsed from its name, in any case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the name of an Ethereum upgrade")]
pub enum Hardfork {
    Byzantium,
    Petersburg,
    Istanbul,
    Berlin,
    London,
    Paris,
    Shanghai,
    Cancun,
    Prague,
    #[default]
    Osaka,
}

const ALL: [(Hardfork, SpecId); 10] = [
    (Hardfork::Byzantium, SpecId::BYZANTIUM),
    (Hardfork::Petersburg, SpecId::PETERSBURG),
    (Hardfork::Istanbul, SpecId::ISTANBUL),
    (Hardfork::Berlin, SpecId::BERLIN),
    (Hardfork::London, SpecId::LONDON),
    (Hardfork::Paris, SpecId::MERGE),
    (Hardfork::Shanghai, SpecId::SHANGHAI),
    (Hardfork::Cancun, SpecId::CANCUN),
    (Hardfork::Prague, SpecId::PRAGUE),
    (Hardfork::Osaka, SpecId::OSAKA),
];

impl Hardfork {
    pub(crate) fn spec(self) -> SpecId {
        ALL[self as usize].1
    }

    /// The header of an empty block, with the fields that this fork has.
    pub(crate) fn blank_header(self, number: u64, timestamp: u64) -> Header {
        Header {
            number,
            timestamp,
            gas_limit: limits::BLOCK_GAS,
            // PREVRANDAO: different in each block, and the same in each run.
            mix_hash: keccak256(number.to_be_bytes()),
            base_fee_per_gas: (self >= Self::London).then_some(INITIAL_BASE_FEE),
            withdrawals_root: (self >= Self::Shanghai).then_some(EMPTY_ROOT_HASH),
            blob_gas_used: (self >= Self::Cancun).then_some(0),
            excess_blob_gas: (self >= Self::Cancun).then_some(0),
            parent_beacon_block_root: (self >= Self::Cancun).then_some(B256::ZERO),
            requests_hash: (self >= Self::Prague).then_some(EMPTY_REQUESTS_HASH),
            ..Header::default()
        }
    }
}

impl fmt::Display for Hardfork {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, formatter)
    }
}

impl FromStr for Hardfork {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let names = ALL.map(|(fork, _)| fork.to_string().to_lowercase());
        // The other names that anvil takes. None changed a rule that this node has.
        match name.trim().to_lowercase().replace(['-', '_'], "").as_str() {
            "latest" | "bpo1" | "bpo2" => Ok(Self::default()),
            "constantinople" => Ok(Self::Petersburg),
            "muirglacier" => Ok(Self::Istanbul),
            "arrowglacier" | "grayglacier" => Ok(Self::London),
            "merge" => Ok(Self::Paris),
            name => match names.iter().position(|known| known == name) {
                Some(index) => Ok(ALL[index].0),
                None => Err(format!("the node's hardforks are {}", names.join(", "))),
            },
        }
    }
}
