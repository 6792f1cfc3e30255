//! Where a call goes when it has no known selector.

use alloy_primitives::U256;
use alloy_sol_types::SolValue;
use r55::testing::Status;

use super::deployed;

/// Whether the call reached `fallback` or `receive`; `None` if it reverted, which has no data.
fn reaches_fallback(contract: &str, wei: u8, calldata: &[u8]) -> Option<bool> {
    let (mut twins, contract) = deployed(contract);
    let receipt = twins
        .run(|chain| {
            chain
                .tx()
                .value(U256::from(wei))
                .send_raw(contract, calldata)
        })
        .rust;
    assert!(receipt.output.is_empty());
    (receipt.status != Status::Revert)
        .then(|| bool::abi_decode(&receipt.logs[0].data.data).unwrap())
}

#[test]
fn empty_calldata_reaches_receive_or_else_fallback() {
    for wei in [0, 1] {
        assert_eq!(reaches_fallback("BothDoors", wei, &[]), Some(false));
        assert_eq!(reaches_fallback("FallbackDoor", wei, &[]), Some(true));
        assert_eq!(reaches_fallback("Widths", wei, &[]), None);
    }
}

#[test]
fn short_calldata_and_unknown_selectors_reach_fallback() {
    for len in [1, 2, 3, 4, 37] {
        let calldata = vec![7; len];
        assert_eq!(reaches_fallback("BothDoors", 0, &calldata), Some(true));
        assert_eq!(reaches_fallback("BothDoors", 1, &calldata), None);
        assert_eq!(reaches_fallback("FallbackDoor", 1, &calldata), Some(true));
        assert_eq!(reaches_fallback("Widths", 0, &calldata), None);
    }
}
