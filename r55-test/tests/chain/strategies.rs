//! Strategies reach the edges of each type, and shrink to the least value that fails.

use std::fmt::Debug;

use eth_riscv_runtime::primitives as alloy;
use r55_test::prelude::v2::*;
use r55_test::proptest::strategy::ValueTree;
use r55_test::proptest::test_runner::{Config, TestCaseError, TestError, TestRunner};

fn sample<S: Strategy>(strategy: S) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    let values = (0..256).map(|_| strategy.new_tree(&mut runner).unwrap().current());
    values.collect()
}

#[track_caller]
fn assert_reaches<T: Debug + PartialEq>(strategy: impl Strategy<Value = T>, edges: &[T]) {
    let values = sample(strategy);
    for edge in edges {
        assert!(values.contains(edge), "{edge:?}");
    }
    assert!(values.iter().any(|value| !edges.contains(value)));
}

fn least<S: Strategy>(strategy: S, fails: impl Fn(S::Value) -> bool) -> S::Value {
    let mut runner = TestRunner::new(Config {
        failure_persistence: None,
        ..Config::default()
    });
    let test = |value| match fails(value) {
        true => Err(TestCaseError::fail("it fails")),
        false => Ok(()),
    };
    match runner.run(&strategy, test) {
        Err(TestError::Fail(_, value)) => value,
        other => panic!("{other:?}"),
    }
}

#[test]
fn integers_of_both_editions_reach_their_edges() {
    assert_reaches(any(), &[U256::ZERO, U256::ONE, U256::MAX - 1, U256::MAX]);
    assert_reaches(any(), &[I256::MIN, -I256::ONE, I256::ZERO, I256::MAX]);
    assert_reaches(any(), &[num::U24::ZERO, num::U24::MAX]);
    assert_reaches(any(), &[num::I72::MIN, num::I72::MAX]);
    assert_reaches(any(), &[alloy::U256::ZERO, alloy::U256::MAX]);
    assert_reaches(any(), &[alloy::I256::MIN, alloy::I256::MAX]);
    assert_reaches(any(), &[0, 1, u64::MAX]);
    assert_reaches(any(), &[i8::MIN, -1, 0, i8::MAX]);
}

#[test]
fn a_range_is_kept_to_and_its_ends_are_reached() {
    for (low, high) in [(-900, -5), (-3, 700), (40, 1000)] {
        assert_reaches(between(low, high), &[low, high]);
        assert!(
            sample(between(low, high))
                .iter()
                .all(|it| (low..=high).contains(it))
        );
    }
    assert_eq!(sample(between(U256::MAX, U256::MAX)), [U256::MAX; 256]);
}

#[test]
#[should_panic = "no number is between 2 and -1"]
fn an_empty_range_is_refused() {
    let _ = between(2, -1);
}

#[test]
fn addresses_bytes_strings_and_collections_reach_their_edges() {
    assert_reaches(any(), &[Address::ZERO, Chain::SENDER]);
    assert_reaches(any(), &[FixedBytes([0; 4]), FixedBytes([0xff; 4])]);
    assert_reaches(any::<Bytes>().prop_map(|it| it.len()), &[0, 32, 96]);
    assert_reaches(any::<SolString>().prop_map(|it| it.len()), &[0, 32]);
    assert_reaches(any::<String>().prop_map(|it| it.is_ascii()), &[false]);
    assert_reaches(any::<Vec<[bool; 2]>>().prop_map(|it| it.len()), &[0, 8]);
}

#[derive(Clone, Copy, Debug, PartialEq, Abi)]
enum Side {
    Buy,
    Sell,
    Hold,
}

#[derive(Debug, PartialEq, Abi)]
struct Order {
    side: Side,
    amounts: Vec<U256>,
    note: String,
}

#[test]
fn values_shrink_to_the_least_that_fails() {
    assert_eq!(least(any::<U256>(), |it| it > u256!(1e40)), u256!(1e40) + 1);
    assert_eq!(least(any::<i64>(), |it| it < -77), -78);
    assert_eq!(least(between(50, 900), |_| true), 50);
    assert_eq!(least(any::<Bytes>(), |it| it.len() > 32), [0; 33].to_vec());

    let is_large_sale = |it: Order| it.side == Side::Sell && it.amounts.iter().any(|it| *it > 9);
    let order = Order {
        side: Side::Sell,
        amounts: vec![u256!(10)],
        note: String::new(),
    };
    assert_eq!(least(any::<Order>(), is_large_sale), order);
}
