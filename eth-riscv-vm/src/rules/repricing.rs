//! A chain's own prices for a version, and the ranges that every engine supports.

use super::version_2::Class;
use super::{Curve, Rules, WarmUp};
use crate::instruction::Opcode;
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use serde::{Deserialize, Serialize};

/// The lower bound limits the interpreter's use of the host's stack. The upper one keeps the price
/// of a whole page of instructions within 16 bits.
const TICKS: RangeInclusive<u32> = 2..=250;
/// An atomic has no compressed form, so a page holds half as many.
const ATOMIC_TICKS: RangeInclusive<u32> = 2..=500;
/// These keep every sum and product of prices within 64 bits.
const AMOUNT: RangeInclusive<u32> = 0..=1 << 24;
const PERCENT: RangeInclusive<u32> = 25..=100_000;
/// Gas alone bounds the host's memory, so what takes memory cannot be free.
const FOR_MEMORY: RangeInclusive<u32> = 16..=1 << 24;
const MOST_POINTS: usize = 16;

/// Prices that take the place of a version's own. A price that is `None` stays as the version has it.
///
/// Instructions are priced in ticks: one gas buys 128 in version 2, and 16 in version 1. Other prices
/// are in fuel, a sixteenth of a gas, unless they say otherwise. `docs/prices.md` explains each one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Prices {
    /// An instruction that computes a register, but for the next three classes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub arithmetic: Option<u32>,
    /// A multiplication.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub multiply: Option<u32>,
    /// `clz`, `ctz`, `cpop` and `orc.b`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<u32>,
    /// A division or remainder.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub divide: Option<u32>,
    /// A load.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load: Option<u32>,
    /// A store.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub store: Option<u32>,
    /// An atomic instruction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub atomic: Option<u32>,
    /// A branch.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub branch: Option<u32>,
    /// `jal` and `ecall`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub jump: Option<u32>,
    /// `jalr`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub indirect_jump: Option<u32>,

    /// Points of a frame's KiB of memory, and the percentage of their price that instructions then
    /// cost. Straight lines join the points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub memory_rate: Option<Vec<(u32, u32)>>,
    /// The same by the spread of the code that the frame has reached. The higher rate applies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code_rate: Option<Vec<(u32, u32)>>,

    /// The warm-up's surcharge on a frame's first instructions, as a percentage of their price.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interpreting_percent: Option<u32>,
    /// The fuel that the warm-up's fund of any frame must hold.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fund: Option<u32>,
    /// What each page that the frame reaches adds to that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fund_per_page: Option<u32>,
    /// What each instruction on such a page adds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fund_per_instruction: Option<u32>,
    /// What each access to memory or jump on it adds besides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fund_per_access_or_jump: Option<u32>,
    /// The fuel of surcharges that is waived for each gas that the frame has spent on storage.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rebate_per_storage_gas: Option<u32>,

    /// A syscall, beside its `ecall` and its opcode's gas.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub syscall: Option<u32>,
    /// Entering a contract.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entry: Option<u32>,
    /// Each page of its code, at each entry.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entry_per_page: Option<u32>,
    /// Each page of its image's code, if the transaction does not remember the contract.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lookup_per_page: Option<u32>,
    /// A page of code that the frame reaches, if it is neither known nor free.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new_code_page: Option<u32>,
    /// One that is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub known_code_page: Option<u32>,
    /// How many pages are free in a contract's first call of a transaction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub free_code_pages: Option<u32>,
    /// In gas, each KiB of an image beyond 24, when a transaction first reads it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load_gas_per_kib: Option<u32>,
    /// Each KiB of stack, data or heap.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub memory_page: Option<u32>,
    /// What that price rises by for each MiB that the frame holds.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub memory_page_rise: Option<u32>,
}

/// Why [`Prices`] cannot be used. Each names the price as it is in JSON.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PriceError {
    /// A price is too low to bound a contract's work, or too high for the engines to count.
    #[error("`{name}` has {value}, but must be from {} to {}", range.start(), range.end())]
    OutOfRange {
        /// The price.
        name: &'static str,
        /// What the table has.
        value: u32,
        /// What it may have.
        range: RangeInclusive<u32>,
    },
    /// A rate's points are out of order, or there are none or too many.
    #[error(
        "`{0}` must have 1 to {MOST_POINTS} points, with amounts that rise and percentages that do not fall"
    )]
    BadCurve(&'static str),
    /// The price is one of the warm-up's.
    #[error("`{0}` is a price of the warm-up, which this version does not have")]
    NoWarmUp(&'static str),
}

/// The name of a price, what the table has for it, and what it may have.
type Listed = (&'static str, Option<u32>, RangeInclusive<u32>);

impl Prices {
    /// A version's rules with these prices, and with an `id` that no other rules have.
    #[doc(hidden)]
    pub fn applied_to(&self, original: &Rules, id: u128) -> Result<Rules, PriceError> {
        let mut rules = original.clone();
        rules.id = id;
        self.set_instructions(&mut rules)?;
        self.set_frame(&mut rules)?;

        let full_rate = original.memory_rate.at(0);
        if let Some(points) = &self.memory_rate {
            rules.memory_rate = curve("memoryRate", points, full_rate)?;
        }
        if let Some(points) = &self.code_rate {
            rules.code_rate = curve("codeRate", points, full_rate)?;
        }
        if let Some(warm_up) = &mut rules.warm_up {
            self.set_warm_up(warm_up, full_rate)?;
        } else if let Some((name, ..)) = self.of_warm_up().iter().find(|it| it.1.is_some()) {
            return Err(PriceError::NoWarmUp(name));
        }
        Ok(rules)
    }

    #[rustfmt::skip]
    fn set_instructions(&self, rules: &mut Rules) -> Result<(), PriceError> {
        for (class, listed) in [
            (Class::Arithmetic, ("arithmetic", self.arithmetic, TICKS)),
            (Class::Multiply, ("multiply", self.multiply, TICKS)),
            (Class::Count, ("count", self.count, TICKS)),
            (Class::Divide, ("divide", self.divide, TICKS)),
            (Class::Load, ("load", self.load, TICKS)),
            (Class::Store, ("store", self.store, TICKS)),
            (Class::Atomic, ("atomic", self.atomic, ATOMIC_TICKS)),
            (Class::Branch, ("branch", self.branch, TICKS)),
            (Class::Jump, ("jump", self.jump, TICKS)),
            (Class::IndirectJump, ("indirectJump", self.indirect_jump, TICKS)),
        ] {
            let Some(ticks) = checked(listed)? else {
                continue;
            };
            for &opcode in Opcode::ALL.iter().filter(|&&it| Class::of(it) == Some(class)) {
                rules.instructions[opcode as usize] = ticks as u16;
            }
        }
        Ok(())
    }

    #[rustfmt::skip]
    fn set_frame(&self, rules: &mut Rules) -> Result<(), PriceError> {
        set(&mut rules.syscall, ("syscall", self.syscall, AMOUNT))?;
        set(&mut rules.entry, ("entry", self.entry, AMOUNT))?;
        set(&mut rules.entry_per_page, ("entryPerPage", self.entry_per_page, AMOUNT))?;
        set(&mut rules.lookup_per_page, ("lookupPerPage", self.lookup_per_page, AMOUNT))?;
        set(&mut rules.new_code_page, ("newCodePage", self.new_code_page, FOR_MEMORY))?;
        set(&mut rules.known_code_page, ("knownCodePage", self.known_code_page, AMOUNT))?;
        set(&mut rules.free_code_pages, ("freeCodePages", self.free_code_pages, 0..=64))?;
        set(&mut rules.load_gas_per_kib, ("loadGasPerKib", self.load_gas_per_kib, AMOUNT))?;
        set(&mut rules.memory_page, ("memoryPage", self.memory_page, FOR_MEMORY))?;
        set(&mut rules.memory_page_rise, ("memoryPageRise", self.memory_page_rise, AMOUNT))
    }

    fn set_warm_up(&self, warm_up: &mut WarmUp, full_rate: u64) -> Result<(), PriceError> {
        let [
            interpreting,
            fund,
            per_page,
            per_instruction,
            per_access,
            rebate,
        ] = self.of_warm_up();
        if let Some(percent) = checked(interpreting)? {
            warm_up.interpreting_rate = full_rate * u64::from(percent) / 100;
        }
        set(&mut warm_up.fund, fund)?;
        set(&mut warm_up.fund_per_page, per_page)?;
        set(&mut warm_up.fund_per_instruction, per_instruction)?;
        set(&mut warm_up.fund_per_access_or_jump, per_access)?;
        set(&mut warm_up.rebate_per_storage_gas, rebate)
    }

    #[rustfmt::skip]
    fn of_warm_up(&self) -> [Listed; 6] {
        [
            // The engines take the fund's 6,400% for the highest surcharge that there is.
            ("interpretingPercent", self.interpreting_percent, 0..=6400),
            ("fund", self.fund, AMOUNT),
            ("fundPerPage", self.fund_per_page, AMOUNT),
            ("fundPerInstruction", self.fund_per_instruction, AMOUNT),
            ("fundPerAccessOrJump", self.fund_per_access_or_jump, AMOUNT),
            ("rebatePerStorageGas", self.rebate_per_storage_gas, 0..=16),
        ]
    }
}

fn checked((name, value, range): Listed) -> Result<Option<u32>, PriceError> {
    match value {
        Some(value) if !range.contains(&value) => {
            Err(PriceError::OutOfRange { name, value, range })
        }
        _ => Ok(value),
    }
}

fn set<T: From<u32>>(price: &mut T, listed: Listed) -> Result<(), PriceError> {
    if let Some(value) = checked(listed)? {
        *price = value.into();
    }
    Ok(())
}

/// `full_rate` is the rate that 100% stands for.
fn curve(name: &'static str, points: &[(u32, u32)], full_rate: u64) -> Result<Curve, PriceError> {
    let is_in_order = points.is_sorted_by(|(amount, percent), (next_amount, next_percent)| {
        amount < next_amount && percent <= next_percent
    });
    if !is_in_order || !(1..=MOST_POINTS).contains(&points.len()) {
        return Err(PriceError::BadCurve(name));
    }
    let points = points.iter().map(|&(amount, percent)| {
        checked((name, Some(percent), PERCENT))?;
        Ok((amount.into(), full_rate * u64::from(percent) / 100))
    });
    Ok(Curve(points.collect::<Result<_, _>>()?))
}
