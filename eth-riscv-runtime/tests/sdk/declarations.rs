//! Ways to declare a method that the macros must follow: conditions, lifetimes, names and docs.

#![forbid(unsafe_code)]
#![deny(deprecated)]
#![allow(
    dead_code,
    unreachable_pub,
    clippy::needless_lifetimes,
    reason = "the contracts are described, and never run"
)]

use eth_riscv_runtime::call::off_chain::AnyCall;
use eth_riscv_runtime::entry::{Mention, Methods, describe};
use eth_riscv_runtime::error::ContractError;
use eth_riscv_runtime::event::Event;
use eth_riscv_runtime::prelude::v2::*;
use serde_json::{Value, json};

fn description<C: Methods>(mentions: &[Mention]) -> Value {
    serde_json::from_str(&describe::<C>("Name", mentions)).unwrap()
}

/// Each entry as `name(parameters) mutability (results)`, with names in place of types.
fn entries<C: Methods>() -> Vec<String> {
    let names = |list: &Value| {
        let items = list.as_array().into_iter().flatten();
        Vec::from_iter(items.map(|it| it["name"].as_str().unwrap())).join(",")
    };
    let entry = |it: &Value| {
        let name = it["name"].as_str().or(it["type"].as_str()).unwrap();
        let mutability = it["stateMutability"].as_str().unwrap_or("error");
        let (inputs, outputs) = (names(&it["inputs"]), names(&it["outputs"]));
        format!("{name}({inputs}) {mutability} ({outputs})")
    };
    Vec::from_iter(
        description::<C>(&[])["abi"]
            .as_array()
            .unwrap()
            .iter()
            .map(entry),
    )
}

#[storage]
struct Base<C> {}

#[component]
impl<C: Contract> Base<C> {
    pub fn level(&self) -> u8 {
        0
    }

    #[cfg_attr(test, hook)]
    pub fn label<'a>(&'a self) -> &'a str {
        "base"
    }
}

impl<C: Contract> Base<C> {
    #[hook]
    fn trim<'a>(&self, text: &'a str, #[cfg(false)] limit: Missing) -> &'a str {
        text.trim()
    }
}

#[storage]
struct Conditional {
    #[cfg_attr(test, embed)]
    base: Base<Self>,
    #[cfg_attr(test, getter, selector(name = "FEE"))]
    #[cfg_attr(false, slot(9))]
    fee: Slot<u8>,
    #[cfg_attr(not(test), getter)]
    hidden: Slot<u8>,
}

#[contract]
impl Conditional {
    #[cfg(test)]
    #[constructor]
    fn init(&mut self, fee: u8, #[cfg(not(test))] absent: Missing) {
        self.fee.set(fee);
    }

    #[cfg(not(test))]
    #[constructor]
    fn init(&mut self) {}

    #[cfg_attr(test, payable)]
    pub fn buy(&mut self) {}

    #[cfg_attr(not(test), payable)]
    #[cfg_attr(test, nonreentrant, cfg_attr(true, returns(sold)))]
    pub fn sell(&mut self) -> bool {
        true
    }

    #[cfg(test)]
    #[receive]
    fn accept(&mut self) {}

    #[cfg(not(test))]
    #[receive]
    fn refuse(&mut self) {}

    #[cfg_attr(test, fallback)]
    fn other(&mut self) {}

    #[cfg_attr(test, overrides)]
    pub fn level(&self) -> u8 {
        1
    }

    #[cfg_attr(test, overrides(Base::label))]
    fn label(&self) -> &str {
        "conditional"
    }

    #[overrides(Base::trim)]
    fn trim<'b>(&self, text: &'b str) -> &'b str {
        super.trim(text).trim_matches('.')
    }
}

#[interface]
trait Shop {
    #[cfg_attr(test, payable, selector(name = "purchase"))]
    fn buy(&mut self);

    #[cfg(false)]
    fn buy(&mut self, absent: Missing);

    fn rename<'a>(&'a mut self, name: &'a str, tags: &[&str]) -> &'a str;
}

#[test]
fn conditions_decide_the_abi() {
    assert_eq!(
        entries::<Conditional>(),
        [
            "constructor(fee) nonpayable ()",
            "buy() payable ()",
            "sell() nonpayable (sold)",
            "receive() payable ()",
            "fallback() nonpayable ()",
            "level() view ()",
            "FEE() view ()",
            "label() view ()",
        ]
    );
    let layout = &description::<Conditional>(&[])["storageLayout"]["storage"];
    assert_eq!(layout[0]["slot"], "0");
    let call = Shop::at(Address::ZERO).buy().value(U256::ONE).into_parts();
    assert_eq!(call.calldata, keccak256("purchase()")[..4]);
}

macro_rules! declare_with_getter {
    ($name:ident, $value:ty) => {
        #[storage]
        struct $name {
            #[getter(key)]
            values: Mapping<u8, $value>,
        }

        #[contract]
        impl $name {}
    };
}

declare_with_getter!(Declared, Slot<bool>);

#[test]
fn a_getter_may_come_from_a_macro() {
    assert_eq!(entries::<Declared>(), ["values(key) view ()"]);
}

/// Someone is "named".
#[derive(Event)]
struct Named<'a> {
    #[indexed]
    name: &'a str,
}

#[derive(Error)]
enum Refusal<'a, 'b> {
    /// A \ backslash.
    Taken { name: &'a str, by: &'b [u8] },
    #[error(transparent)]
    Message(&'a str),
}

/// Keeps names.
///
#[doc = concat!("Second ", "paragraph.")]
#[storage]
struct Borrowing {}

#[contract]
impl Borrowing {
    /// Its name.
    pub fn name<'a>(&'a self) -> &'a str {
        "name"
    }

    #[returns(short_name, _, r#type)]
    pub fn names<'a: 'b, 'b>(&'a self) -> Result<(&'b str, &'a [u8], u8), Refusal<'a, 'b>> {
        Err("none".into())
    }

    #[selector(name = "_exposed")]
    pub fn _exposed(&self) {}

    #[selector(name = "tokenUri")]
    pub fn token_uri(&self) {}
}

#[test]
fn lifetimes_leave_no_mark_on_the_abi() {
    assert_eq!(
        entries::<Borrowing>()[..3],
        [
            "name() view ()",
            "names() view (shortName,,type)",
            "Taken(name,by) error ()"
        ]
    );
    let name = String::from("short-lived");
    let call = Shop::at(Address::ZERO).rename(&name, &["a"]).into_parts();
    assert_eq!(call.calldata[4..], abi::encode(&(&name, vec!["a"])));
    let topic = Named { name: &name }.with_log(|topics, _| topics[1]);
    assert_eq!(topic, keccak256(&name));
    let (name, by) = (name.as_str(), [7].as_slice());
    let data = Refusal::Taken { name, by }.with_data(<[u8]>::to_vec);
    assert_eq!(data[4..], abi::encode(&(name, by)));
}

#[test]
fn doc_comments_are_in_the_description() {
    assert_eq!(
        description::<Borrowing>(&[Mention::Event(Named::ABI)])["docs"],
        json!({
            "contract": " Keeps names.\n\nSecond paragraph.\n",
            "event Named(string)": " Someone is \"named\".\n",
            "function name()": " Its name.\n",
            "error Taken(string,uint8[])": " A \\ backslash.\n",
        })
    );
}
