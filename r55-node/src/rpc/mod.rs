//! The JSON-RPC methods, a file for each family.

mod blocks;
mod control;
mod debug;
mod fees;
mod filters;
mod logs;
mod objects;
mod signing;
mod state;
mod subscriptions;
mod transactions;

use alloy_primitives::U64;
use jsonrpsee::{RpcModule, types::Params};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

pub(crate) use self::{filters::Filters, subscriptions::Ids};
use crate::{backend::Backend, refusal::Refusal};

const CLIENT_VERSION: &str = concat!("r55/v", env!("CARGO_PKG_VERSION"));

pub(crate) fn methods(backend: Backend) -> RpcModule<Backend> {
    let mut methods = Methods(RpcModule::new(backend));
    methods.add(&["web3_clientVersion"], |_, _| Ok(CLIENT_VERSION));
    methods.add(&["net_version"], |node, _| Ok(node.chain().id.to_string()));
    methods.add(&["net_listening"], |_, _| Ok(true));
    methods.add(&["eth_syncing"], |_, _| Ok(false));
    methods.add(&["eth_chainId"], |node, _| Ok(U64::from(node.chain().id)));
    blocks::register(&mut methods);
    control::register(&mut methods);
    debug::register(&mut methods);
    fees::register(&mut methods);
    filters::register(&mut methods);
    logs::register(&mut methods);
    signing::register(&mut methods);
    state::register(&mut methods);
    subscriptions::register(&mut methods);
    transactions::register(&mut methods);
    methods.0
}

struct Methods(RpcModule<Backend>);

impl Methods {
    /// Adds a method under each of its names. It runs off the threads that serve connections.
    fn add<T: Serialize + Clone + 'static>(
        &mut self,
        names: &[&'static str],
        method: fn(&Backend, Arguments) -> Result<T, Refusal>,
    ) {
        for name in names {
            self.0
                .register_blocking_method(name, move |params, node, _| {
                    method(&node, Arguments::parse(&params)?)
                })
                .expect("each method has a name of its own");
        }
    }
}

/// A call's arguments. One that is left out reads as `null`.
struct Arguments(Vec<Value>);

impl Arguments {
    fn parse(params: &Params<'_>) -> Result<Self, Refusal> {
        let list = serde_json::from_str(params.as_str().unwrap_or("[]"));
        list.map(Self).map_err(Refusal::invalid)
    }

    fn get<T: DeserializeOwned>(&self, index: usize) -> Result<T, Refusal> {
        let value = self.0.get(index);
        T::deserialize(value.unwrap_or(&Value::Null)).map_err(|error| match value {
            Some(_) => Refusal::invalid(format!("argument {index}: {error}")),
            None => Refusal::invalid(format!("argument {index} is missing")),
        })
    }

    fn get_or_default<T: DeserializeOwned + Default>(&self, index: usize) -> Result<T, Refusal> {
        Ok(self.get::<Option<T>>(index)?.unwrap_or_default())
    }

    /// A hex quantity or a JSON number.
    fn number(&self, index: usize) -> Result<u64, Refusal> {
        Ok(self.get::<U64>(index)?.to())
    }
}
