//! Creating contracts, and the limits on their code.

use eth_riscv_vm::Image;
use r55::{
    FaultReason, ImageError, Syscall as S,
    revm::{
        context::result::{EVMError, HaltReason, InvalidTransaction},
        primitives::{Address, U256, hardfork::SpecId},
    },
    testing::{Chain, Error, Receipt, Status},
};

use crate::support::{Arg::*, *};

const SALTS: [Option<U256>; 2] = [None, Some(U256::MAX)];

fn created_by_a(code: &[u8], salt: Option<U256>) -> Address {
    salt.map_or(A.create(0), |salt| {
        A.create2_from_code(salt.to_be_bytes::<32>(), code)
    })
}

/// A valid image of exactly `len` bytes.
fn image_of_len(len: usize) -> Vec<u8> {
    let image = Image {
        code: &ecall(S::Stop, &[]),
        ..Image::default()
    };
    Image {
        attachments: &vec![0; len - image.encoded_len()],
        ..image
    }
    .to_bytes()
    .unwrap()
}

fn deploy(chain: &mut Chain, constructor: Vm, code: &[u8]) -> Receipt {
    chain
        .tx()
        .deploy_code(Script::returning(code).constructor(constructor), ())
        .unwrap()
}

#[test]
fn either_vm_creates_either_kind_by_transaction_create_and_create2() {
    for (constructor, kind) in DIRECTIONS {
        let deployed = Script::new().word(S::SLoad, [Word(word(0))]).code(kind);
        let creation = Script::new()
            .store(0, 42)
            .effect(S::Return, [Data(deployed.clone())]);
        let creation = creation.constructor(constructor);
        let check = |chain: &mut Chain, address| {
            assert_eq!(chain.code(address), deployed);
            assert_eq!(chain.balance(address), word(3));
            assert_eq!(
                words(&chain.tx().send_raw(address, []).unwrap()),
                [word(42)]
            );
        };

        let mut chain = new_chain();
        let receipt = chain
            .tx()
            .value(word(3))
            .deploy_code(&creation, ())
            .unwrap();
        assert_eq!(receipt.created, Some(Chain::SENDER.create(0)));
        check(&mut chain, Chain::SENDER.create(0));

        for (factory, salt) in VMS.into_iter().flat_map(|vm| SALTS.map(|salt| (vm, salt))) {
            let script = Script::new().create(3, &creation, salt).return_data(0);
            let mut chain = chain_with([(A, script.code(factory))]);
            chain.set_balance(A, word(3));
            let address = created_by_a(&creation, salt);
            assert_eq!(
                words(&call(&mut chain)),
                [word(1), address_word(address), word(0)]
            );
            check(&mut chain, address);
        }
    }
}

#[test]
fn a_constructor_reads_its_arguments_and_deploys_the_image_alone() {
    let deployed = stopping(&[]);
    let constructor = [
        riscv!(; mv a1, a0 ; li a2, 32),
        ecall(S::CodeCopy, &[PAGE]),
        ecall(S::Log0, &[PAGE, 32]),
    ];
    let mut chain = new_chain();
    let receipt = chain
        .tx()
        .deploy_code(deploying(&deployed, &constructor.concat()), (B,))
        .unwrap();
    assert_eq!(receipt.logs[0].data.data[..], B.into_word()[..]);
    assert_eq!(chain.code(receipt.address().unwrap()), deployed);
}

#[test]
fn deployed_code_cannot_deploy() {
    assert_eq!(
        fault(&run(image(&ecall(S::Deploy, &[])))),
        FaultReason::DeployOutsideConstructor
    );
}

#[test]
fn a_failed_creation_forgets_the_address_of_an_earlier_one() {
    for (factory, constructor) in DIRECTIONS {
        let fails = Script::new()
            .effect(S::Revert, [Data(vec![7; 32])])
            .constructor(constructor);
        let script = Script::new()
            .create(0, &[], None)
            .create(0, &fails, None)
            .return_data(32);
        let first = [word(1), address_word(A.create(0))];
        let second = [word(0), word(0), word(32), U256::from_be_bytes([7; 32])];
        assert_eq!(
            words(&run(script.code(factory))),
            [&first[..], &second].concat()
        );
    }
}

#[test]
fn the_created_address_belongs_to_one_frame_and_outlasts_its_calls() {
    let read = || Script::new().address(S::ReturnCreateAddress);
    let script = read().create(0, &[], None).call(ALL_GAS, B).return_data(32);
    let code = script.address(S::ReturnCreateAddress).code(Vm::Riscv);
    let mut chain = chain_with([(A, code), (B, read().create(0, &[], None).code(Vm::Riscv))]);
    for nonce in 0..2 {
        let seen = words(&call(&mut chain));
        let (at_start, in_child, after_child) = (seen[0], seen[5], seen[6]);
        assert_eq!([at_start, in_child], [U256::ZERO; 2]);
        assert_eq!(after_child, address_word(A.create(nonce)));
    }
}

#[test]
fn only_a_valid_image_may_start_with_0xef() {
    let valid = stopping(&[]);
    let mut future = valid.clone();
    future[4] = 3;
    let refused = [
        (vec![0xEF], None),
        (vec![0xEF, 0x52, 0x35, 0x36, 1], None),
        (future, Some(ImageError::UnknownVersion(3))),
        (valid[..valid.len() - 1].into(), Some(ImageError::Truncated)),
        (
            [&valid[..], &[0]].concat(),
            Some(ImageError::TrailingBytes(1)),
        ),
    ];
    for constructor in VMS {
        let mut chain = new_chain();
        for (code, error) in &refused {
            // The exception for a valid image must not outlast it.
            assert!(deploy(&mut chain, constructor, &valid).is_success());
            let receipt = deploy(&mut chain, constructor, code);
            assert_eq!(
                receipt.status,
                Status::Halt(HaltReason::CreateContractStartingWithEF)
            );
            let reason = receipt.faults.first().map(|fault| fault.reason.clone());
            assert_eq!(reason, error.map(FaultReason::InvalidImage));
        }
    }
}

#[test]
fn truncated_creation_code_halts() {
    let creation = deploying(&stopping(&[]), &[]);
    let mut chain = new_chain();
    for len in 4..creation.len() {
        let receipt = chain.tx().deploy_code(&creation[..len], ()).unwrap();
        assert_eq!(
            fault(&receipt),
            FaultReason::InvalidImage(ImageError::Truncated)
        );
    }
}

#[test]
fn r55_code_may_be_64_kib_and_evm_code_24() {
    let too_large = Status::Halt(HaltReason::CreateContractSizeLimit);
    let mut chain = new_chain();
    let receipt = chain
        .tx()
        .deploy_code(deploying(&image_of_len(65_536), &[]), ())
        .unwrap();
    assert_eq!(chain.code(receipt.address().unwrap()).len(), 65_536);
    assert_eq!(
        deploy(&mut chain, Vm::Riscv, &image_of_len(65_537)).status,
        too_large
    );
    for constructor in VMS {
        assert!(deploy(&mut chain, constructor, &image_of_len(40_000)).is_success());
        assert!(deploy(&mut chain, constructor, &[0; 24_576]).is_success());
        assert_eq!(
            deploy(&mut chain, constructor, &[0; 24_577]).status,
            too_large
        );
    }
}

/// Checks that `creation` may be padded to `limit` bytes and no further, however it is sent.
fn assert_creation_limit(new_chain: impl Fn() -> Chain, mut creation: Vec<u8>, limit: usize) {
    for len in [limit, limit + 1] {
        creation.resize(len, 0);
        match new_chain().deploy_code(&creation, ()) {
            Err(Error::Refused(EVMError::Transaction(error))) if len > limit => {
                assert_eq!(error, InvalidTransaction::CreateInitCodeSizeLimit);
            }
            result => assert!(result.is_ok() && len == limit, "{len}: {result:?}"),
        }
        for (factory, salt) in VMS.into_iter().flat_map(|vm| SALTS.map(|salt| (vm, salt))) {
            let mut chain = new_chain();
            chain.set_code(A, Script::new().create(0, &creation, salt).code(factory));
            let receipt = call(&mut chain);
            if len > limit {
                assert_eq!(
                    receipt.status,
                    Status::Halt(HaltReason::CreateInitCodeSizeLimit)
                );
            } else {
                assert_eq!(words(&receipt)[0], word(1));
            }
        }
    }
}

#[test]
fn r55_creation_data_may_be_128_kib_and_evm_creation_data_48() {
    let r55 = deploying(&stopping(&[]), &[]);
    assert_creation_limit(Chain::new, r55.clone(), 131_072);
    assert_creation_limit(
        || new_chain().with_spec(SpecId::LONDON),
        r55.clone(),
        131_072,
    );
    let after_r55_creation = || {
        let mut chain = new_chain();
        chain.deploy_code(&r55, ()).unwrap();
        chain
    };
    assert_creation_limit(after_r55_creation, Vec::new(), 49_152);
}

#[test]
fn the_size_limits_can_be_set_for_r55_code_alone() {
    let mut config = new_config();
    (config.max_code_size, config.max_creation_size) = (100, 1000);
    let chain_on = || new_chain().with_config(config.clone());
    assert_creation_limit(chain_on, deploying(&stopping(&[]), &[]), 1000);
    assert!(deploy(&mut chain_on(), Vm::Evm, &image_of_len(100)).is_success());
    assert!(!deploy(&mut chain_on(), Vm::Evm, &image_of_len(101)).is_success());
    assert!(deploy(&mut chain_on(), Vm::Evm, &[0; 2000]).is_success());
}

/// On Amsterdam, revm's instruction returns early if the creator cannot pay the value.
#[test]
fn too_much_creation_data_halts_a_creator_that_lacks_the_value_too() {
    let mut small_limit = new_config();
    small_limit.max_creation_size = 1000;
    for config in [new_config(), small_limit] {
        for (vm, salt) in VMS.into_iter().flat_map(|vm| SALTS.map(|salt| (vm, salt))) {
            let create = |len| {
                let mut creation = deploying(&stopping(&[]), &[]);
                creation.resize(len, 0);
                let chain = new_chain().with_config(config.clone());
                let mut chain = chain.with_spec(SpecId::AMSTERDAM);
                chain.set_code(A, Script::new().create(1, &creation, salt).code(vm));
                call(&mut chain)
            };
            assert_eq!(words(&create(config.max_creation_size))[0], word(0));
            let halt = Status::Halt(HaltReason::CreateInitCodeSizeLimit);
            assert_eq!(create(config.max_creation_size + 1).status, halt);
        }
    }
}

#[test]
fn a_caller_goes_on_after_its_callee_sent_too_much_creation_data() {
    let mut creation = deploying(&stopping(&[]), &[]);
    creation.resize(131_073, 0);
    let callee = Script::new().create(0, &creation, None).code(Vm::Riscv);
    let caller = Script::new()
        .call(200_000, B)
        .call(200_000, C)
        .code(Vm::Riscv);
    let receipt = call(&mut chain_with([
        (A, caller),
        (B, callee),
        (C, stopping(&[])),
    ]));
    assert_eq!(words(&receipt), [word(0), word(1)]);
}
