//! The program cache.

use eth_riscv_vm::{Image, ProgramCache};
use std::sync::Arc;

#[test]
fn threads_share_one_decoding() {
    let cache = ProgramCache::default();
    let get = |cache: ProgramCache, hash| {
        cache
            .get_or_decode(
                [hash; 32],
                &Image {
                    code: &[1, 0],
                    ..Image::default()
                },
            )
            .unwrap()
    };
    let clone = cache.clone();
    let first = std::thread::spawn(move || get(clone, 1)).join().unwrap();
    assert!(Arc::ptr_eq(&first, &get(cache.clone(), 1)));
    assert!(!Arc::ptr_eq(&first, &get(cache, 2)));
}

#[test]
fn it_stays_within_its_limit() {
    let image = Image {
        code: &[1; 4096],
        ..Image::default()
    };
    for limit in [0, 1 << 20] {
        let cache = ProgramCache::new(limit);
        for hash in 0..200 {
            cache.get_or_decode([hash; 32], &image).unwrap();
            assert!(cache.size() <= limit);
        }
        assert!(cache.size() >= limit / 2);
    }
}
