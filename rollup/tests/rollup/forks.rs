//! Contracts of both kinds see a fork's instructions and prices, from its first block.

use crate::support::*;

#[test]
fn number_gives_the_l1_block_from_birch() {
    for vm in VMS {
        let (mut rollup, mut user) = before_block(BIRCH_BLOCK - 1);
        set_code(&mut rollup, CONTRACT, vm.number_keeper());
        for expected in [BIRCH_BLOCK - 1, L1.number] {
            run(&mut rollup, user.send(CONTRACT, []));
            assert_eq!(first_slot(&rollup, CONTRACT), expected, "{vm:?}");
        }
    }
}

/// The gas of a call that hashes `words`, in Alder's last block and in Birch's first.
fn gas_to_hash(vm: Vm, words: u8) -> [u64; 2] {
    let (mut rollup, mut user) = before_block(BIRCH_BLOCK - 1);
    set_code(&mut rollup, CONTRACT, vm.hasher(32 * words));
    [(); 2].map(|()| {
        let outcome = run(&mut rollup, user.send(CONTRACT, []));
        assert!(outcome.is_success(), "{outcome:?}");
        outcome.tx_gas_used()
    })
}

#[test]
fn hashing_costs_more_from_birch() {
    for words in [0, 1, 7] {
        let [evm, [alder, birch]] = VMS.map(|vm| gas_to_hash(vm, words));
        let words = u64::from(words);
        let prices = [30 + 6 * words, 100 + 20 * words];
        // The transaction, two pushes, and memory.
        assert_eq!(evm, prices.map(|price| 21_000 + 5 + 3 * words + price));
        assert_eq!(birch - alder, prices[1] - prices[0]);
    }
}
