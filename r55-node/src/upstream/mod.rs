//! The chain that a fork starts from, as it is at one block.
//!
//! Only a well-formed answer is used or cached. Anything else fails the request that needed it.

mod answers;

use std::{
    sync::{Arc, Mutex},
    thread,
};

use alloy_consensus::Header;
use alloy_eips::BlockNumberOrTag;
use alloy_primitives::{Address, B256, Bytes, Sealed, U64, U256, keccak256};
use alloy_rlp::{Decodable, Encodable, RlpDecodable, RlpEncodable};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

use self::answers::Hex;
pub(crate) use self::answers::RemoteHeader;
use crate::{
    archive::Archive,
    client::{Client, ClientError},
    error::ReadError,
    lock,
    store::Key,
};

const INVALID_PARAMS: i64 = -32602;

/// The upstream's block that a fork is built on.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Origin {
    pub(crate) chain_id: u64,
    pub(crate) number: u64,
    pub(crate) hash: B256,
}

pub(crate) struct Upstream {
    pub(crate) origin: Origin,
    connection: Mutex<Connection>,
    archive: Arc<Archive>,
}

#[derive(Clone)]
struct Connection {
    client: Client,
    /// Whether the node gives state by a block's hash (EIP-1898). Some take only a number.
    takes_hashes: bool,
}

#[derive(RlpEncodable, RlpDecodable)]
pub(crate) struct FetchedAccount {
    pub(crate) nonce: u64,
    pub(crate) balance: U256,
    pub(crate) code_hash: B256,
}

impl Upstream {
    /// Connects at a block, by default the latest, and returns that block's header too.
    pub(crate) fn connect(
        client: Client,
        archive: Arc<Archive>,
        number: Option<u64>,
    ) -> Result<(Arc<Self>, RemoteHeader), ReadError> {
        let chain_id: U64 = call(&client, "eth_chainId", json!([]))?;
        let header = fetch_header(&client, number)?;
        let connection = Connection::to(client, header.hash)?;
        let upstream = Self {
            origin: Origin {
                chain_id: chain_id.to(),
                number: header.number.to(),
                hash: header.hash,
            },
            connection: Mutex::new(connection),
            archive,
        };
        Ok((Arc::new(upstream), header))
    }

    pub(crate) fn client(&self) -> Client {
        lock(&self.connection).client.clone()
    }

    /// Goes on with another node, if it has the same block. Returns whether it has.
    pub(crate) fn switch_to(&self, client: Client) -> Result<bool, ReadError> {
        let is_same = fetch_header(&client, Some(self.origin.number))?.hash == self.origin.hash;
        if is_same {
            *lock(&self.connection) = Connection::to(client, self.origin.hash)?;
        }
        Ok(is_same)
    }

    /// The same chain at an earlier block.
    pub(crate) fn at(&self, header: &Sealed<Header>) -> Arc<Self> {
        Arc::new(Self {
            origin: Origin {
                number: header.number,
                hash: header.hash(),
                ..self.origin
            },
            connection: Mutex::new(lock(&self.connection).clone()),
            archive: self.archive.clone(),
        })
    }

    /// Asks about the chain up to the origin. If the upstream has since left the origin for another
    /// branch, its answer is about that branch, and is refused.
    pub(crate) fn call<T: DeserializeOwned>(
        &self,
        method: &str,
        params: Value,
    ) -> Result<T, ReadError> {
        let answer = call(&self.client(), method, params)?;
        self.check_origin()?;
        Ok(answer)
    }

    /// Asks about a block or a transaction that the upstream is known to have. Other chains add
    /// their own fields and types, so the answer is checked only for its kind.
    pub(crate) fn relay(&self, method: &str, params: Value) -> Result<Value, ReadError> {
        let answer = self.call(method, params)?;
        let is_plausible = match &answer {
            Value::Object(_) | Value::Array(_) => true,
            Value::String(text) => text.starts_with("0x"),
            Value::Null => method.ends_with("AndIndex"),
            Value::Bool(_) | Value::Number(_) => false,
        };
        if !is_plausible {
            let cause = ClientError::Malformed(answer.to_string());
            return Err(failure(&self.client(), method, cause));
        }
        Ok(answer)
    }

    pub(crate) fn account(&self, address: Address) -> Result<FetchedAccount, ReadError> {
        self.cached(&[b"account", address.as_slice()], || {
            let params = || vec![json!(address)];
            let (nonce, balance, code) = thread::scope(|scope| {
                let nonce = scope.spawn(|| self.read_state("eth_getTransactionCount", params()));
                let balance = scope.spawn(|| self.read_state("eth_getBalance", params()));
                let code = self.read_state("eth_getCode", params());
                let no_panic = "a call reports its errors";
                let nonce = nonce.join().expect(no_panic);
                (nonce, balance.join().expect(no_panic), code)
            });
            let Hex::<U64>(nonce) = nonce?;
            let Hex::<U256>(balance) = balance?;
            let Hex::<Bytes, 0>(code) = code?;
            let code_hash = keccak256(&code);
            self.archive.put_code(code_hash, &code);
            Ok(FetchedAccount {
                nonce: nonce.to(),
                balance,
                code_hash,
            })
        })
    }

    pub(crate) fn storage(&self, address: Address, slot: U256) -> Result<U256, ReadError> {
        let slot = B256::from(slot);
        self.cached(&[b"storage", address.as_slice(), slot.as_slice()], || {
            let params = vec![json!(address), json!(slot)];
            let Hex::<U256>(value) = self.read_state("eth_getStorageAt", params)?;
            Ok(value)
        })
    }

    pub(crate) fn block_hash(&self, number: u64) -> Result<B256, ReadError> {
        let question = [&b"block hash"[..], &number.to_be_bytes()];
        self.cached(&question, || Ok(self.header(number)?.hash))
    }

    pub(crate) fn header(&self, number: u64) -> Result<RemoteHeader, ReadError> {
        let header = fetch_header(&self.client(), Some(number))?;
        self.check_origin()?;
        Ok(header)
    }

    /// The number of a block up to the origin.
    pub(crate) fn number_of(&self, hash: B256) -> Result<Option<u64>, ReadError> {
        let header: Option<RemoteHeader> = self.call("eth_getBlockByHash", json!([hash, false]))?;
        let number = header.map(|header| header.number.to());
        Ok(number.filter(|&number| number <= self.origin.number))
    }

    /// Calls a method whose last parameter is the block.
    fn read_state<T: DeserializeOwned>(
        &self,
        method: &str,
        mut params: Vec<Value>,
    ) -> Result<T, ReadError> {
        let connection = lock(&self.connection).clone();
        if connection.takes_hashes {
            params.push(json!({"blockHash": self.origin.hash}));
            return call(&connection.client, method, params.into());
        }
        params.push(json!(U64::from(self.origin.number)));
        self.call(method, params.into())
    }

    fn check_origin(&self) -> Result<(), ReadError> {
        let client = self.client();
        if fetch_header(&client, Some(self.origin.number))?.hash != self.origin.hash {
            return Err(ReadError::UpstreamReorganised(
                client.host(),
                self.origin.number,
            ));
        }
        Ok(())
    }

    fn cached<T: Encodable + Decodable>(
        &self,
        question: &[&[u8]],
        fetch: impl FnOnce() -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let store = &self.archive.store;
        let question = [self.origin.hash.as_slice(), &question.concat()].concat();
        let key = Key::Fetched(keccak256(question));
        if let Some(known) = store.get(key, T::decode)? {
            return Ok(known);
        }
        let answer = fetch()?;
        store.put(key, &alloy_rlp::encode(&answer));
        store.spill()?;
        Ok(answer)
    }
}

impl Connection {
    fn to(client: Client, block: B256) -> Result<Self, ReadError> {
        let probe = json!([Address::ZERO, {"blockHash": block}]);
        let takes_hashes = match client.call::<Value>("eth_getBalance", probe) {
            Ok(_) => true,
            Err(ClientError::Refused { code, .. }) if code == INVALID_PARAMS => false,
            Err(cause) => return Err(failure(&client, "eth_getBalance", cause)),
        };
        Ok(Self {
            client,
            takes_hashes,
        })
    }
}

pub(crate) fn call<T: DeserializeOwned>(
    client: &Client,
    method: &str,
    params: Value,
) -> Result<T, ReadError> {
    let answer = client.call(method, params);
    answer.map_err(|cause| failure(client, method, cause))
}

fn failure(client: &Client, method: &str, cause: ClientError) -> ReadError {
    ReadError::Upstream {
        host: client.host(),
        method: method.to_owned(),
        cause: cause.into(),
    }
}

fn fetch_header(client: &Client, number: Option<u64>) -> Result<RemoteHeader, ReadError> {
    let tag = number.map_or(BlockNumberOrTag::Latest, BlockNumberOrTag::Number);
    let header: Option<RemoteHeader> = call(client, "eth_getBlockByNumber", json!([tag, false]))?;
    let is_the_one =
        |header: &RemoteHeader| number.is_none_or(|it| it == header.number.to::<u64>());
    header.filter(is_the_one).ok_or_else(|| {
        let name = number.map_or("at all".into(), |number| number.to_string());
        ReadError::UpstreamLacksBlock(client.host(), name)
    })
}
