//! Sets in storage whose members can be listed. They are plain fields, with no `#[embed]`.
//!
//! Adding, removing and finding a member take constant gas. Removing one puts the last in its place.

use eth_riscv_runtime::prelude::v2::*;

/// The members as words, so that all the sets of a contract share their code.
#[storage]
struct Set {
    values: Vector<Slot<B256>>,
    /// One more than the member's index, so that 0 means none.
    positions: Mapping<B256, Slot<U256>>,
}

impl Set {
    fn add(&mut self, value: B256) -> bool {
        let mut position = self.positions.entry_mut(value);
        let is_new = position.get().is_zero();
        if is_new {
            self.values.push(value);
            position.set(U256::from(self.values.len()));
        }
        is_new
    }

    fn remove(&mut self, value: B256) -> bool {
        let mut entry = self.positions.entry_mut(value);
        let position = entry.get();
        if position.is_zero() {
            return false;
        }
        entry.set(U256::ZERO);
        let last = self.values.pop();
        if last != value {
            self.values.set(position.to::<usize>() - 1, last);
            self.positions.set(last, position);
        }
        true
    }

    #[inline(never)]
    fn at(&self, index: usize) -> B256 {
        self.values.get(index)
    }

    fn clear(&mut self) {
        for index in 0..self.values.len() {
            self.positions.set(self.at(index), U256::ZERO);
        }
        // `push` overwrites what is left, so zeroing it would only cost gas.
        self.values.abandon();
    }
}

macro_rules! sets {
    ($($(#[$doc:meta])* $name:ident of $member:ty: $to_word:expr, $from_word:expr;)*) => {$(
        $(#[$doc])*
        ///
        /// **Empty it with [`clear`](Self::clear).** `delete` cannot reach its mapping, and would
        /// leave it broken.
        #[storage]
        pub struct $name {
            inner: Set,
        }

        impl $name {
            /// Adds a member, and says whether it is new.
            #[inline]
            pub fn add(&mut self, value: $member) -> bool {
                self.inner.add($to_word(value))
            }

            /// Removes a member, and says whether it was one.
            #[inline]
            pub fn remove(&mut self, value: $member) -> bool {
                self.inner.remove($to_word(value))
            }

            /// Removes every member. **Its gas grows with the set, and may pass a block's.**
            #[inline]
            pub fn clear(&mut self) {
                self.inner.clear();
            }

            /// Whether this is a member.
            #[inline]
            pub fn contains(&self, value: $member) -> bool {
                let word: B256 = $to_word(value);
                !self.inner.positions.get(word).is_zero()
            }

            /// How many members there are.
            #[inline]
            pub fn len(&self) -> usize {
                self.inner.values.len()
            }

            /// Whether there are none.
            #[inline]
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// The member at an index. Past the end, it reverts with `Panic(0x32)`.
            #[inline]
            pub fn at(&self, index: impl TryInto<usize>) -> $member {
                $from_word(self.inner.at(index.try_into().unwrap_or(usize::MAX)))
            }

            /// Reads the members in turn. **Reading all of a large set may pass a block's gas.**
            pub fn iter(&self) -> impl ExactSizeIterator<Item = $member> {
                (0..self.len()).map(|index| self.at(index))
            }
        }
    )*};
}

sets! {
    /// A set of `bytes32`.
    Bytes32Set of B256: B256::from, B256::from;
    /// A set of addresses.
    AddressSet of Address: |it: Address| it.into_word(), Address::from_word;
    /// A set of `uint256`.
    UintSet of U256: |it: U256| B256::new(it.to_be_bytes()), |it: B256| U256::from_be_bytes(it.0);
}
