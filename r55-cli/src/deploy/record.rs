//! What the record says of a deployment. Amounts of wei are decimal strings.

use alloy_primitives::{Address, B256, Bytes};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::chain::Receipt;
use super::plan::Plan;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Deployment {
    contract: String,
    pub(super) status: Status,
    pub(super) address: Option<Address>,
    /// The hash of the code there, once that has been verified.
    pub(super) code_hash: Option<B256>,
    pub(super) sender: Address,
    arguments: Value,
    encoded_arguments: Bytes,
    value: String,
    salt: Option<B256>,
    /// Of the creation code and the arguments.
    creation_hash: B256,
    compiler: Value,
    parts: Vec<Address>,
    pub(super) transactions: Vec<Transaction>,
    /// What a user has added.
    #[serde(flatten)]
    other: Map<String, Value>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Status {
    Pending,
    Deployed,
    Failed,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Transaction {
    pub(super) hash: B256,
    pub(super) status: Fate,
    pub(super) creates: Address,
    pub(super) is_part: bool,
    pub(super) nonce: u64,
    pub(super) gas_limit: u64,
    #[serde(with = "decimal")]
    pub(super) max_fee_per_gas: u128,
    #[serde(with = "decimal")]
    pub(super) max_priority_fee_per_gas: u128,
    pub(super) receipt: Option<Mined>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Fate {
    /// It may have been sent, and may yet be mined.
    Signed,
    Succeeded,
    Failed,
    /// It was not mined, and its nonce has gone to another.
    Dropped,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Mined {
    pub(super) block_number: u64,
    pub(super) block_hash: B256,
    pub(super) gas_used: u64,
    effective_gas_price: Option<String>,
}

impl Deployment {
    pub(super) fn new(plan: &Plan) -> Self {
        Self {
            contract: plan.contract.name.clone(),
            status: Status::Pending,
            address: None,
            code_hash: None,
            sender: plan.sender,
            arguments: json!(plan.call)["arguments"].take(),
            encoded_arguments: plan.arguments.clone(),
            value: plan.value.to_string(),
            salt: plan.salt,
            creation_hash: plan.creation_hash(),
            compiler: plan.compiler.clone(),
            parts: plan.contract.parts.iter().map(|it| it.address).collect(),
            transactions: Vec::new(),
            other: Map::new(),
        }
    }

    /// Whether the same command started it.
    pub(super) fn is_of(&self, plan: &Plan) -> bool {
        (self.sender, self.salt) == (plan.sender, plan.salt)
            && self.value == plan.value.to_string()
            && self.creation_hash == plan.creation_hash()
    }

    /// The transaction that created the contract.
    pub(super) fn creation(&self) -> Option<&Transaction> {
        let mut transactions = self.transactions.iter();
        transactions.find(|it| !it.is_part && it.status == Fate::Succeeded)
    }

    pub(super) fn note_receipt(&mut self, index: usize, receipt: &Receipt) {
        let transaction = &mut self.transactions[index];
        let is_success = !receipt.status.is_zero();
        transaction.status = if is_success {
            Fate::Succeeded
        } else {
            Fate::Failed
        };
        transaction.receipt = Some(Mined {
            block_number: receipt.block_number.to(),
            block_hash: receipt.block_hash,
            gas_used: receipt.gas_used.to(),
            effective_gas_price: receipt.effective_gas_price.map(|it| it.to_string()),
        });
        if !transaction.is_part {
            self.status = if is_success {
                Status::Deployed
            } else {
                Status::Failed
            };
            self.address = is_success.then_some(transaction.creates);
        }
    }
}

mod decimal {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    pub(super) fn serialize<S: Serializer>(number: &u128, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(number)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<u128, D::Error> {
        String::deserialize(from)?.parse().map_err(D::Error::custom)
    }
}
