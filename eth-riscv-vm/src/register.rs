//! Integer registers.

use core::ops::{Index, IndexMut, RangeInclusive};

/// One of the 32 integer registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reg(pub(crate) u8);

impl Reg {
    /// `x0`, which is always zero.
    pub const ZERO: Self = Self(0);
    /// The return address.
    pub const RA: Self = Self(1);
    /// The stack pointer.
    pub const SP: Self = Self(2);
    /// The syscall number.
    pub const T0: Self = Self(5);
    /// The first argument, and the result.
    pub const A0: Self = Self(10);
    /// The second argument.
    pub const A1: Self = Self(11);
    /// The third argument.
    pub const A2: Self = Self(12);
    /// The fourth argument.
    pub const A3: Self = Self(13);
    /// The fifth argument.
    pub const A4: Self = Self(14);

    /// Takes the writes to `x0`, so that no instruction has to test for it.
    pub(crate) const DISCARD: Self = Self(32);

    /// Register `x<number>`, if there is one.
    pub const fn new(number: u8) -> Option<Self> {
        if number < 32 {
            Some(Self(number))
        } else {
            None
        }
    }

    /// Where a write to this register goes.
    pub(crate) const fn as_destination(self) -> Self {
        if self.0 == 0 { Self::DISCARD } else { self }
    }
}

/// The slots of the register file that no instruction names. Native code keeps values there.
pub(crate) const SPARE_SLOTS: RangeInclusive<u8> = Reg::DISCARD.0 + 1..=u8::MAX;

/// The register file. It has a slot for every `u8`, so that indexing needs no bounds check.
#[repr(transparent)]
pub(crate) struct Registers([u64; 256]);

impl Registers {
    pub(crate) fn clear(&mut self) {
        self.0[..32].fill(0);
    }
}

impl Default for Registers {
    fn default() -> Self {
        Self([0; 256])
    }
}

impl Index<Reg> for Registers {
    type Output = u64;

    #[inline(always)]
    fn index(&self, register: Reg) -> &u64 {
        &self.0[usize::from(register.0)]
    }
}

impl IndexMut<Reg> for Registers {
    #[inline(always)]
    fn index_mut(&mut self, register: Reg) -> &mut u64 {
        &mut self.0[usize::from(register.0)]
    }
}
