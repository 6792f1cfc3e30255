//! The small and the fast versions of `memcpy`, its kin and the allocator, against the host's.

use std::sync::LazyLock;

use eth_riscv_runtime::abi::{Encode, encode};
use eth_riscv_runtime::prelude::*;
use r55::testing::Chain;
use r55_compile::{Build, BuildOptions};
use sdk_probe::memory::MemoryProbe;

use crate::twin_artifacts::read;

/// Checks that both versions answer as `on_host` does, for each of the arguments.
fn compare<A: Encode + Copy + std::fmt::Debug, R: Encode>(
    signature: &str,
    arguments: impl IntoIterator<Item = A>,
    on_host: fn(A) -> R,
) {
    static BUILD: LazyLock<Build> = LazyLock::new(|| {
        let build = |package: &str| {
            let manifest = format!("{}/{package}/Cargo.toml", env!("CARGO_MANIFEST_DIR"));
            r55_compile::build(&BuildOptions::new(manifest)).unwrap()
        };
        build("probe");
        build("probe/fast")
    });
    let mut chain = Chain::with_artifacts(BUILD.artifact_dir());
    let probes = [("MemoryProbe", "small"), ("FastMemoryProbe", "fast")].map(|(name, sdk)| {
        assert_eq!(read(BUILD.artifact_dir(), name)["compiler"]["sdk"], sdk);
        (sdk, chain.deploy(name, ()).unwrap())
    });
    for argument in arguments {
        let data = [&keccak256(signature)[..4], &encode(&argument)].concat();
        let expected = encode(&on_host(argument));
        for (sdk, probe) in probes {
            let receipt = chain.tx().send_raw(probe, &data).unwrap();
            assert_eq!(receipt.output, expected, "{sdk}, {argument:?}: {receipt}");
        }
    }
}

#[test]
fn copying_moving_filling_and_comparing_agree_at_every_length() {
    compare(
        "sweep(uint16)",
        (0..=200).chain([255, 256, 257, 600]),
        MemoryProbe::sweep,
    );
}

#[test]
fn vectors_keep_their_contents_and_alignment_through_any_resizing() {
    compare("churn(uint64)", 0..40, MemoryProbe::churn);
}
