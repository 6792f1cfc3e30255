//! How each syscall's registers become the operands of its EVM instruction.

use eth_riscv_syscalls::Syscall;

/// An argument, in the order of both the registers and the instruction's operands.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    /// One register, as it is.
    Number,
    /// A pointer to a little-endian word.
    Word,
    /// A pointer to 20 bytes.
    Address,
    /// A pointer and a length, of bytes for the instruction to read.
    Data,
    /// A pointer, an offset in the source and a length, of bytes for the instruction to write.
    Destination,
    /// A pointer to this many big-endian words.
    Topics(u8),
    /// No register: a call's output window, left empty since return data serves for it.
    EmptyWindow,
}

impl Argument {
    /// How many registers it takes.
    #[inline(always)]
    pub(super) fn registers(self) -> usize {
        match self {
            Self::EmptyWindow => 0,
            Self::Number | Self::Word | Self::Address | Self::Topics(_) => 1,
            Self::Data => 2,
            Self::Destination => 3,
        }
    }
}

/// Where the instruction's result goes.
#[derive(Clone, Copy)]
pub(super) enum Output {
    /// It has none.
    Nothing,
    /// To `a0`.
    Number,
    /// Through the pointer after the arguments, as a little-endian word.
    Word,
    /// Through the pointer after the arguments, as 20 bytes.
    Address,
    /// To `ReturnCreateAddress`, with a success flag in `a0`.
    Created,
}

/// The signature of a syscall that mirrors an opcode. This is also the list of instructions that
/// may run: the rest could follow revm's instruction pointer, which a RISC-V frame never moves.
#[inline(always)]
pub(super) fn signature(syscall: Syscall) -> Option<(&'static [Argument], Output)> {
    use Argument::{Address, Data, Destination, EmptyWindow, Number, Topics, Word};
    use Syscall as S;

    Some(match syscall {
        S::Stop => (&[], Output::Nothing),
        S::Mul | S::Div | S::SDiv | S::Mod | S::SMod | S::Exp => (&[Word, Word], Output::Word),
        S::AddMod | S::MulMod => (&[Word, Word, Word], Output::Word),
        S::Keccak256 => (&[Data], Output::Word),
        S::Address | S::Origin | S::Caller | S::Coinbase => (&[], Output::Address),
        S::Balance | S::ExtCodeHash => (&[Address], Output::Word),
        S::CallValue
        | S::GasPrice
        | S::Timestamp
        | S::Number
        | S::PrevRandao
        | S::GasLimit
        | S::ChainId
        | S::SelfBalance
        | S::BaseFee
        | S::BlobBaseFee
        | S::SlotNum => (&[], Output::Word),
        S::CallDataLoad => (&[Number], Output::Word),
        S::CallDataSize | S::CodeSize | S::ReturnDataSize | S::Gas => (&[], Output::Number),
        S::CallDataCopy | S::CodeCopy | S::ReturnDataCopy => (&[Destination], Output::Nothing),
        S::ExtCodeSize => (&[Address], Output::Number),
        S::ExtCodeCopy => (&[Address, Destination], Output::Nothing),
        S::BlockHash | S::BlobHash | S::SLoad | S::TLoad => (&[Word], Output::Word),
        S::SStore | S::TStore => (&[Word, Word], Output::Nothing),
        S::Log0 | S::Return | S::Revert => (&[Data], Output::Nothing),
        S::Log1 => (&[Data, Topics(1)], Output::Nothing),
        S::Log2 => (&[Data, Topics(2)], Output::Nothing),
        S::Log3 => (&[Data, Topics(3)], Output::Nothing),
        S::Log4 => (&[Data, Topics(4)], Output::Nothing),
        S::Create => (&[Word, Data], Output::Created),
        S::Create2 => (&[Word, Data, Word], Output::Created),
        S::Call | S::CallCode => (&[Number, Address, Word, Data, EmptyWindow], Output::Number),
        S::DelegateCall | S::StaticCall => (&[Number, Address, Data, EmptyWindow], Output::Number),
        S::SelfDestruct => (&[Address], Output::Nothing),
        _ => return None,
    })
}
