//! The trie against alloy's own root builder and proof checker, which share none of its updating.

use std::collections::BTreeMap;

use alloy_primitives::{B256, U256, keccak256};
use alloy_trie::{Nibbles, proof::verify_proof, root::storage_root_unhashed};
use proptest::{collection::vec, prelude::*};

use super::Trie;
use crate::store::Store;

const KEYS: u16 = 300;

fn key(index: u16) -> B256 {
    U256::from(index).into()
}

fn check(trie: &Trie<U256>, store: &Store, model: &BTreeMap<B256, U256>) {
    assert_eq!(trie.root(), storage_root_unhashed(model.clone()));
    for key in (0..KEYS).step_by(7).map(key) {
        let value = model.get(&key).copied();
        assert_eq!(trie.get(store, key).unwrap(), value);
        let (path, proof) = (Nibbles::unpack(keccak256(key)), trie.proof(store, key));
        verify_proof(
            trie.root(),
            path,
            value.map(alloy_rlp::encode),
            &proof.unwrap(),
        )
        .unwrap();
    }
    let mut listed = BTreeMap::new();
    let list = |key, value: &U256| {
        listed.insert(key, *value);
        Ok::<_, crate::error::ReadError>(())
    };
    trie.for_each(store, list).unwrap();
    assert_eq!(&listed, model);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn every_version_has_alloys_root_and_proofs(
        keys in 2..=KEYS,
        blocks in vec(vec((any::<u16>(), 0..3_u64), 0..25), 1..25),
    ) {
        let store = Store::default();
        let (mut trie, mut model) = (Trie::default(), BTreeMap::new());
        let mut versions = Vec::new();
        for (number, changes) in blocks.into_iter().enumerate() {
            for (index, value) in changes {
                let (key, value) = (key(index % keys), U256::from(value));
                let value = Some(value).filter(|value| !value.is_zero());
                trie.set(&store, key, value).unwrap();
                match value {
                    Some(value) => model.insert(key, value),
                    None => model.remove(&key),
                };
            }
            if number % 3 != 0 {
                trie = trie.saved(&store);
            }
            versions.push((trie.clone(), model.clone()));
        }
        for (trie, model) in &versions {
            check(trie, &store, model);
        }
    }
}

#[test]
fn a_change_saves_only_the_nodes_on_its_path() {
    let store = Store::default();
    let mut trie = Trie::default();
    for index in 0..4_096 {
        trie.set(&store, key(index), Some(U256::ONE)).unwrap();
    }
    trie = trie.saved(&store);
    let depth = trie.proof(&store, key(7)).unwrap().len() as u64;
    let before = store.add_node(&[]);
    trie.set(&store, key(7), Some(U256::MAX)).unwrap();
    trie.saved(&store);
    let saved = store.add_node(&[]) - before - 1;
    assert!((1..=depth).contains(&saved), "{saved} of {depth}");
}
