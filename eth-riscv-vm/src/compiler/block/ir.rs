//! One block in static single assignment form: a list of nodes, each of which names its value.

use crate::Reg;

/// The index of a node. The first is zero, and the next 31 are the registers at the block's start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Value(pub(super) u16);

impl Value {
    pub(crate) const ZERO: Self = Self(0);

    pub(super) fn at_start(register: Reg) -> Self {
        Self(register.0.into())
    }

    pub(super) fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Unary {
    Not,
    /// Keeps this many bytes: 1, 2 or 4.
    SignExtend(u8),
    ZeroExtend(u8),
    LeadingZeros,
    TrailingZeros,
    CountOnes,
    SwapBytes,
}

/// On 64 bits, and with RISC-V's results for division by zero and for overflow.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Binary {
    Add,
    Subtract,
    /// `(a << shift) + b`, for a shift of 1 to 3.
    ShiftedAdd(u8),
    And,
    /// `a & !b`.
    AndNot,
    Or,
    Xor,
    Multiply,
    MultiplyHigh {
        is_signed: bool,
    },
    Divide {
        is_signed: bool,
    },
    Remainder {
        is_signed: bool,
    },
    /// The count of a shift is taken modulo the width.
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    /// On the low half. The result's high half is zero.
    ShiftRight32,
    /// The count of a rotation is a constant below the width.
    RotateRight,
    RotateRight32,
}

impl Binary {
    pub(crate) fn commutes(self) -> bool {
        use Binary::*;
        matches!(self, Add | And | Or | Xor | Multiply | MultiplyHigh { .. })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    Equal,
    /// Signed.
    Less,
    /// Unsigned.
    Below,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sum {
    Add,
    Subtract,
}

/// The bytes at `base + offset`. A guard has checked them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Address {
    pub(crate) base: Value,
    pub(crate) offset: i32,
    pub(crate) size: u8,
}

/// Holds if a value that is 0 or 1 is this.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Condition {
    pub(super) bit: Value,
    pub(super) is_set: bool,
}

impl Condition {
    pub(super) fn holding_if(self, holds: bool) -> Self {
        Self {
            bit: self.bit,
            is_set: self.is_set == holds,
        }
    }
}

/// An index into [`Body::exits`].
pub(crate) type ExitIndex = u16;

/// The bounds check of [`plan::Guard`](crate::compiler::plan::Guard).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Bounds {
    pub(crate) base: Value,
    pub(crate) lower: Option<i32>,
    pub(crate) upper: Option<i32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    AtStart,
    Constant(i64),
    /// What a pass leaves of a node that it has replaced.
    Same(Value),
    Unary(Unary, Value),
    Binary(Binary, Value, Value),
    /// 1 if the relation holds, and otherwise 0.
    Compare(Relation, Value, Value),
    /// `a + b + bit`, or `a - b - bit`.
    WithCarry(Sum, Value, Value, Value),
    /// The carry of an addition, or the carry or borrow of a `WithCarry`.
    CarryOut(Value),
    Select {
        bit: Value,
        if_set: Value,
        if_clear: Value,
    },
    /// It must come after the effect `after`, and before a later store that may overlap it.
    Load {
        address: Address,
        is_signed: bool,
        after: Value,
    },

    // The effects, which keep their order.
    Store(Address, Value),
    Guard(Bounds, ExitIndex),
    ExitIf(Condition, ExitIndex),
    /// Takes fuel, or exits if there is too little.
    Charge(u32, ExitIndex),
    RefundIf(Condition, u32),
    /// Notes that the frame has reached the page of this number.
    NotePage(u16),
    /// Exits unless it has reached that page before.
    RequirePage(u16, ExitIndex),
    /// Notes the fuel, for exits that go back to before a refund.
    SaveFuel,
}

impl Node {
    pub(super) fn is_effect(&self) -> bool {
        use Node::*;
        matches!(
            self,
            Store(..)
                | Guard(..)
                | ExitIf(..)
                | Charge(..)
                | RefundIf(..)
                | NotePage(_)
                | RequirePage(..)
                | SaveFuel
        )
    }

    pub(super) fn exit(&self) -> Option<ExitIndex> {
        match *self {
            Self::Guard(_, exit)
            | Self::ExitIf(_, exit)
            | Self::Charge(_, exit)
            | Self::RequirePage(_, exit) => Some(exit),
            _ => None,
        }
    }

    /// The operands that it reads as numbers, and last the one that it takes as a flag.
    fn slots(&mut self) -> [Option<&mut Value>; 3] {
        use Node::*;
        match self {
            Same(a) | Unary(_, a) | CarryOut(a) => [Some(a), None, None],
            Binary(_, a, b) | Compare(_, a, b) => [Some(a), Some(b), None],
            WithCarry(_, a, b, bit) => [Some(a), Some(b), Some(bit)],
            Select {
                bit,
                if_set,
                if_clear,
            } => [Some(if_set), Some(if_clear), Some(bit)],
            Load { address, .. } => [Some(&mut address.base), None, None],
            Store(address, value) => [Some(&mut address.base), Some(value), None],
            Guard(bounds, _) => [Some(&mut bounds.base), None, None],
            ExitIf(condition, _) | RefundIf(condition, _) => [None, None, Some(&mut condition.bit)],
            AtStart | Constant(_) | Charge(..) | NotePage(_) | RequirePage(..) | SaveFuel => {
                [None, None, None]
            }
        }
    }

    pub(super) fn operands(mut self) -> impl Iterator<Item = Value> {
        self.slots().map(|it| it.copied()).into_iter().flatten()
    }

    /// The operands that it reads as numbers.
    pub(super) fn numbers(mut self) -> impl Iterator<Item = Value> {
        let [a, b, _] = self.slots();
        [a.copied(), b.copied()].into_iter().flatten()
    }

    pub(super) fn replace_operands(&mut self, mut replace: impl FnMut(Value) -> Value) {
        for operand in self.slots().into_iter().flatten() {
            *operand = replace(*operand);
        }
    }
}

/// What is known of a node, beside its operation.
#[derive(Clone, Copy, Default)]
pub(super) struct Notes {
    /// The value is below two to this power.
    pub(super) width: u8,
    /// The high half repeats the low half's sign.
    pub(super) is_sign_extended: bool,
    /// Its `CarryOut`, of which there is one at most.
    pub(super) carry: Option<Value>,
    /// For one half of an unsigned product, the other.
    pub(super) other_half: Option<Value>,
    /// The longest chain of operands below it.
    pub(super) height: u16,
    pub(super) uses: u32,
}

/// The value of each guest register.
pub(super) type State = [Value; 32];

/// A way to leave the block early, for the interpreter.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    /// An index into [`Body::states`].
    pub(super) state: usize,
    /// Where the interpreter goes on, which may be well before the exit.
    pub(super) pc: u32,
    /// The credit at that point.
    pub(super) refund: u32,
    pub(super) uses_saved_fuel: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    Unconditional,
    Branch(Condition),
    /// An indirect jump to this address.
    Target(Value),
}

pub(super) struct Body {
    /// Operands come before their users, until carries are fused.
    pub(super) nodes: Vec<Node>,
    pub(super) notes: Vec<Notes>,
    pub(super) states: Vec<State>,
    pub(super) exits: Vec<Exit>,
    /// The registers after the block.
    pub(super) last: State,
    pub(super) ending: Ending,
}

impl Body {
    pub(super) const FIRST_STATE: State = {
        let mut state = [Value::ZERO; 32];
        let mut index = 0;
        while index < 32 {
            state[index] = Value(index as u16);
            index += 1;
        }
        state
    };

    pub(super) fn new() -> Self {
        let mut body = Self {
            nodes: Vec::new(),
            notes: Vec::new(),
            states: Vec::new(),
            exits: Vec::new(),
            last: Self::FIRST_STATE,
            ending: Ending::Unconditional,
        };
        body.clear();
        body
    }

    pub(super) fn clear(&mut self) {
        self.nodes.truncate(32);
        self.nodes.resize(32, Node::AtStart);
        self.notes.clear();
        let unknown = Notes {
            width: 64,
            ..Notes::default()
        };
        self.notes.resize(32, unknown);
        (self.nodes[0], self.notes[0].width) = (Node::Constant(0), 0);
        self.states.clear();
        self.exits.clear();
        (self.last, self.ending) = (Self::FIRST_STATE, Ending::Unconditional);
    }

    /// Every value but those that the block starts with.
    pub(super) fn computed(&self) -> impl DoubleEndedIterator<Item = Value> + use<> {
        (32..self.nodes.len() as u16).map(Value)
    }

    pub(super) fn node(&self, value: Value) -> Node {
        self.nodes[value.index()]
    }

    pub(super) fn notes(&self, value: Value) -> &Notes {
        &self.notes[value.index()]
    }

    pub(super) fn constant(&self, value: Value) -> Option<i64> {
        match self.node(value) {
            Node::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    /// Whether it is 0 or 1.
    pub(super) fn is_bit(&self, value: Value) -> bool {
        self.notes(value).width <= 1
    }

    pub(super) fn push(&mut self, node: Node, width: u8) -> Value {
        let heights = node
            .operands()
            .map(|operand| self.notes(operand).height + 1);
        self.notes.push(Notes {
            width,
            height: heights.max().unwrap_or(0),
            ..Notes::default()
        });
        self.nodes.push(node);
        Value(self.nodes.len() as u16 - 1)
    }

    pub(super) fn carry_of(&mut self, sum: Value) -> Value {
        self.notes(sum).carry.unwrap_or_else(|| {
            let carry = self.push(Node::CarryOut(sum), 1);
            self.notes[sum.index()].carry = Some(carry);
            carry
        })
    }

    /// The values that are read after the block or at its exits.
    pub(super) fn results(&self) -> impl Iterator<Item = Value> {
        let last = match self.ending {
            Ending::Unconditional => None,
            Ending::Branch(Condition { bit: value, .. }) | Ending::Target(value) => Some(value),
        };
        let states = self.states.iter().chain([&self.last]);
        states.flatten().copied().chain(last)
    }

    pub(super) fn resolved(&self, mut value: Value) -> Value {
        while let Node::Same(other) = self.node(value) {
            value = other;
        }
        value
    }

    /// Points every user of a `Same` at the node that replaced it.
    pub(super) fn skip_replaced(&mut self) {
        for value in self.computed() {
            let mut node = self.node(value);
            node.replace_operands(|operand| self.resolved(operand));
            self.nodes[value.index()] = node;
        }
        for index in 0..self.states.len() {
            self.states[index] = self.states[index].map(|value| self.resolved(value));
        }
        self.last = self.last.map(|value| self.resolved(value));
        self.ending = match self.ending {
            Ending::Unconditional => Ending::Unconditional,
            Ending::Branch(Condition { bit, is_set }) => Ending::Branch(Condition {
                bit: self.resolved(bit),
                is_set,
            }),
            Ending::Target(target) => Ending::Target(self.resolved(target)),
        };
    }

    /// Counts each node's users among the nodes that matter. One with none is dead.
    pub(super) fn count_uses(&mut self, pending: &mut Vec<Value>) {
        self.notes.iter_mut().for_each(|notes| notes.uses = 0);
        pending.clear();
        pending.extend(self.results().filter(|value| value.index() >= 32));
        pending.extend(self.computed().filter(|&it| self.node(it).is_effect()));
        while let Some(value) = pending.pop() {
            self.notes[value.index()].uses += 1;
            if self.notes(value).uses == 1 {
                self.node(value).operands().for_each(|it| pending.push(it));
            }
        }
    }
}
