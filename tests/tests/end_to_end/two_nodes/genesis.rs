//! The state that the chain starts with. It has code of each version, long before any may run.

use std::{fs, sync::LazyLock};

use alloy_primitives::{Address, Bytes, U256, address};
use r55::{Schedule, testing::Chain};
use r55_tests::{abi::ERC20Factory::createTokenCall, rust_artifacts, solidity_artifacts};
use serde::Deserialize;
use serde_json::{Value, json};

use super::state::{Account, Stored};
use super::timeline::Code;

/// EIP-4788's contract, which each block calls first. Here it is a Rust proxy, which counts
/// its calls in slot 0.
pub(super) const BEACON_ROOTS: Address = address!("0x000F3df6D732807Ef1319fB7B8bB8522d0Beac02");

pub(super) const USERS: [Address; 6] = [
    Chain::SENDER,
    Address::repeat_byte(0x11),
    Address::repeat_byte(0x22),
    Address::repeat_byte(0x33),
    Address::repeat_byte(0x44),
    Address::repeat_byte(0x55),
];

/// The place of the version in an image.
const VERSION_BYTE: usize = 4;

#[derive(Deserialize)]
pub(super) struct GenesisFile {
    pub schedule: Schedule,
    pub state: Stored,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub address: Address,
    pub factory: Address,
    pub creator: Address,
}

/// The contracts of one kind of code.
pub(super) struct Family {
    pub factory_code: Bytes,
    /// A first token, and with it a first factory.
    pub token: Token,
    /// An image of over 24 KiB. The EVM has none.
    pub verifier: Option<Address>,
    pub small_programs: Vec<Address>,
}

pub(super) struct Genesis {
    families: [Family; 3],
    pub evm_caller: Address,
    pub rust_caller: Address,
    pub evm_deployer: Address,
    pub code_reader: Address,
    pub churn: Address,
    pub maze: Address,
    /// A call that a verifier answers with `true`.
    pub verify_call: Bytes,
    state: Value,
}

impl Genesis {
    pub(super) fn get() -> &'static Self {
        static GENESIS: LazyLock<Genesis> = LazyLock::new(Genesis::build);
        &GENESIS
    }

    pub(super) fn file(&self, schedule: &Value) -> String {
        json!({ "schedule": schedule, "state": self.state }).to_string()
    }

    pub(super) fn family(&self, code: Code) -> &Family {
        &self.families[code as usize]
    }

    fn build() -> Self {
        let chain = &mut Chain::with_artifacts(rust_artifacts());
        for user in USERS {
            chain.set_balance(user, U256::from(u64::MAX));
        }
        let counter = deploy_solidity(chain, "Witness");
        let proxy = chain.deploy("Forwarder", (counter,)).unwrap();
        chain.set_code(BEACON_ROOTS, chain.code(proxy));
        for (slot, value) in chain.db().cache.accounts[&proxy].storage.clone() {
            chain.set_storage(BEACON_ROOTS, slot, value);
        }
        Self {
            families: Code::ALL.map(|code| Family::deploy(chain, code)),
            evm_caller: deploy_solidity(chain, "RawCaller"),
            rust_caller: chain.deploy("RawCaller", ()).unwrap(),
            evm_deployer: deploy_solidity(chain, "Deployer"),
            code_reader: deploy_solidity(chain, "Surroundings"),
            churn: chain.deploy("Churn", ()).unwrap(),
            maze: chain.deploy("Maze", (9_u64,)).unwrap(),
            verify_call: bytes(&version_1("ed25519")["transactions"][0]["data"]),
            state: json!(state_of(chain)),
        }
    }
}

impl Family {
    fn deploy(chain: &mut Chain, code: Code) -> Self {
        let (factory_code, verifier) = match code {
            Code::Evm => (solidity("ERC20Factory"), None),
            Code::V1 => (
                bytes(&version_1("token")["transactions"][0]["data"]),
                Some(place(chain, &images("ed25519")[0])),
            ),
            Code::V2 => (
                chain.creation_code("ERC20Factory").unwrap(),
                Some(chain.deploy("Ed25519Verifier", ()).unwrap()),
            ),
        };
        if let Some(verifier) = verifier {
            assert!(chain.code(verifier).len() > 24 << 10);
            // The code reader returns the balance first, and zero would stand for a failure.
            chain.set_balance(verifier, U256::ONE);
        }
        let factory = chain.deploy_code(&factory_code, ()).unwrap();
        let token = Token {
            address: chain.call(factory, createTokenCall {}).unwrap(),
            factory,
            creator: Chain::SENDER,
        };
        let programs = small_programs(code).into_iter();
        Self {
            factory_code,
            token,
            verifier,
            small_programs: programs.map(|program| place(chain, &program)).collect(),
        }
    }
}

/// A program for each instruction and trap, one that is cut short, and one of no known version.
fn small_programs(code: Code) -> Vec<Vec<u8>> {
    let mut programs = Vec::from_iter(images("machine").into_iter().map(Vec::from));
    match code {
        Code::Evm => return Vec::new(),
        Code::V1 => {}
        Code::V2 => programs.iter_mut().for_each(convert_to_version_2),
    }
    let (cut_short, mut unknown) = (programs[0][..40].to_vec(), programs[0].clone());
    unknown[VERSION_BYTE] = u8::MAX;
    programs.extend([cut_short, unknown]);
    programs
}

/// Version 2 ends an image with three more lengths, which are zero without immutables or parts.
fn convert_to_version_2(image: &mut Vec<u8>) {
    image[VERSION_BYTE] = 2;
    image.extend([0; 12]);
}

fn place(chain: &mut Chain, code: &[u8]) -> Address {
    let address = Address::ZERO.create2_from_code([0; 32], code);
    chain.set_code(address, code);
    address
}

fn solidity(name: &str) -> Bytes {
    let artifacts = Chain::with_artifacts(solidity_artifacts());
    artifacts.creation_code(name).unwrap()
}

fn deploy_solidity(chain: &mut Chain, name: &str) -> Address {
    chain.deploy_code(solidity(name), ()).unwrap()
}

/// The builder no longer makes version 1, so its code comes from the host's frozen records.
fn version_1(record: &str) -> Value {
    let records = concat!(env!("CARGO_MANIFEST_DIR"), "/../r55/tests/host/version_1");
    serde_json::from_slice(&fs::read(format!("{records}/{record}.json")).unwrap()).unwrap()
}

fn images(record: &str) -> Vec<Bytes> {
    let record = version_1(record);
    Vec::from_iter(record["code"].as_object().unwrap().values().map(bytes))
}

fn bytes(hex: &Value) -> Bytes {
    hex.as_str().unwrap().parse().unwrap()
}

fn state_of(chain: &Chain) -> Stored {
    let mut stored = Stored::default();
    let accounts = chain.db().cache.accounts.iter();
    for (&address, account) in accounts.filter(|(_, it)| !it.info.is_empty()) {
        let (info, slots) = (&account.info, account.storage.clone().into_iter());
        let account = Account {
            nonce: info.nonce,
            balance: info.balance,
            code_hash: (!info.is_empty_code_hash()).then_some(info.code_hash),
            storage: slots.filter(|(_, value)| !value.is_zero()).collect(),
            ..Account::default()
        };
        let code = account.code_hash.map(|hash| (hash, chain.code(address)));
        stored.codes.extend(code);
        stored.accounts.insert(address, account);
    }
    stored
}
