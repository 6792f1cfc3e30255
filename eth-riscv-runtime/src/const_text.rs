//! Strings that are built and compared at compile time, where `String` and `format!` cannot be used.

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

/// The message of a compile error.
pub struct Complaint(pub(crate) Text);

impl Complaint {
    pub(crate) const fn new(message: &str) -> Self {
        let mut text = Text::EMPTY;
        text.push(message);
        Self(text)
    }

    /// The message.
    pub const fn as_str(&self) -> &str {
        self.0.as_str()
    }
}
