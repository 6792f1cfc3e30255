//! Registers, and sets of them.

use super::Dice;
use std::{fmt, ops};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Register(pub(super) u8);

pub(super) const ZERO: Register = Register(0);
pub(super) const RA: Register = Register(1);
pub(super) const SP: Register = Register(2);
pub(super) const T0: Register = Register(5);
pub(super) const T1: Register = Register(6);

impl Register {
    pub(super) fn parse(name: &str) -> Option<Self> {
        match name {
            "zero" => Some(ZERO),
            "ra" => Some(RA),
            "sp" => Some(SP),
            "t0" => Some(T0),
            "t1" => Some(T1),
            _ => name.strip_prefix('x')?.parse().ok().map(Self),
        }
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "x{}", self.0)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Registers(u32);

impl Registers {
    pub(super) const ALL: Self = Self(u32::MAX);

    pub(super) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(super) fn contains(self, register: Register) -> bool {
        self.0 >> register.0 & 1 == 1
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Register> {
        (0..32).map(Register).filter(move |&it| self.contains(it))
    }

    pub(super) fn pick(self, dice: &mut Dice) -> Register {
        let index = dice.below(self.len());
        self.iter().nth(index).expect("the index is in range")
    }

    /// `len` of them, or all if there are fewer.
    pub(super) fn subset(mut self, len: usize, dice: &mut Dice) -> Self {
        while self.len() > len {
            self = self - self.pick(dice);
        }
        self
    }
}

impl From<Register> for Registers {
    fn from(register: Register) -> Self {
        Self(1 << register.0)
    }
}

impl<T: Into<Self>> ops::Add<T> for Registers {
    type Output = Self;
    #[expect(clippy::suspicious_arithmetic_impl, reason = "it is a union")]
    fn add(self, other: T) -> Self {
        Self(self.0 | other.into().0)
    }
}

impl<T: Into<Self>> ops::Sub<T> for Registers {
    type Output = Self;
    fn sub(self, other: T) -> Self {
        Self(self.0 & !other.into().0)
    }
}

impl ops::BitAnd for Registers {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
