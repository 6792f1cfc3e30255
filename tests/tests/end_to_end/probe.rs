//! What exists only on the machine: the memory routines, the allocator, panics and syscalls.

use std::sync::LazyLock;

use alloy_sol_types::{Panic, Revert, SolError, SolValue};
use eth_riscv_runtime::abi::{Encode, encode};
use eth_riscv_runtime::prelude::*;
use r55::testing::{Chain, Receipt, Status};
use r55_compile::{Build, BuildOptions};
use sdk_probe::Probe;

struct Deployed {
    chain: Chain,
    address: Address,
}

impl Deployed {
    fn new() -> Self {
        static BUILD: LazyLock<Build> = LazyLock::new(|| {
            let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/probe/Cargo.toml");
            r55_compile::build(&BuildOptions::new(manifest)).unwrap()
        });
        let mut chain = Chain::with_artifacts(BUILD.artifact_dir());
        let address = chain
            .deploy("Probe", (String::from("first"), -1i8))
            .unwrap();
        Self { chain, address }
    }

    fn send(&mut self, signature: &str, arguments: impl Encode) -> Receipt {
        let data = [&keccak256(signature)[..4], &encode(&arguments)].concat();
        self.chain.tx().send_raw(self.address, data).unwrap()
    }

    fn slot(&self, slot: U256) -> U256 {
        self.chain.storage(self.address, slot)
    }
}

#[test]
fn memory_routines_agree_with_the_hosts() {
    let mut probe = Deployed::new();
    let edges = [0u8, 1, 7, 8, 9, 21];
    // Its period makes some ranges equal, and its last bytes make them differ late.
    let data: Bytes = (0..64u8)
        .map(|index| (index % 7 * 40) ^ (index / 50))
        .collect();
    for data in [data.clone(), data.iter().map(|byte| !byte).collect()] {
        for (from, to) in edges
            .into_iter()
            .flat_map(|from| edges.map(|to| (from, to)))
        {
            for len in [0, 1, 7, 8, 9, 16, 43] {
                let receipt =
                    probe.send("shuffle(bytes,uint8,uint8,uint8)", (&data, from, to, len));
                let expected = encode(&Probe::shuffle(data.clone(), from, to, len));
                assert_eq!(receipt.output, expected, "{from}, {to}, {len}");
            }
        }
    }
}

#[test]
fn arithmetic_by_syscall_agrees_with_ruint() {
    let mut probe = Deployed::new();
    for (a, b) in [
        (7, 2),
        (-7, 2),
        (i128::MAX, -12_345),
        (i128::MIN, i128::MIN + 1),
    ] {
        let (a, b) = (I256::unchecked_from(a), I256::unchecked_from(b));
        let receipt = probe.send("calculate(int256,int256)", (a, b));
        assert_eq!(receipt.output, encode(&Probe::calculate(a, b)));
    }
}

#[test]
fn nested_arguments_and_results_use_the_heap() {
    let row = |len: u32| (len, vec!["x".repeat(len as usize * 9); len as usize]);
    let rows: Vec<_> = (0..12).map(row).collect();
    let receipt = Deployed::new().send("reverse((uint32,string[])[])", &rows);
    assert_eq!(receipt.output, Probe::reverse(rows).abi_encode());
}

#[test]
fn panics_revert_as_soliditys_do() {
    let mut probe = Deployed::new();
    let codes = [0x11, 0x12, 0x32, 0x41].map(|code| Panic::from(code).abi_encode());
    let message = Revert::from("failed at 18446744073709551615").abi_encode();
    for (how, expected) in (0u8..).zip(codes.into_iter().chain([message])) {
        let receipt = probe.send("fail(uint8,uint64)", (how, u64::MAX));
        assert_eq!(
            (receipt.status, receipt.output),
            (Status::Revert, expected.into())
        );
    }
}

#[test]
fn stored_strings_have_soliditys_slots_and_clear_those_they_free() {
    let mut probe = Deployed::new();
    let data_slot = U256::from_be_bytes(keccak256([0; 32]).0);
    let mut old = String::from("first");
    for len in [31, 32, 100, 33, 64, 0, 65, 1] {
        let text: String = ('a'..='z').cycle().take(len).collect();
        assert_eq!(
            probe.send("replaceText(string)", &text).output,
            old.abi_encode()
        );

        let mut expected = [0; 5 * 32];
        expected[if len < 32 { 0 } else { 32 }..][..len].copy_from_slice(text.as_bytes());
        expected[31] = (2 * len + usize::from(len >= 32)) as u8;
        let slots = [U256::ZERO]
            .into_iter()
            .chain((0..4).map(|at| data_slot + U256::from(at)));
        let stored: Vec<_> = slots
            .flat_map(|slot| probe.slot(slot).to_be_bytes::<32>())
            .collect();
        assert_eq!(stored, expected, "{len}");
        old = text;
    }
}

#[test]
fn packed_values_and_keys_have_soliditys_slots() {
    let mut probe = Deployed::new();
    assert_eq!(probe.slot(U256::ONE), U256::from(0x07FF));
    probe.send("file(string,int16,uint256)", ("key", -2i16, U256::MAX));
    let inner = keccak256(("key", U256::from(2)).abi_encode_packed());
    assert_eq!(
        probe.slot(keccak256((-2i16, inner).abi_encode()).into()),
        U256::MAX
    );
}

#[test]
fn another_account_can_be_inspected() {
    let (mut probe, account) = (Deployed::new(), Address::repeat_byte(7));
    let code = Bytes::from([0x60, 1, 0]);
    probe.chain.set_code(account, &code);
    probe.chain.set_balance(account, U256::ONE << 70);
    let calldata = [&keccak256("inspect(address)")[..4], &account.abi_encode()].concat();
    let expected = (
        &code,
        keccak256(&code),
        U256::ONE << 70usize,
        Bytes::from(calldata),
    );
    assert_eq!(
        probe.send("inspect(address)", account).output,
        expected.abi_encode_params()
    );
}

#[test]
fn only_empty_calldata_reaches_receive() {
    let mut probe = Deployed::new();
    let mut send = |wei: u8, data: &[u8]| {
        let receipt = probe
            .chain
            .tx()
            .value(U256::from(wei))
            .send_raw(probe.address, data)
            .unwrap();
        (receipt.status, receipt.output.to_vec())
    };
    assert_eq!(send(1, &[]), (Status::Success, vec![]));
    assert_eq!(send(1, &[1]), (Status::Revert, vec![]));
    for data in [&[1][..], &[1, 2, 3, 4]] {
        assert_eq!(
            send(0, data),
            (Status::Revert, Revert::from("0").abi_encode())
        );
    }
    let relayed = probe.send("relay(uint256)", U256::from(55));
    assert_eq!(relayed.output, Revert::from("55").abi_encode());
}
