//! Removes the sign and zero extensions of 32-bit values whose high half nobody reads.
//!
//! RISC-V extends the result of every 32-bit instruction, which hosts need a second one for.

use super::ir::{Binary, Body, Node, Unary, Value};

/// `is_read_whole` is scratch space.
pub(super) fn remove_unread(body: &mut Body, is_read_whole: &mut Vec<bool>) {
    is_read_whole.clear();
    is_read_whole.resize(body.nodes.len(), false);
    for value in body.results() {
        is_read_whole[value.index()] = true;
    }
    let mut has_changed = false;
    for value in body.computed().rev() {
        let (node, is_whole) = (body.node(value), is_read_whole[value.index()]);
        let mut read = |operand: Value, is_whole| is_read_whole[operand.index()] |= is_whole;
        match node {
            Node::Unary(Unary::SignExtend(4) | Unary::ZeroExtend(4), a) if !is_whole => {
                body.nodes[value.index()] = Node::Same(a);
                has_changed = true;
            }
            Node::Unary(Unary::SignExtend(_) | Unary::ZeroExtend(_), _)
            | Node::Binary(Binary::ShiftRight32 | Binary::RotateRight32, ..) => {}
            Node::Binary(Binary::And, _, mask)
                if body.constant(mask).is_some_and(|mask| mask >> 32 == 0) => {}
            Node::Unary(Unary::Not, a) | Node::Binary(Binary::ShiftLeft, a, _) => read(a, is_whole),
            Node::Binary(operation, a, b) if carries_only_upwards(operation) => {
                read(a, is_whole);
                read(b, is_whole);
            }
            Node::Store(address, stored) => {
                read(address.base, true);
                read(stored, address.size == 8);
            }
            _ => node.operands().for_each(|operand| read(operand, true)),
        }
    }
    if has_changed {
        body.skip_replaced();
    }
}

/// Whether the low half of the result depends on only the low halves of the operands.
fn carries_only_upwards(operation: Binary) -> bool {
    use Binary::*;
    matches!(
        operation,
        Add | Subtract | ShiftedAdd(_) | Multiply | And | AndNot | Or | Xor
    )
}
