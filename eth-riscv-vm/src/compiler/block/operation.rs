//! The low-level operations that a back end emits. They are ordered, and use the processor's flags
//! explicitly.

use super::ir::{Address, Binary, Bounds, ExitIndex, Sum, Unary, Value};

/// A test of the flags. All but `Carry` and `NoCarry` follow a comparison or a subtraction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flag {
    Equal,
    NotEqual,
    Less,
    GreaterOrEqual,
    Greater,
    LessOrEqual,
    /// The subtraction borrowed.
    Below,
    AboveOrEqual,
    Above,
    BelowOrEqual,
    /// The addition carried.
    Carry,
    NoCarry,
}

impl Flag {
    pub(crate) fn negated(self) -> Self {
        use Flag::*;
        match self {
            Equal => NotEqual,
            NotEqual => Equal,
            Less => GreaterOrEqual,
            GreaterOrEqual => Less,
            Greater => LessOrEqual,
            LessOrEqual => Greater,
            Below => AboveOrEqual,
            AboveOrEqual => Below,
            Above => BelowOrEqual,
            BelowOrEqual => Above,
            Carry => NoCarry,
            NoCarry => Carry,
        }
    }
}

/// An operation that needs a back end's choice of instructions and registers.
#[derive(Clone, Copy)]
pub(crate) enum Computation {
    Unary {
        operation: Unary,
        to: Value,
        a: Value,
    },
    Binary {
        operation: Binary,
        to: Value,
        a: Value,
        b: Value,
    },
    /// Sets `Carry` or `Below`. `carry`, which is one of those two, is added or subtracted as well.
    Sum {
        kind: Sum,
        to: Value,
        a: Value,
        b: Value,
        carry: Option<Flag>,
    },
    /// Both halves of an unsigned product.
    Product {
        low: Value,
        high: Value,
        a: Value,
        b: Value,
    },
    Compare {
        a: Value,
        b: Value,
    },
    SetIf {
        flag: Flag,
        to: Value,
    },
    Select {
        flag: Flag,
        to: Value,
        then: Value,
        otherwise: Value,
    },
    Load {
        to: Value,
        address: Address,
        is_signed: bool,
    },
    Store {
        address: Address,
        value: Value,
    },
    Guard {
        bounds: Bounds,
        exit: ExitIndex,
    },
    RefundIf {
        flag: Flag,
        amount: u32,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Compute(Computation),
    ExitIf(Flag, ExitIndex),
    Charge(u32, ExitIndex),
    /// A refund that is made by a branch, since that is likely to be predicted.
    RareRefund(Flag, u32),
    NotePage(u16),
    RequirePage(u16, ExitIndex),
    SaveFuel,
    /// Room for a `SetIf` that was not needed.
    Nothing,
}

impl Operation {
    /// A back end must leave the flags alone in these, and in all that the allocator asks of it.
    pub(super) fn keeps_flags(self) -> bool {
        use Computation::*;
        match self {
            Self::Compute(computation) => matches!(
                computation,
                Product { .. }
                    | SetIf { .. }
                    | Select { .. }
                    | Load { .. }
                    | Store { .. }
                    | RefundIf { .. }
            ),
            Self::ExitIf(..) | Self::RareRefund(..) | Self::SaveFuel | Self::Nothing => true,
            Self::Charge(..) | Self::NotePage(_) | Self::RequirePage(..) => false,
        }
    }

    pub(super) fn exit(self) -> Option<ExitIndex> {
        match self {
            Self::Compute(Computation::Guard { exit, .. })
            | Self::ExitIf(_, exit)
            | Self::Charge(_, exit)
            | Self::RequirePage(_, exit) => Some(exit),
            _ => None,
        }
    }

    /// What it reads. A missing operand is the constant zero.
    pub(super) fn operands(self) -> [Value; 2] {
        use Computation::*;
        match self {
            Self::Compute(
                Binary { a, b, .. } | Sum { a, b, .. } | Product { a, b, .. } | Compare { a, b },
            ) => [a, b],
            Self::Compute(Unary { a, .. }) => [a, Value::ZERO],
            Self::Compute(Select {
                then, otherwise, ..
            }) => [otherwise, then],
            Self::Compute(Load { address, .. }) => [address.base, Value::ZERO],
            Self::Compute(Store { address, value }) => [address.base, value],
            Self::Compute(Guard { bounds, .. }) => [bounds.base, Value::ZERO],
            _ => [Value::ZERO; 2],
        }
    }

    /// A result that may take the register of an operand.
    pub(super) fn result(self) -> Option<Value> {
        use Computation::*;
        match self {
            Self::Compute(
                Unary { to, .. } | Binary { to, .. } | Sum { to, .. } | Select { to, .. },
            ) => Some(to),
            _ => None,
        }
    }
}
