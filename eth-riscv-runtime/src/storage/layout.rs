//! Storage positions and layouts, by solc's rules.

use alloc::vec::Vec;

use alloy_primitives::U256;
use keccak_const::Keccak256;

use crate::abi::Type;
use crate::word::WORD;

/// A place in storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub(crate) slot: U256,
    /// In bytes, from the low end of the slot.
    pub(crate) offset: usize,
}

impl Position {
    /// The start of a slot.
    #[inline(always)]
    pub const fn new(slot: U256) -> Self {
        Self { slot, offset: 0 }
    }

    /// The position `bytes` on from the start of this one's slot.
    #[inline(always)]
    pub const fn advance(self, bytes: usize) -> Self {
        // Spelled out, so that it folds to a constant at every level of optimisation.
        let [a, b, c, d] = *self.slot.as_limbs();
        let (a, carry) = a.overflowing_add((bytes / WORD) as u64);
        let (b, carry) = b.overflowing_add(carry as u64);
        let (c, carry) = c.overflowing_add(carry as u64);
        let slot = U256::from_limbs([a, b, c, d.wrapping_add(carry as u64)]);
        Self {
            slot,
            offset: bytes % WORD,
        }
    }
}

/// The end of what has been packed so far, in bytes.
#[derive(Clone, Copy)]
pub struct Cursor(pub usize);

impl Cursor {
    /// Packs this many bytes, and gives where they start.
    #[inline(always)]
    pub const fn place(&mut self, size: usize) -> usize {
        let used = self.0 % WORD;
        if used != 0 && used + size > WORD {
            self.0 += WORD - used;
        }
        self.0 += size;
        self.0 - size
    }
}

/// The first slot of an ERC-7201 namespace, such as `"example.main"`.
pub const fn erc7201(namespace: &str) -> U256 {
    let id = U256::from_be_bytes(Keccak256::new().update(namespace.as_bytes()).finalize());
    let preimage = id.wrapping_sub(U256::ONE).to_be_bytes::<WORD>();
    let mut slot = Keccak256::new().update(&preimage).finalize();
    slot[WORD - 1] = 0;
    U256::from_be_bytes(slot)
}

/// The type of a piece of storage.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Layout {
    /// A value type, `bytes` or `string`.
    Value(Type),
    /// A mapping. Its value is a function, since a struct may map to itself.
    Mapping {
        /// The type of the keys.
        key: Type,
        /// The type of the values.
        value: fn() -> Layout,
    },
    /// An array of fixed length.
    Array {
        /// The type of the elements.
        element: fn() -> Layout,
        /// How many there are.
        len: usize,
        /// The bytes that it takes.
        size: usize,
    },
    /// An array that grows.
    Vector {
        /// The type of the elements.
        element: fn() -> Layout,
    },
    /// A struct.
    Struct {
        /// Its name, without its module.
        name: &'static str,
        /// Its module's path.
        module: &'static str,
        /// The bytes that it takes.
        size: usize,
        /// Its first slot, when it is a contract.
        base: U256,
        /// Its fields.
        members: Vec<Member>,
    },
}

/// A field of a struct in storage.
#[derive(Clone, Debug)]
pub struct Member {
    /// Its name.
    pub name: &'static str,
    /// How many bytes into the struct it is, counting each slot from its low end.
    pub start: usize,
    /// The bytes that it takes there: none, if it is transient or has a slot of its own.
    pub size: usize,
    /// The slot that its `#[slot]` chooses.
    pub slot: Option<U256>,
    /// Its type.
    pub layout: Layout,
}

impl Layout {
    /// Packs members of these sizes. Gives where each starts, and the size of the whole.
    pub const fn pack<const N: usize>(sizes: [usize; N]) -> ([usize; N], usize) {
        let mut starts = [0; N];
        let mut cursor = Cursor(0);
        let mut index = 0;
        while index < N {
            starts[index] = cursor.place(sizes[index]);
            index += 1;
        }
        (starts, cursor.0.next_multiple_of(WORD))
    }
}
