//! Signatures, hashed while the contract compiles.

use super::Type;

/// A parameter of a function, error or event, or a field of a struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Param {
    /// Its name in the JSON ABI, which may be empty.
    pub name: &'static str,
    /// Its type.
    pub ty: Type,
}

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

/// A string that can be built in a constant.
pub(crate) struct Text {
    bytes: [u8; Self::CAPACITY],
    len: usize,
}

impl Text {
    const CAPACITY: usize = 4096;
    pub(crate) const EMPTY: Self = Self {
        bytes: [0; Self::CAPACITY],
        len: 0,
    };

    pub(crate) const fn push(&mut self, text: &str) -> &mut Self {
        let free = self.bytes.split_at_mut(self.len).1;
        assert!(
            text.len() <= free.len(),
            "a signature can be 4,096 bytes at most"
        );
        free.split_at_mut(text.len())
            .0
            .copy_from_slice(text.as_bytes());
        self.len += text.len();
        self
    }

    pub(crate) const fn push_number(&mut self, number: usize) -> &mut Self {
        if number >= 10 {
            self.push_number(number / 10);
        }
        self.push(["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"][number % 10])
    }

    pub(crate) const fn comma_unless_first(&mut self, index: usize) -> &mut Self {
        self.push(if index == 0 { "" } else { "," })
    }

    pub(crate) const fn as_str(&self) -> &str {
        // SAFETY: only whole strings are ever pushed.
        unsafe { str::from_utf8_unchecked(self.bytes.split_at(self.len).0) }
    }
}

/// `a == b`, in a constant.
pub(crate) const fn same_text(a: &str, b: &str) -> bool {
    let mut pair = (a.as_bytes(), b.as_bytes());
    while let ([x, a @ ..], [y, b @ ..]) = pair
        && *x == *y
    {
        pair = (a, b);
    }
    matches!(pair, ([], []))
}
