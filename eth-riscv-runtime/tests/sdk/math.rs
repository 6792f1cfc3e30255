use std::panic::{UnwindSafe, catch_unwind};

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::{I8, U8};

/// The result, or the name of the panic.
fn outcome<T>(operation: impl FnOnce() -> T + UnwindSafe) -> Result<T, String> {
    catch_unwind(operation).map_err(|payload| *payload.downcast::<String>().unwrap())
}

fn all<T: Checked + Copy + UnwindSafe>(a: T, b: T) -> [Result<T, String>; 5] {
    [T::plus, T::minus, T::times, T::divided_by, T::modulo].map(|f| outcome(move || f(a, b)))
}

#[test]
fn alloys_integers_behave_as_rusts_own() {
    let edges = [i8::MIN, -64, -1, 0, 1, 2, i8::MAX];
    for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
        let signed = all(I8::unchecked_from(a), I8::unchecked_from(b));
        assert_eq!(
            signed,
            all(a, b).map(|result| result.map(I8::unchecked_from)),
            "{a}, {b}"
        );
        let (a, b) = (a as u8, b as u8);
        assert_eq!(
            all(U8::from(a), U8::from(b)),
            all(a, b).map(|result| result.map(U8::from))
        );
    }
}

#[test]
fn the_edges_of_256_bits_panic() {
    let two = U256::from(2);
    assert_eq!(
        outcome(|| U256::MAX.plus(U256::ONE)).unwrap_err(),
        "Overflow"
    );
    assert_eq!(
        outcome(|| U256::ZERO.minus(U256::ONE)).unwrap_err(),
        "Overflow"
    );
    assert_eq!(outcome(|| U256::MAX.times(two)).unwrap_err(), "Overflow");
    assert_eq!(
        outcome(|| two.modulo(U256::ZERO)).unwrap_err(),
        "DivisionByZero"
    );
    assert_eq!(
        outcome(|| I256::MIN.divided_by(I256::MINUS_ONE)).unwrap_err(),
        "Overflow"
    );
    assert_eq!(
        outcome(|| I256::MIN.times(I256::MINUS_ONE)).unwrap_err(),
        "Overflow"
    );
    assert_eq!(
        outcome(|| I256::MINUS_ONE.times(I256::MIN)).unwrap_err(),
        "Overflow"
    );
    assert_eq!(I256::MIN.modulo(I256::MINUS_ONE), I256::ZERO);
}
