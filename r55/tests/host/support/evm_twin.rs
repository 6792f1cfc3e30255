//! Compiles a script to EVM code that runs on every fork.

use r55::{
    Syscall,
    revm::{
        bytecode::opcode::{CODECOPY, DUP1, ISZERO, MSTORE, PUSH4, PUSH32},
        primitives::U256,
    },
};

use super::{
    address_word,
    script::{Arg, Script, Yields, place},
    word,
};

/// The Yellow Paper's price of a push and of each other opcode that the glue uses.
const VERY_LOW: u64 = 3;

/// Three PUSH4s and a CODECOPY.
const PROLOGUE_LEN: usize = 16;

#[derive(Default)]
pub(crate) struct EvmTwin {
    pub(crate) code: Vec<u8>,
    /// The gas of everything but the script's own opcodes.
    pub(crate) glue_gas: u64,
}

impl EvmTwin {
    fn glue(&mut self, opcode: u8, immediate: &[u8]) {
        self.code.push(opcode);
        self.code.extend(immediate);
        self.glue_gas += VERY_LOW;
    }

    fn push(&mut self, value: U256) {
        self.glue(PUSH32, &value.to_be_bytes::<32>());
    }

    fn record(&mut self, at: usize) {
        self.push(U256::from(at));
        self.glue(MSTORE, &[]);
    }
}

impl Script {
    pub(crate) fn evm(&self) -> EvmTwin {
        use Syscall::{Call, CallCode, DelegateCall, StaticCall};
        let mut memory = vec![0; self.transcript_len];
        let mut body = EvmTwin::default();
        for step in self.all_steps() {
            let at = U256::from(step.at);
            let operands = step.args.iter().flat_map(|arg| match arg {
                Arg::Number(number) => vec![word(*number)],
                Arg::Word(value) => vec![*value],
                Arg::Account(address) => vec![address_word(*address)],
                Arg::Data(data) => vec![word(place(&mut memory, data)), U256::from(data.len())],
                Arg::Topics(topics) => topics.iter().map(|&topic| topic.into()).collect(),
                Arg::CopyOut(offset, len) => vec![at, word(*offset), U256::from(*len)],
                Arg::Transcript => vec![U256::ZERO, at],
            });
            let mut operands: Vec<_> = operands.collect();
            if matches!(step.syscall, Call | CallCode | DelegateCall | StaticCall) {
                operands.extend([U256::ZERO; 2]);
            }
            operands
                .into_iter()
                .rev()
                .for_each(|operand| body.push(operand));
            body.code.push(step.syscall as u8);
            match step.yields {
                Yields::Nothing => {}
                Yields::Created => {
                    body.glue(DUP1, &[]);
                    body.record(step.at + 32);
                    body.glue(ISZERO, &[]);
                    body.glue(ISZERO, &[]);
                    body.record(step.at);
                }
                _ => body.record(step.at),
            }
        }

        // All memory is paid for at the start, so no opcode of the script expands it.
        let mut twin = EvmTwin::default();
        for operand in [memory.len(), PROLOGUE_LEN + body.code.len(), 0] {
            twin.glue(PUSH4, &(operand as u32).to_be_bytes());
        }
        twin.glue(CODECOPY, &[]);
        let words = memory.len().div_ceil(32) as u64;
        twin.glue_gas += body.glue_gas + 6 * words + words * words / 512;
        twin.code.extend([body.code, memory].concat());
        twin
    }
}
