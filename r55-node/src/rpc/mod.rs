//! The JSON-RPC methods, a file for each family.

mod blocks;
mod calls;
mod debug;
mod edits;
mod feed;
mod fees;
mod filters;
mod identity;
mod logs;
mod mining;
mod objects;
mod pool;
mod rewinding;
mod signing;
mod state;
mod transactions;
mod unsigned;

use std::collections::HashMap;

use alloy_primitives::U64;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, value::RawValue};

pub(crate) use self::{feed::Feed, filters::Filters};
use crate::{backend::Backend, refusal::Refusal, upstream::Upstream};

/// Returns JSON.
type Method = Box<dyn Fn(&Backend, Arguments) -> Result<String, Refusal> + Send + Sync>;

pub(crate) struct Methods(HashMap<String, Method>);

impl Methods {
    pub(crate) fn all() -> Self {
        let mut methods = Self(HashMap::new());
        blocks::register(&mut methods);
        calls::register(&mut methods);
        debug::register(&mut methods);
        edits::register(&mut methods);
        fees::register(&mut methods);
        filters::register(&mut methods);
        identity::register(&mut methods);
        logs::register(&mut methods);
        mining::register(&mut methods);
        pool::register(&mut methods);
        rewinding::register(&mut methods);
        signing::register(&mut methods);
        state::register(&mut methods);
        transactions::register(&mut methods);
        methods
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Method> {
        self.0.get(name)
    }

    /// Adds a method under each of its names.
    fn add<T: Serialize + 'static>(
        &mut self,
        names: &[&str],
        method: fn(&Backend, Arguments) -> Result<T, Refusal>,
    ) {
        for &name in names {
            let to_json = move |node: &Backend, arguments| {
                serde_json::to_string(&method(node, arguments)?).map_err(Refusal::internal)
            };
            let earlier = self.0.insert(name.to_owned(), Box::new(to_json));
            assert!(earlier.is_none(), "two methods are named {name}");
        }
    }

    /// Adds a method that only a development chain has, under each prefix that tools put before it.
    fn add_control<T: Serialize + 'static>(
        &mut self,
        name: &str,
        method: fn(&Backend, Arguments) -> Result<T, Refusal>,
    ) {
        for prefix in ["anvil", "hardhat", "evm"] {
            self.add(&[&format!("{prefix}_{name}")], method);
        }
    }
}

/// A call's arguments. One that is left out reads as `null`.
pub(crate) struct Arguments {
    method: String,
    values: Vec<Value>,
}

/// An answer, or for what is older than a fork, the upstream's own.
#[derive(Serialize)]
#[serde(untagged)]
enum Answer<T> {
    Own(T),
    Upstream(Value),
}

impl Arguments {
    pub(crate) fn parse(method: &str, params: Option<&RawValue>) -> Result<Self, Refusal> {
        let values = serde_json::from_str(params.map_or("[]", RawValue::get));
        Ok(Self {
            method: method.to_owned(),
            values: values.map_err(Refusal::invalid)?,
        })
    }

    fn get<T: DeserializeOwned>(&self, index: usize) -> Result<T, Refusal> {
        let value = self.values.get(index);
        T::deserialize(value.unwrap_or(&Value::Null)).map_err(|error| match value {
            Some(_) => Refusal::invalid(format!("argument {index}: {error}")),
            None => Refusal::invalid(format!("argument {index} is missing")),
        })
    }

    fn get_or_default<T: DeserializeOwned + Default>(&self, index: usize) -> Result<T, Refusal> {
        Ok(self.get::<Option<T>>(index)?.unwrap_or_default())
    }

    /// A hex quantity or a JSON number.
    pub(crate) fn number(&self, index: usize) -> Result<u64, Refusal> {
        Ok(self.get::<U64>(index)?.to())
    }

    fn optional_number(&self, index: usize) -> Result<Option<u64>, Refusal> {
        Ok(self.get::<Option<U64>>(index)?.map(|number| number.to()))
    }

    /// Asks the upstream the same.
    fn forward<T>(&self, upstream: &Upstream) -> Result<Answer<T>, Refusal> {
        let answer = upstream.relay(&self.method, self.values.clone().into())?;
        Ok(Answer::Upstream(answer))
    }

    /// Asks the upstream the same of one of its blocks. A tag such as `latest` would mean another
    /// block there, so the argument at `index` becomes that block's number, unless it is a hash.
    fn forward_at<T>(
        mut self,
        upstream: &Upstream,
        index: usize,
        number: u64,
    ) -> Result<Answer<T>, Refusal> {
        if !self.get_or_default::<alloy_eips::BlockId>(index)?.is_hash() {
            self.values
                .resize(self.values.len().max(index + 1), Value::Null);
            self.values[index] = format!("{number:#x}").into();
        }
        self.forward(upstream)
    }
}
