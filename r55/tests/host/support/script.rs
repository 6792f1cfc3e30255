//! One list of operations that compiles for either VM.
//!
//! Unless it ends in another way, a script returns its transcript: each result as a big-endian
//! word, and the bytes of each copy. So twins that behave alike return the same bytes.

use eth_riscv_vm::{CreationCode, Image, Version};
use r55::{
    Syscall,
    revm::primitives::{Address, B256, U256},
};

use super::word;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Vm {
    Evm,
    /// Under version 1 of the rules.
    Riscv,
    RiscvV2,
}

#[derive(Clone, Debug)]
pub(crate) enum Arg {
    Number(u64),
    Word(U256),
    Account(Address),
    Data(Vec<u8>),
    Topics(Vec<B256>),
    /// Copy this many bytes (second) from this offset (first) to the transcript.
    CopyOut(u64, usize),
    /// The transcript so far, as data.
    Transcript,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Yields {
    Nothing,
    Number,
    Word,
    Address,
    /// A success flag, then the new address.
    Created,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub(super) syscall: Syscall,
    pub(super) args: Vec<Arg>,
    pub(super) yields: Yields,
    /// Where its part of the transcript starts.
    pub(super) at: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Script {
    steps: Vec<Step>,
    pub(super) transcript_len: usize,
}

impl Script {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// A script that only returns these bytes.
    pub(crate) fn returning(data: &[u8]) -> Self {
        Self::new().effect(Syscall::Return, [Arg::Data(data.into())])
    }

    pub(crate) fn effect(self, syscall: Syscall, args: impl Into<Vec<Arg>>) -> Self {
        self.step(syscall, args.into(), Yields::Nothing)
    }

    pub(crate) fn number(self, syscall: Syscall, args: impl Into<Vec<Arg>>) -> Self {
        self.step(syscall, args.into(), Yields::Number)
    }

    pub(crate) fn word(self, syscall: Syscall, args: impl Into<Vec<Arg>>) -> Self {
        self.step(syscall, args.into(), Yields::Word)
    }

    pub(crate) fn address(self, syscall: Syscall) -> Self {
        self.step(syscall, Vec::new(), Yields::Address)
    }

    pub(crate) fn store(self, slot: u64, value: u64) -> Self {
        self.effect(
            Syscall::SStore,
            [Arg::Word(word(slot)), Arg::Word(word(value))],
        )
    }

    pub(crate) fn log(self, data: &[u8]) -> Self {
        self.effect(Syscall::Log0, [Arg::Data(data.into())])
    }

    /// Any of the four calls. `value` is dropped for those that have none.
    pub(crate) fn call_with(
        self,
        kind: Syscall,
        gas: u64,
        to: Address,
        value: U256,
        data: &[u8],
    ) -> Self {
        let mut args = vec![Arg::Number(gas), Arg::Account(to)];
        args.extend(matches!(kind, Syscall::Call | Syscall::CallCode).then_some(Arg::Word(value)));
        args.push(Arg::Data(data.into()));
        self.number(kind, args)
    }

    pub(crate) fn call(self, gas: u64, to: Address) -> Self {
        self.call_with(Syscall::Call, gas, to, U256::ZERO, &[])
    }

    /// Records the size of the return data, and its first `len` bytes.
    pub(crate) fn return_data(self, len: usize) -> Self {
        self.number(Syscall::ReturnDataSize, [])
            .effect(Syscall::ReturnDataCopy, [Arg::CopyOut(0, len)])
    }

    /// CREATE2 with a salt, and CREATE without.
    pub(crate) fn create(self, value: u64, code: &[u8], salt: Option<U256>) -> Self {
        let mut args = vec![Arg::Word(word(value)), Arg::Data(code.into())];
        args.extend(salt.map(Arg::Word));
        self.step(
            salt.map_or(Syscall::Create, |_| Syscall::Create2),
            args,
            Yields::Created,
        )
    }

    pub(crate) fn uses(&self, syscall: Syscall) -> bool {
        self.steps.iter().any(|step| step.syscall == syscall)
    }

    pub(crate) fn code(&self, vm: Vm) -> Vec<u8> {
        match vm {
            Vm::Evm => self.evm().code,
            Vm::Riscv => self.riscv().code,
            Vm::RiscvV2 => {
                let (code, version) = (self.riscv().code, Version::V2);
                let image = Image::parse(&code).unwrap();
                Image { version, ..image }.to_bytes().unwrap()
            }
        }
    }

    /// Creation code that runs this script as its constructor.
    pub(crate) fn constructor(&self, vm: Vm) -> Vec<u8> {
        let code = self.code(vm);
        match vm {
            Vm::Evm => code,
            Vm::Riscv | Vm::RiscvV2 => CreationCode {
                image: Image::parse(&code).unwrap(),
                ..Default::default()
            }
            .to_bytes()
            .unwrap(),
        }
    }

    /// The steps, of which the last ends the frame.
    pub(super) fn all_steps(&self) -> Vec<Step> {
        use Syscall::{Return, Revert, SelfDestruct, Stop};
        match self.steps.last().map(|step| step.syscall) {
            Some(Return | Revert | SelfDestruct | Stop) => self.steps.clone(),
            _ => self.clone().effect(Return, [Arg::Transcript]).steps,
        }
    }

    fn step(mut self, syscall: Syscall, args: Vec<Arg>, yields: Yields) -> Self {
        let at = self.transcript_len;
        self.transcript_len += match (yields, args.last()) {
            (Yields::Nothing, Some(Arg::CopyOut(_, len))) => *len,
            (Yields::Nothing, _) => 0,
            (Yields::Created, _) => 64,
            _ => 32,
        };
        self.steps.push(Step {
            syscall,
            args,
            yields,
            at,
        });
        self
    }
}

/// Appends `bytes` to a program's initial memory, and gives their offset.
pub(super) fn place(memory: &mut Vec<u8>, bytes: &[u8]) -> u64 {
    memory.extend(bytes);
    (memory.len() - bytes.len()) as u64
}
