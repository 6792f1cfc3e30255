//! Signatures of functions, errors and events, hashed at compile time.

use super::Param;
use crate::const_text::Text;

/// The name and parameters of a function, error or event.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// The name as Solidity has it.
    pub name: &'static str,
    /// The parameters, in order.
    pub params: &'static [Param],
}

impl Signature {
    /// The hash of the signature: an event's first topic.
    pub const fn hash(&self) -> [u8; 32] {
        let mut text = Text::EMPTY;
        self.write(&mut text);
        keccak_const::Keccak256::new()
            .update(text.as_str().as_bytes())
            .finalize()
    }

    /// The first four bytes of the hash, highest first.
    pub const fn selector(&self) -> u32 {
        let [a, b, c, d, ..] = self.hash();
        u32::from_be_bytes([a, b, c, d])
    }

    pub(crate) const fn write(&self, text: &mut Text) {
        text.push(self.name).push("(");
        let mut index = 0;
        while index < self.params.len() {
            self.params[index]
                .ty
                .write_name(text.comma_unless_first(index));
            index += 1;
        }
        text.push(")");
    }
}
