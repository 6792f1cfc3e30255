//! The scripts that both VMs run. An opcode that is new in some fork has one to itself.

use r55::{
    Syscall as S,
    revm::primitives::{Address, B256, U256},
};

use crate::support::{Arg::*, *};

/// Writes, logs, and answers with how it was called.
pub(super) fn callee() -> Script {
    let script = Script::new()
        .address(S::Caller)
        .address(S::Address)
        .word(S::CallValue, []);
    script
        .effect(S::CallDataCopy, [CopyOut(0, 40)])
        .store(9, 9)
        .log(b"callee")
}

pub(super) fn all() -> Vec<Script> {
    [arithmetic(), environment(), state(), calls(), endings()].concat()
}

fn big() -> U256 {
    U256::from_be_slice(&pattern(32))
}

fn arithmetic() -> Vec<Script> {
    let values = [U256::ZERO, word(3), big(), U256::ONE << 255, U256::MAX];
    let pairs = || values.iter().flat_map(|&a| values.map(|b| (a, b)));
    let binary = [S::Mul, S::Div, S::SDiv, S::Mod, S::SMod, S::Exp].map(|syscall| {
        pairs().fold(Script::new(), |script, (a, b)| {
            script.word(syscall, [Word(a), Word(b)])
        })
    });
    let modular = [S::AddMod, S::MulMod].map(|syscall| {
        pairs().fold(Script::new(), |script, (a, modulus)| {
            script.word(syscall, [Word(a), Word(U256::MAX - big()), Word(modulus)])
        })
    });
    let hashes =
        [0, 1, 32, 137, 5000].map(|n| Script::new().word(S::Keccak256, [Data(pattern(n))]));
    [&binary[..], &modular, &hashes].concat()
}

fn environment() -> Vec<Script> {
    let mut scripts = Vec::new();
    scripts
        .extend([S::Address, S::Origin, S::Caller, S::Coinbase].map(|s| Script::new().address(s)));
    let block = [
        S::Timestamp,
        S::Number,
        S::PrevRandao,
        S::GasLimit,
        S::BaseFee,
        S::SlotNum,
    ];
    let others = [
        S::CallValue,
        S::GasPrice,
        S::ChainId,
        S::SelfBalance,
        S::BlobBaseFee,
    ];
    scripts.extend(
        block
            .into_iter()
            .chain(others)
            .map(|s| Script::new().word(s, [])),
    );
    scripts.push(Script::new().number(S::CallDataSize, []));
    for offset in [0, 17, 40, u64::MAX] {
        let script = Script::new().word(S::CallDataLoad, [Number(offset)]);
        scripts.push(script.effect(S::CallDataCopy, [CopyOut(offset, 33)]));
    }
    // Past its end, any code is zeros, whatever an earlier syscall left in the scratch memory.
    let script = Script::new().word(S::Keccak256, [Data(pattern(70))]);
    scripts.push(script.effect(S::CodeCopy, [CopyOut(1 << 40, 70)]));
    for number in [word(0), word(1), word(744), word(999), word(1000), big()] {
        scripts.extend([S::BlockHash, S::BlobHash].map(|s| Script::new().word(s, [Word(number)])));
    }
    scripts
}

fn state() -> Vec<Script> {
    let mut scripts = Vec::new();
    for account in [B, C].map(Account) {
        let once = || [account.clone()];
        scripts.extend([
            Script::new()
                .word(S::Balance, once())
                .word(S::Balance, once()),
            Script::new().word(S::ExtCodeHash, once()),
            Script::new().number(S::ExtCodeSize, once()),
            Script::new().effect(S::ExtCodeCopy, [account.clone(), CopyOut(3, 900)]),
        ]);
    }
    let load = |script: Script, syscall, key| script.word(syscall, [Word(key)]);
    let wide = || [Word(big()), Word(!big())];
    // Enough other gas is spent that no fork caps the refund.
    let spend = || (10..15).fold(Script::new(), |script, slot| script.store(slot, 1));
    scripts.extend([
        load(load(Script::new(), S::SLoad, word(1)), S::SLoad, word(1)),
        load(Script::new().effect(S::SStore, wide()), S::SLoad, big()),
        load(Script::new().effect(S::TStore, wide()), S::TLoad, big()),
        spend().store(1, 0),
        spend().store(1, 0).store(1, 4),
        spend().store(2, 7).store(2, 0),
        Script::new().log(&[]).log(&pattern(33)),
    ]);
    for (count, syscall) in (1..).zip([S::Log1, S::Log2, S::Log3, S::Log4]) {
        let topics = pattern(32 * count)
            .chunks(32)
            .map(B256::from_slice)
            .collect();
        scripts.push(Script::new().effect(syscall, [Data(pattern(45)), Topics(topics)]));
    }
    scripts
}

fn calls() -> Vec<Script> {
    let identity = Address::with_last_byte(4);
    let mut scripts = Vec::new();
    for kind in [S::Call, S::CallCode, S::DelegateCall, S::StaticCall] {
        for (to, value) in [(B, word(0)), (B, word(5)), (B, U256::MAX), (C, word(5))] {
            let script = Script::new().call_with(kind, 400_000, to, value, &pattern(37));
            scripts.extend([script.clone(), script.number(S::ReturnDataSize, [])]);
        }
        let script = Script::new().call_with(kind, 400_000, identity, word(0), &pattern(37));
        scripts.push(script.return_data(37));
    }
    scripts.push(Script::new().call(400_000, B).return_data(136));
    let deploys = Script::new()
        .store(3, 4)
        .effect(S::Return, [Data(pattern(9))]);
    for salt in [None, Some(big())] {
        for code in [deploys.code(Vm::Evm), Vec::new()] {
            scripts.push(Script::new().create(6, &code, salt));
        }
    }
    scripts
}

fn endings() -> Vec<Script> {
    let endings = [
        (S::Stop, vec![]),
        (S::Return, vec![Data(pattern(33))]),
        (S::Revert, vec![Data(pattern(33))]),
        (S::SelfDestruct, vec![Account(B)]),
        (S::SelfDestruct, vec![Account(C)]),
    ];
    let work = || Script::new().store(2, 3).store(3, 3).log(b"before");
    endings
        .map(|(syscall, args)| work().effect(syscall, args))
        .into()
}
