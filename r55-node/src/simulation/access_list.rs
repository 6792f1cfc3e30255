//! Lists the accounts and slots that a request reads or writes (EIP-2930).

use std::collections::{BTreeMap, BTreeSet};

use alloy_consensus::TxType;
use alloy_eips::eip2930::{AccessList, AccessListItem, AccessListResult};
use alloy_primitives::{Address, B256, U256};
use revm::{
    ExecuteEvm,
    context::Transaction,
    context_interface::transaction::AuthorizationTr,
    precompile::{PrecompileSpecId, Precompiles},
    state::EvmState,
};

use super::{Simulation, refusal_for};
use crate::{Hardfork, refusal::Refusal};

/// A list changes what gas is left, and so perhaps what is accessed. Real code settles at once.
const MOST_ROUNDS: usize = 8;

type Accessed = BTreeMap<Address, BTreeSet<B256>>;

impl Simulation<'_> {
    /// The list, with the gas that the request uses when it has that list.
    pub(crate) fn access_list(&mut self) -> Result<AccessListResult, Refusal> {
        if self.block.hardfork < Hardfork::Berlin {
            return Err(Refusal::invalid("access lists came with Berlin"));
        }
        if self.transaction.tx_type == u8::from(TxType::Legacy) {
            self.transaction.tx_type = TxType::Eip2930.into();
        }
        let mut listed = Accessed::new();
        for item in self.transaction.access_list.iter() {
            let slots = listed.entry(item.address).or_default();
            slots.extend(&item.storage_keys);
        }
        for _ in 0..MOST_ROUNDS {
            self.transaction.access_list = access_list(&listed);
            let outcome = self.evm.transact(self.transaction.clone())?;
            self.add_accessed(&outcome.state, &mut listed);
            if access_list(&listed) == self.transaction.access_list {
                let failure = refusal_for(&outcome.result, self.all_gas(), self.evm.faults());
                return Ok(AccessListResult {
                    access_list: access_list(&listed),
                    gas_used: U256::from(outcome.result.tx_gas_used()),
                    error: failure.map(|refusal| refusal.to_string()),
                });
            }
        }
        Err(Refusal::Limit(
            MOST_ROUNDS as u64,
            "runs to settle an access list",
        ))
    }

    /// Each slot that the request reads, with its account.
    pub(crate) fn slots_read(&mut self) -> Result<Vec<(Address, B256)>, Refusal> {
        let mut accessed = Accessed::new();
        let outcome = self.run(self.all_gas())?;
        self.add_accessed(&outcome.state, &mut accessed);
        let slots = (accessed.into_iter())
            .flat_map(|(address, slots)| slots.into_iter().map(move |slot| (address, slot)));
        Ok(slots.collect())
    }

    /// Reads what the run loaded, so that a large contract's parts are listed too.
    fn add_accessed(&self, loaded: &EvmState, listed: &mut Accessed) {
        let spec = PrecompileSpecId::from_spec_id(self.block.hardfork.spec());
        let sender = self.transaction.caller;
        let receiver = self.transaction.kind.into_to();
        let receiver = receiver.unwrap_or_else(|| sender.create(self.transaction.nonce));
        let mut warm = vec![sender, receiver, self.block.header.beneficiary];
        warm.extend(Precompiles::new(spec).addresses());
        let authorizations = self.transaction.authorization_list();
        warm.extend(authorizations.filter_map(|it| it.authority()));
        for (address, account) in loaded {
            let is_warm = warm.contains(address) || account.is_created();
            if !is_warm || !account.storage.is_empty() {
                let slots = account.storage.keys().map(|&slot| B256::from(slot));
                listed.entry(*address).or_default().extend(slots);
            }
        }
    }
}

fn access_list(listed: &Accessed) -> AccessList {
    let items = listed.iter().map(|(&address, slots)| AccessListItem {
        address,
        storage_keys: slots.iter().copied().collect(),
    });
    AccessList(items.collect())
}
