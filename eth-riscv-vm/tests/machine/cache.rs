//! The program cache.

use bytes::Bytes;
use eth_riscv_vm::{Image, ProgramCache};
use std::sync::Arc;

fn deployed(code: &[u8]) -> Bytes {
    Image {
        code,
        ..Image::default()
    }
    .to_bytes()
    .unwrap()
    .into()
}

#[test]
fn threads_share_one_program() {
    let cache = ProgramCache::default();
    let get =
        |cache: ProgramCache, hash| cache.get_or_load([hash; 32], &deployed(&[1, 0])).unwrap();
    let clone = cache.clone();
    let first = std::thread::spawn(move || get(clone, 1)).join().unwrap();
    assert!(Arc::ptr_eq(&first, &get(cache.clone(), 1)));
    assert!(!Arc::ptr_eq(&first, &get(cache, 2)));
}

#[test]
fn a_wrong_hash_does_not_give_the_wrong_program() {
    let cache = ProgramCache::default();
    let (one, other) = (deployed(&[1, 0]), deployed(&[5, 0]));
    cache.get_or_load([0; 32], &one).unwrap();
    let program = cache.get_or_load([0; 32], &other).unwrap();
    assert!(program.is_loaded_from(&other) && !program.is_loaded_from(&one));
}

#[test]
fn it_stays_within_its_limit() {
    let code = deployed(&[1; 4096]);
    for limit in [0, 1 << 20] {
        let cache = ProgramCache::new(limit);
        for hash in 0..200 {
            cache.get_or_load([hash; 32], &code).unwrap();
            assert!(cache.size() <= limit);
        }
        assert!(cache.size() >= limit / 2);
    }
}
