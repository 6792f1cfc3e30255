//! The heap on the machine.

use alloy_primitives::U256;
use alloy_sol_types::SolValue;
use r55::testing::{Chain, Status};
use r55_tests::rust_artifacts;

use super::{codec::codec, words};

#[test]
fn blocks_are_aligned_and_a_long_loop_reuses_them() {
    let mut chain = Chain::with_artifacts(rust_artifacts());
    let churn = chain.deploy("Churn", ()).unwrap();
    // Without freeing, the longer loop would need more than a frame's 16 MiB.
    let [early, late] = [2, 20_000].map(|rounds| {
        let calldata = words("addressesAfter(uint32)", &[U256::from(rounds)]);
        let receipt = chain.tx().send_raw(churn, calldata).unwrap();
        <[u64; 3]>::abi_decode(&receipt.success().unwrap().output).unwrap()
    });
    assert_eq!(early[1] % 64, 0);
    assert_eq!(early, late);
}

/// A cube of `side` numbers each way, from three rows of calldata: all offsets lead to one row.
fn aliased_cube(side: usize) -> Vec<u8> {
    let row = [vec![U256::from(side)], vec![U256::from(side * 32); side]].concat();
    words(
        "depthOfURI(uint256[][][])",
        &[vec![U256::from(32)], row.repeat(3)].concat(),
    )
}

#[test]
fn aliased_offsets_pay_for_all_that_they_decode() {
    let (mut twins, codec) = codec();
    let mut send = |side, gas| {
        let calldata = aliased_cube(side);
        twins
            .run(|chain| chain.tx().gas_limit(gas).send_raw(codec, &calldata))
            .rust
    };
    let receipt = send(20, 5_000_000);
    assert_eq!(receipt.output, U256::from(20).abi_encode());
    assert!(receipt.gas_used > send(1, 5_000_000).gas_used + 20 * 20 * 20);
    // 19 kB of calldata stand for 256 MB. With much gas, Rust meets its frame's limit first.
    for gas in [300_000, 16_000_000] {
        for chain in [&mut twins.rust, &mut twins.solidity] {
            let transaction = chain.tx().gas_limit(gas);
            let receipt = transaction.send_raw(codec, aliased_cube(200)).unwrap();
            assert!(matches!(receipt.status, Status::Halt(_)), "{receipt}");
            assert_eq!(receipt.gas_used, gas);
        }
    }
}
