//! Contracts whose code and data lie in other accounts too, and immutables.

use eth_riscv_syscalls::memory_map::CODE_START;
use eth_riscv_vm::{CreationCode, PART_SIZE};
use r55::revm::primitives::{U256, keccak256};
use r55::{FaultReason, ImageError, Syscall as S, Trap};

use super::*;

/// Touching a cold account, by EIP-2929.
const COLD_PART_GAS: u64 = 2_600;

struct Large {
    image: Vec<u8>,
    parts: Vec<(Address, Vec<u8>)>,
}

impl Large {
    /// It keeps one page of code, and one of data.
    fn new(whole: Image) -> Self {
        let (mut image, parts) = whole.split(CODE_PAGE, 1024);
        let parts = Vec::from_iter((0x40..).map(Address::repeat_byte).zip(parts));
        let entries = parts
            .iter()
            .map(|(at, code)| [&at[..], &keccak256(code)[..]].concat());
        let table = entries.collect::<Vec<_>>().concat();
        image.parts.table = &table;
        let image = image.to_bytes().unwrap();
        Self { image, parts }
    }

    fn chain_with_parts(&self) -> Chain {
        let mut chain = new_chain();
        for (address, code) in &self.parts {
            chain.set_code(*address, code);
        }
        chain
    }

    /// With the contract at [`B`].
    fn chain(&self) -> Chain {
        let mut chain = self.chain_with_parts();
        chain.set_code(B, &self.image);
        chain
    }

    fn creation(&self, constructor: &[u8]) -> Vec<u8> {
        let image = Image::parse(&self.image).unwrap();
        let creation = CreationCode {
            image,
            constructor_entry: image.code_len() as u32,
            constructor_code: &[constructor, &ecall(S::Deploy, &[])].concat(),
        };
        creation.to_bytes().unwrap()
    }
}

const STUB_LEN: usize = 64;

/// Jumps to the offset in its calldata. Each 64 bytes after its first page return their own address.
fn jumper(len: usize) -> Vec<u8> {
    let mut code = ecall(S::CallDataLoad, &[0, PAGE - 32]);
    code.extend(riscv!(; ld t1, [a1] ; li t2, CODE_START as i64 ; add t1, t1, t2 ; jr t1));
    let mut stub = riscv!(; auipc t1, 0 ; addi a0, sp, -8 ; sd t1, [a0] ; li.12 a1, 8);
    stub.extend(riscv!(; li.12 t0, S::Return as i32 ; ecall));
    stub.resize(STUB_LEN, 0);
    code.resize(CODE_PAGE, 0);
    [code, stub.repeat((len - CODE_PAGE) / STUB_LEN)].concat()
}

fn send(chain: &mut Chain, to: Address, number: usize) -> r55::testing::Receipt {
    chain
        .tx()
        .send_raw(to, U256::from(number).to_be_bytes::<32>())
        .unwrap()
}

#[test]
fn a_contract_of_512_kib_is_deployed_and_runs_in_every_part() {
    let large = Large::new(image_of(&jumper((512 << 10) - STUB_LEN)));
    let mut chain = new_chain();
    // Each part is an ordinary EVM contract, wherever it lands.
    for (address, code) in &large.parts {
        let copy = chain
            .deploy_code(Script::returning(code).constructor(Vm::Evm), ())
            .unwrap();
        chain.set_code(*address, chain.code(copy));
    }
    let contract = chain.deploy_code(large.creation(&[]), ()).unwrap();
    assert_eq!(chain.code(contract), large.image);
    for offset in (CODE_PAGE..512 << 10).step_by(PART_SIZE / 2) {
        let address = CODE_START + offset as u64;
        assert_eq!(
            send(&mut chain, contract, offset).output[..],
            address.to_le_bytes()
        );
    }
}

#[test]
fn more_code_than_that_is_refused() {
    let refused = image_of(&vec![0; (512 << 10) + 2]).to_bytes();
    assert_eq!(refused, Err(ImageError::CodeTooLarge((512 << 10) + 2)));
}

#[test]
fn a_call_pays_only_for_the_parts_that_it_reaches() {
    let code = jumper(60 << 10);
    let mut chain = Large::new(image_of(&code)).chain();
    chain.set_code(C, deployed(&code));
    // The whole image pays for its size instead.
    let size_gas = RULES.load_gas(chain.code(C).len()) + RULES.lookup_fuel(code.len()) / 16;
    let own_gas = RULES.lookup_fuel(CODE_PAGE + 2) / 16;
    for offset in [CODE_PAGE, 59 << 10] {
        let [in_parts, whole] = [B, C].map(|to| send(&mut chain, to, offset).gas_used);
        assert_eq!(in_parts - own_gas - COLD_PART_GAS, whole - size_gas);
    }
}

#[test]
fn an_instruction_may_lie_across_two_parts() {
    let additions = riscv!(; addi s1, s1, 1).repeat(13_000);
    let end = [riscv!(; sd s1, [sp, -8]), ecall(S::Return, &[PAGE - 8, 8])].concat();
    const C_NOP: [u8; 2] = [1, 0];
    let large = Large::new(image_of(&[&C_NOP, &additions[..], &end].concat()));
    assert_eq!(large.parts.len(), 3);
    let mut chain = large.chain();
    // The second call has the parts in the cache, and on the optimising JIT in native code.
    for _ in 0..2 {
        assert_eq!(send(&mut chain, B, 0).output[..], 13_000u64.to_le_bytes());
    }
}

#[test]
fn a_missing_or_wrong_part_is_refused_at_deployment_whichever_vm_returns_the_image() {
    let large = Large::new(image_of(&jumper(60 << 10)));
    let (address, code) = &large.parts[1];
    let mut changed = code.clone();
    changed[100] ^= 1;
    let faults = [
        (Vec::new(), ImageError::MissingPart(1)),
        (changed, ImageError::WrongPart(1)),
    ];
    for (code, error) in faults {
        let mut chain = large.chain_with_parts();
        chain.set_code(*address, code);
        let returning = VMS.map(|vm| Script::returning(&large.image).constructor(vm));
        for creation in returning.into_iter().chain([large.creation(&[])]) {
            let receipt = chain.tx().deploy_code(creation, ()).unwrap();
            assert_eq!(fault(&receipt), FaultReason::InvalidImage(error));
        }
    }
}

#[test]
fn a_part_with_the_right_hash_is_refused_if_it_could_run_or_has_the_wrong_length() {
    let mut large = Large::new(image_of(&jumper(1024)));
    let (address, good) = large.parts[0].clone();
    const SELFDESTRUCT: u8 = 0xFF;
    for code in [
        [&[SELFDESTRUCT], &good[1..]].concat(),
        good[..good.len() - 2].to_vec(),
    ] {
        let hash_at = large.image.len() - 32;
        large.image[hash_at..].copy_from_slice(&keccak256(&code)[..]);
        let mut chain = chain_with([(address, code)]);
        let receipt = chain.tx().deploy_code(large.creation(&[]), ()).unwrap();
        assert_eq!(fault(&receipt), ImageError::WrongPart(0).into());
    }
}

#[test]
fn a_part_that_will_be_gone_when_the_transaction_ends_is_refused() {
    let mut large = Large::new(image_of(&jumper(1024)));
    let (address_at, part) = (large.image.len() - 52, A.create(1));
    large.image[address_at..][..20].copy_from_slice(part.as_slice());
    for (callee, is_deployed) in [(S::Stop, true), (S::SelfDestruct, false)] {
        let arguments = Vec::from_iter((!is_deployed).then_some(Arg::Account(C)));
        let constructor = Script::new()
            .call_with(S::DelegateCall, ALL_GAS, B, U256::ZERO, &[])
            .effect(S::Return, [Arg::Data(large.parts[0].1.clone())]);
        // The first creation only moves the factory's nonce on.
        let factory = Script::new()
            .create(0, &[], None)
            .create(0, &constructor.constructor(Vm::Evm), None)
            .create(0, &large.creation(&[]), None);
        let callee = Script::new().effect(callee, arguments).code(Vm::Evm);
        let receipt = call(&mut chain_with([(A, factory.code(Vm::Evm)), (B, callee)]));
        assert_eq!(
            words(&receipt)[3..5],
            [address_word(part), U256::from(is_deployed)]
        );
    }
}

/// Only a chain's own edit of its state can bring this about.
#[test]
fn a_part_that_has_gone_halts_the_call_though_the_cache_has_it() {
    let large = Large::new(image_of(&jumper(1024)));
    let mut chain = large.chain();
    assert!(send(&mut chain, B, CODE_PAGE).is_success());
    chain.set_code(large.parts[0].0, []);
    assert_eq!(
        fault(&send(&mut chain, B, CODE_PAGE)),
        ImageError::MissingPart(0).into()
    );
}

#[test]
fn a_proxy_reaches_the_parts_of_its_implementation() {
    let mut chain = Large::new(image_of(&jumper(1024))).chain();
    let offset = word(CODE_PAGE as u64).to_be_bytes::<32>();
    let proxy = Script::new().call_with(S::DelegateCall, ALL_GAS, B, U256::ZERO, &offset);
    chain.set_code(A, proxy.return_data(8).code(Vm::Evm));
    assert_eq!(
        call(&mut chain).output[64..],
        (CODE_START + CODE_PAGE as u64).to_le_bytes()
    );
}

/// 60 KiB of data and then 100 zeros. `reader` finds in `t1` the address at the offset in calldata.
fn table(reader: &[u8]) -> Large {
    let mut code = ecall(S::CallDataLoad, &[0, PAGE - 32]);
    code.extend(riscv!(; ld t1, [a1] ; li t2, PAGE as i64 ; add t1, t1, t2));
    code.extend([reader, &ecall(S::Return, &[])].concat());
    Large::new(Image {
        data: &pattern(60 << 10),
        zeroed_len: 100,
        ..image_of(&code)
    })
}

#[test]
fn data_is_loaded_as_far_as_a_load_or_a_syscall_reaches() {
    let by_load = riscv!(; ld t1, [t1] ; addi a0, sp, -8 ; sd t1, [a0] ; li a1, 8);
    let by_syscall = riscv!(; mv a0, t1 ; li a1, 8);
    let memory = [pattern(60 << 10), vec![0; 1024]].concat();
    for reader in [by_load, by_syscall] {
        let mut chain = table(&reader).chain();
        let first_gas = send(&mut chain, B, 1).gas_used;
        for (offset, parts) in [
            (1016, 0),
            (1017, 1),
            (30_000, 2),
            (60 << 10, 3),
            ((61 << 10) - 8, 3),
        ] {
            let receipt = send(&mut chain, B, offset);
            assert_eq!(receipt.output[..], memory[offset..][..8], "{offset}");
            // A part's memory costs less than its account.
            assert_eq!(
                (receipt.gas_used - first_gas) / COLD_PART_GAS,
                parts,
                "{offset}"
            );
        }
        let address = PAGE + (61 << 10) - 7;
        let past_end = send(&mut chain, B, (61 << 10) - 7);
        assert_eq!(fault(&past_end), Trap::BadAccess { address }.into());
    }
}

#[test]
fn the_heap_starts_after_all_the_data() {
    let grow = [
        ecall(S::GrowMemory, &[1]),
        riscv!(; sd a0, [sp, -8] ; addi a0, sp, -8 ; li a1, 8),
    ];
    let receipt = send(&mut table(&grow.concat()).chain(), B, 0);
    assert_eq!(receipt.output[..], (PAGE + (61 << 10)).to_le_bytes());
}

#[test]
fn a_constructor_sets_the_immutables_and_no_other_data() {
    let code = ecall(S::Return, &[PAGE, 16]);
    let image = Image {
        data: b"........constant",
        immutables_len: 8,
        attachments: b"child",
        ..image_of(&code)
    };
    let overwrite = riscv!(; li t1, PAGE as i64 ; li t2, -1 ; sd t2, [t1] ; sd t2, [t1, 8]);
    let mut chain = new_chain();
    let contract = chain
        .deploy_code(deploying(&image.to_bytes().unwrap(), &overwrite), ())
        .unwrap();
    let expected = [[0xFF; 8], *b"constant"].concat();
    assert_eq!(send(&mut chain, contract, 0).output, expected);
    let set = Image {
        data: &expected,
        ..image
    };
    assert_eq!(chain.code(contract), set.to_bytes().unwrap());
}
