//! What holds at the start of a block on every path to it.
//!
//! A frame's memory is one range that only grows, and a page of code stays paid for. So a fact
//! about a register lasts until the register is written, and one about a page lasts for good.

/// How far from a register's value memory is known to reach.
///
/// `value + lower` is not below the first address, and `value + upper` is not past the end, as exact
/// sums. If either is known, the value is within [`Reach::LARGEST_VALUE`] of zero, so sums cannot wrap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Reach {
    pub(crate) lower: i16,
    pub(crate) upper: i16,
}

impl Reach {
    pub(crate) const LARGEST_VALUE: u64 = 1 << 26;

    pub(crate) const UNKNOWN: Self = Self {
        lower: i16::MAX,
        upper: i16::MIN,
    };

    pub(crate) fn lower(self) -> Option<i32> {
        (self.lower != Self::UNKNOWN.lower).then_some(self.lower.into())
    }

    pub(crate) fn upper(self) -> Option<i32> {
        (self.upper != Self::UNKNOWN.upper).then_some(self.upper.into())
    }
}

/// No constant that is tracked is this large.
pub(super) const NOT_CONSTANT: i32 = i32::MIN;

/// A set of the pages near one page, which the holder knows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NearPages(u64);

impl NearPages {
    const OWN: usize = 32;
    pub(super) const NONE: Self = Self(0);
    pub(super) const ONLY_OWN: Self = Self(1 << Self::OWN);

    fn bit(own: usize, page: usize) -> u64 {
        let position = (Self::OWN + page).checked_sub(own);
        position.map_or(0, |position| 1u64.unbounded_shl(position as u32))
    }

    pub(crate) fn contains(self, own: usize, page: usize) -> bool {
        self.0 & Self::bit(own, page) != 0
    }

    pub(super) fn insert(&mut self, own: usize, page: usize) {
        self.0 |= Self::bit(own, page);
    }

    /// The same pages, as far as they are near `new`.
    pub(super) fn moved(self, own: usize, new: usize) -> Self {
        Self(match new.checked_sub(own) {
            Some(up) => self.0.unbounded_shr(up as u32),
            None => self.0.unbounded_shl((own - new) as u32),
        })
    }

    pub(crate) fn iter(self, own: usize) -> impl Iterator<Item = usize> {
        let rests = std::iter::successors(Some(self.0), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| own + rest.trailing_zeros() as usize - Self::OWN)
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Facts {
    pub(crate) reaches: [Reach; 32],
    pub(super) constants: [i32; 32],
    /// The pages that the frame has paid for, near the block's first.
    pub(crate) paid_pages: NearPages,
}

impl Facts {
    pub(super) const NONE: Self = Self {
        reaches: [Reach::UNKNOWN; 32],
        constants: [NOT_CONSTANT; 32],
        paid_pages: NearPages::NONE,
    };

    pub(crate) fn constant(&self, register: usize) -> Option<i32> {
        Some(self.constants[register]).filter(|&constant| constant != NOT_CONSTANT)
    }

    /// What holds on both of two paths.
    pub(super) fn meet(&self, other: &Self) -> Self {
        Self {
            reaches: std::array::from_fn(|index| Reach {
                lower: self.reaches[index].lower.max(other.reaches[index].lower),
                upper: self.reaches[index].upper.min(other.reaches[index].upper),
            }),
            constants: std::array::from_fn(|index| match self.constants[index] {
                constant if constant == other.constants[index] => constant,
                _ => NOT_CONSTANT,
            }),
            paid_pages: NearPages(self.paid_pages.0 & other.paid_pages.0),
        }
    }

    /// Forgets each bound that has moved since `before`, as that of a pointer does in each round.
    pub(super) fn forget_moving_bounds(&mut self, before: &Self) {
        for (reach, before) in self.reaches.iter_mut().zip(before.reaches) {
            if reach.lower != before.lower {
                reach.lower = Reach::UNKNOWN.lower;
            }
            if reach.upper != before.upper {
                reach.upper = Reach::UNKNOWN.upper;
            }
        }
    }
}
