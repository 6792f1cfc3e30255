//! Calls, results, events and errors in words, by the ABIs of the known contracts.

use std::fmt;

use alloy_dyn_abi::{DynSolValue, EventExt, FunctionExt, JsonAbiExt};
use alloy_json_abi::{Function, JsonAbi, Param};
use alloy_sol_types::{Panic, Revert, SolError};
use r55::revm::primitives::{Address, Bytes, LogData, hex};
use serde::{Serialize, Serializer};

use crate::overlap::decodes_in_proportion;
use crate::text::one_line;
use crate::{Contract, Contracts};

/// A line shows this much of any bytes. JSON has them all.
const MOST_SHOWN_BYTES: usize = 256;

/// A value of the ABI. In JSON a number is a string, since it may not fit a double.
#[derive(Clone, Debug)]
pub struct Value(DynSolValue);

impl Value {
    fn bytes(data: &[u8]) -> Self {
        Self(DynSolValue::Bytes(data.to_vec()))
    }

    fn members(&self) -> Option<impl Iterator<Item = Self>> {
        let members = self.0.as_array().or(self.0.as_fixed_seq())?;
        Some(members.iter().cloned().map(Self))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0, self.members()) {
            (DynSolValue::Array(_) | DynSolValue::FixedArray(_), Some(items)) => {
                write!(f, "[{}]", list(items))
            }
            (_, Some(members)) => write!(f, "({})", list(members)),
            (DynSolValue::Bool(flag), _) => write!(f, "{flag}"),
            (DynSolValue::Int(number, _), _) => write!(f, "{number}"),
            (DynSolValue::Uint(number, _), _) => write!(f, "{number}"),
            (DynSolValue::Address(address), _) => write!(f, "{address}"),
            // Quoted, so that a contract cannot put control characters on the terminal.
            (DynSolValue::String(text), _) => write!(f, "{text:?}"),
            (other, _) => {
                let bytes = other.abi_encode_packed();
                match bytes.get(..MOST_SHOWN_BYTES).filter(|it| *it != bytes) {
                    Some(start) => write!(f, "0x{}… ({} bytes)", hex::encode(start), bytes.len()),
                    None => write!(f, "0x{}", hex::encode(bytes)),
                }
            }
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        match (&self.0, self.members()) {
            (_, Some(members)) => to.collect_seq(members),
            (DynSolValue::Bool(flag), _) => to.serialize_bool(*flag),
            (DynSolValue::String(text), _) => to.serialize_str(text),
            (DynSolValue::Bytes(bytes), _) => to.serialize_str(&hex::encode_prefixed(bytes)),
            _ => to.collect_str(self),
        }
    }
}

fn list(items: impl Iterator<Item = impl fmt::Display>) -> String {
    Vec::from_iter(items.map(|item| item.to_string())).join(", ")
}

/// A call, an event or an error with its arguments. What no ABI explains is called `unknown`.
#[derive(Clone, Debug, Serialize)]
pub struct Decoded {
    /// Its name.
    pub name: String,
    arguments: Vec<Argument>,
}

#[derive(Clone, Debug, Serialize)]
struct Argument {
    name: String,
    value: Value,
}

impl Decoded {
    /// Values with the names of their parameters.
    pub fn new(name: &str, parameters: &[Param], values: Vec<DynSolValue>) -> Self {
        let names = parameters.iter().map(|parameter| &*parameter.name);
        Self::of(name, names.zip(values.into_iter().map(Value)))
    }

    fn of<'a>(name: &str, arguments: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        let argument = |(name, value)| Argument {
            name: one_line(name),
            value,
        };
        Self {
            name: one_line(name),
            arguments: arguments.into_iter().map(argument).collect(),
        }
    }

    /// Bytes that no ABI explains.
    pub fn raw(name: &str, data: &[u8]) -> Self {
        Self::of(name, (!data.is_empty()).then(|| ("", Value::bytes(data))))
    }
}

impl fmt::Display for Decoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments = self.arguments.iter().map(|Argument { name, value }| {
            let colon = if name.is_empty() { "" } else { ": " };
            format!("{name}{colon}{value}")
        });
        write!(f, "{}({})", self.name, list(arguments))
    }
}

/// How a call ended.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "status", rename_all = "camelCase")]
pub enum Outcome {
    /// It succeeded. An answer that no ABI explains is one value of bytes.
    Returned {
        /// Its results.
        returned: Vec<Value>,
    },
    /// It reverted.
    Reverted {
        /// The data, if it is an error that is known.
        error: Option<Decoded>,
        /// The data.
        data: Bytes,
    },
    /// It halted, and lost its gas.
    Halted {
        /// Why.
        reason: String,
    },
}

impl Outcome {
    /// The answer of a call that succeeded.
    pub fn returned(function: Option<&Function>, output: &[u8]) -> Self {
        let function = function.filter(|it| decodes_in_proportion(&it.outputs, output));
        let values = function.and_then(|function| function.abi_decode_output(output).ok());
        let returned = match values.filter(|values| !values.is_empty() || output.is_empty()) {
            Some(values) => values.into_iter().map(Value).collect(),
            None if output.is_empty() => Vec::new(),
            None => vec![Value::bytes(output)],
        };
        Self::Returned { returned }
    }

    /// The first address among its results.
    pub fn address(&self) -> Option<Address> {
        match self {
            Self::Returned { returned } => returned.iter().find_map(|it| it.0.as_address()),
            _ => None,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Returned { returned } if returned.is_empty() => write!(f, "returned"),
            Self::Returned { returned } => write!(f, "returned {}", list(returned.iter())),
            Self::Halted { reason } => write!(f, "halted: {reason}"),
            Self::Reverted { error, data } => match (Panic::abi_decode(data), error) {
                (Ok(panic), _) => write!(f, "reverted with {panic}"),
                (_, Some(error)) => write!(f, "reverted with {error}"),
                _ if data.is_empty() => write!(f, "reverted with no data"),
                _ => write!(f, "reverted with {}", Value::bytes(data)),
            },
        }
    }
}

impl Contracts {
    /// The ABI of the contract at hand goes first. Others serve for proxies and passed-up errors.
    fn abis<'a>(&'a self, own: Option<&'a Contract>) -> impl Iterator<Item = &'a JsonAbi> {
        let all = own.into_iter().chain(self.iter().map(|it| &**it));
        all.map(|contract| &contract.abi)
    }

    /// The function with this selector.
    pub fn function<'a>(
        &'a self,
        own: Option<&'a Contract>,
        selector: &[u8; 4],
    ) -> Option<&'a Function> {
        let mut functions = self.abis(own).flat_map(JsonAbi::functions);
        functions.find(|function| function.selector() == selector)
    }

    /// Calldata as a call of a function.
    pub fn call(&self, own: Option<&Contract>, calldata: &[u8]) -> Decoded {
        let decoded = calldata.split_first_chunk().and_then(|(selector, data)| {
            let function = self.function(own, selector)?;
            decodes_in_proportion(&function.inputs, data).then_some(())?;
            let values = function.abi_decode_input(data).ok()?;
            Some(Decoded::new(&function.name, &function.inputs, values))
        });
        decoded.unwrap_or_else(|| Decoded::raw("unknown", calldata))
    }

    /// Revert data as a custom error.
    pub fn custom_error(&self, own: Option<&Contract>, data: &[u8]) -> Option<Decoded> {
        let (selector, fields) = data.split_first_chunk::<4>()?;
        let mut errors = self.abis(own).flat_map(JsonAbi::errors);
        let error = errors.find(|error| error.selector() == selector)?;
        decodes_in_proportion(&error.inputs, fields).then_some(())?;
        let values = error.abi_decode_input(fields).ok()?;
        Some(Decoded::new(&error.name, &error.inputs, values))
    }

    /// The outcome of a call that reverted with this data.
    pub fn reverted(&self, own: Option<&Contract>, data: Bytes) -> Outcome {
        let built_in = |name, value| Decoded::of(name, [("", Value(value))]);
        let message = Revert::abi_decode(&data).map(|it| built_in("Error", it.reason.into()));
        let panic = Panic::abi_decode(&data).map(|it| built_in("Panic", it.code.into()));
        let error = (message.or(panic).ok()).or_else(|| self.custom_error(own, &data));
        Outcome::Reverted { error, data }
    }

    /// A log as an event.
    pub fn event(&self, own: Option<&Contract>, log: &LogData) -> Decoded {
        let events = self.abis(own).flat_map(JsonAbi::events);
        let named = events.filter(|event| Some(&event.selector()) == log.topics().first());
        let own_events = own.into_iter().flat_map(|contract| contract.abi.events());
        let mut candidates = named.chain(own_events.filter(|event| event.anonymous));
        let decoded = candidates.find_map(|event| {
            let in_data = event.inputs.iter().filter(|input| !input.indexed);
            decodes_in_proportion(in_data, &log.data).then_some(())?;
            let decoded = event.decode_log(log).ok()?;
            let mut parts = [decoded.body, decoded.indexed].map(Vec::into_iter);
            let arguments = event.inputs.iter().filter_map(|input| {
                Some((
                    &*input.name,
                    Value(parts[usize::from(input.indexed)].next()?),
                ))
            });
            Some(Decoded::of(&event.name, arguments))
        });
        decoded.unwrap_or_else(|| {
            let topics = log.topics().iter().map(|&topic| topic.into()).collect();
            let topics = Value(DynSolValue::Array(topics));
            let arguments = [("topics", topics), ("data", Value::bytes(&log.data))];
            Decoded::of("unknown", arguments)
        })
    }
}
