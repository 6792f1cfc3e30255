//! Values of a type that is known only when the test runs.

use std::fmt::Debug;

use alloy_dyn_abi::{DynSolType as Type, DynSolValue as Value};
use eth_riscv_runtime::primitives::{Address, B256, Function, I256, U256};
use proptest::prelude::*;
use proptest::{collection::vec, sample::select};

use super::between;
use crate::Chain;

const MOST_BYTES: usize = 96;
const MOST_ELEMENTS: usize = 8;

/// Most addresses are among the `actors`, if there are any.
pub(crate) fn of(ty: &Type, actors: &[Address]) -> BoxedStrategy<Value> {
    match *ty {
        Type::Bool => any::<bool>().prop_map(Value::Bool).boxed(),
        Type::Uint(bits) => between(U256::ZERO, U256::MAX >> (256 - bits))
            .prop_map(move |number| Value::Uint(number, bits))
            .boxed(),
        Type::Int(bits) => between(I256::MIN.asr(256 - bits), I256::MAX.asr(256 - bits))
            .prop_map(move |number| Value::Int(number, bits))
            .boxed(),
        Type::Address => addresses(actors).prop_map(Value::Address).boxed(),
        Type::FixedBytes(len) => fixed_bytes(len)
            .prop_map(move |bytes| Value::FixedBytes(B256::right_padding_from(&bytes), len))
            .boxed(),
        Type::Function => fixed_bytes(Function::len_bytes())
            .prop_map(|bytes| Value::Function(Function::from_slice(&bytes)))
            .boxed(),
        Type::Bytes => cut(between(0, u8::MAX)).prop_map(Value::Bytes).boxed(),
        Type::String => strings().prop_map(Value::String).boxed(),
        Type::Array(ref element) => {
            let elements = vec(of(element, actors), 0..=MOST_ELEMENTS);
            let elements = prop_oneof![1 => Just(Vec::new()), 7 => elements];
            elements.prop_map(Value::Array).boxed()
        }
        Type::FixedArray(ref element, len) => vec(of(element, actors), len)
            .prop_map(Value::FixedArray)
            .boxed(),
        // A tuple, or the struct that a feature of alloy's adds.
        _ => {
            let members = ty.as_tuple().into_iter().flatten();
            let members = Vec::from_iter(members.map(|member| of(member, actors)));
            members.prop_map(Value::Tuple).boxed()
        }
    }
}

fn addresses(actors: &[Address]) -> BoxedStrategy<Address> {
    let (zero, strangers) = (
        Just(Address::ZERO),
        any::<[u8; 20]>().prop_map(Address::new),
    );
    if actors.is_empty() {
        let (first, last) = (Address::with_last_byte(1), Address::repeat_byte(0xff));
        prop_oneof![1 => zero, 2 => select(vec![first, Chain::SENDER, last]), 5 => strangers]
            .boxed()
    } else {
        prop_oneof![18 => select(actors.to_vec()), 1 => zero, 1 => strangers].boxed()
    }
}

fn fixed_bytes(len: usize) -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![1 => Just(vec![0; len]), 1 => Just(vec![0xff; len]), 4 => vec(any::<u8>(), len)]
}

fn strings() -> impl Strategy<Value = String> {
    let ascii = cut(between(b' ', b'~').prop_map(char::from));
    let unicode = vec(any::<char>(), 0..=MOST_BYTES / 4);
    prop_oneof![2 => ascii, 1 => unicode].prop_map(String::from_iter)
}

/// The length is a number of its own, so that it has the edges that numbers have.
fn cut<T: Debug>(items: impl Strategy<Value = T>) -> impl Strategy<Value = Vec<T>> {
    (between(0, MOST_BYTES), vec(items, MOST_BYTES)).prop_map(|(len, mut items)| {
        items.truncate(len);
        items
    })
}
