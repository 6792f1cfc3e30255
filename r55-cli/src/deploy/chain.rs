//! What a deployment asks of a node.

use alloy_primitives::{Address, B256, U64, U128, U256};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use crate::rpc::Rpc;

pub(crate) struct Chain {
    pub(super) rpc: Rpc,
    pub(crate) id: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Block {
    pub(super) gas_limit: U64,
    pub(super) base_fee_per_gas: Option<U128>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Receipt {
    pub(super) status: U64,
    pub(super) block_number: U64,
    pub(super) block_hash: B256,
    pub(super) gas_used: U64,
    pub(super) effective_gas_price: Option<U128>,
}

impl Chain {
    pub(crate) fn new(rpc: Rpc) -> anyhow::Result<Self> {
        let id: U64 = rpc.get("the chain's id", "eth_chainId", json!([]))?;
        Ok(Self { rpc, id: id.to() })
    }

    pub(super) fn has_code(&self, address: Address) -> anyhow::Result<bool> {
        Ok(!self.rpc.code(address)?.is_empty())
    }

    pub(super) fn balance(&self, account: Address) -> anyhow::Result<U256> {
        (self.rpc).get("the balance", "eth_getBalance", json!([account, "latest"]))
    }

    /// The next nonce after the mined transactions.
    pub(super) fn mined_nonce(&self, account: Address) -> anyhow::Result<u64> {
        self.nonce(account, "latest")
    }

    /// The next nonce after those in the pool too.
    pub(super) fn free_nonce(&self, account: Address) -> anyhow::Result<u64> {
        self.nonce(account, "pending")
    }

    fn nonce(&self, account: Address, block: &str) -> anyhow::Result<u64> {
        let params = json!([account, block]);
        let nonce: U64 = (self.rpc).get("the nonce", "eth_getTransactionCount", params)?;
        Ok(nonce.to())
    }

    pub(super) fn latest_block(&self) -> anyhow::Result<Block> {
        let params = json!(["latest", false]);
        (self.rpc).get("the latest block", "eth_getBlockByNumber", params)
    }

    pub(super) fn block_hash(&self, number: u64) -> anyhow::Result<Option<B256>> {
        let params = json!([U64::from(number), false]);
        let block: Value = self.rpc.get("a block", "eth_getBlockByNumber", params)?;
        Ok(B256::deserialize(&block["hash"]).ok())
    }

    pub(super) fn has_block(&self, number: u64, hash: B256) -> anyhow::Result<bool> {
        Ok(self.block_hash(number)? == Some(hash))
    }

    /// Only a node's list of precompiles (EIP-7910) tells, and not every node gives one.
    pub(super) fn is_known_as_osaka(&self) -> bool {
        let config = self.rpc.client.call::<Value>("eth_config", json!([]));
        config.is_ok_and(|it| it["current"]["precompiles"].get("P256VERIFY").is_some())
    }

    pub(super) fn receipt(&self, hash: B256) -> anyhow::Result<Option<Receipt>> {
        (self.rpc).get("a receipt", "eth_getTransactionReceipt", json!([hash]))
    }

    /// Whether the transaction is in a block or in the pool.
    pub(super) fn knows(&self, hash: B256) -> anyhow::Result<bool> {
        let found: Option<IgnoredAny> =
            (self.rpc).get("a transaction", "eth_getTransactionByHash", json!([hash]))?;
        Ok(found.is_some())
    }
}
