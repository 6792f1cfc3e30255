//! The code that a frame has reached, and what each page of it costs that frame.

use crate::cpu::{Cpu, MOST_PAGES, PageState};
use crate::fuel::Fuel;
use crate::{Trap, code::Code};
use alloc::vec::Vec;

/// What the earlier calls of a contract in one transaction mean for the price of its pages.
#[derive(Clone, Debug, Default)]
pub struct History {
    /// A bit for each page that has been paid for.
    known: [u64; MOST_PAGES / 64],
    free_pages: u32,
}

impl History {
    /// Of a contract that nothing has called, with so many pages still free.
    #[inline]
    pub fn with_free_pages(free_pages: u32) -> Self {
        Self {
            free_pages,
            ..Self::default()
        }
    }

    /// A copy for a call that is starting. The free pages go with it, so only one call has them.
    #[inline]
    pub fn lend(&mut self) -> Self {
        Self {
            known: self.known,
            free_pages: core::mem::take(&mut self.free_pages),
        }
    }

    /// Takes in the pages that a call has reached so far.
    #[inline]
    pub fn learn(&mut self, call: &Self) {
        for (known, more) in self.known.iter_mut().zip(&call.known) {
            *known |= more;
        }
    }

    /// Takes back the free pages of a call that has ended.
    #[inline]
    pub fn take_back(&mut self, ended: &Self) {
        self.free_pages += ended.free_pages;
    }

    /// Notes a page, and says whether it must be paid for as a new one.
    #[inline]
    fn add(&mut self, page: usize) -> bool {
        let (word, bit) = (&mut self.known[page / 64], 1 << (page % 64));
        let is_new = core::mem::replace(word, *word | bit) & bit == 0;
        let is_free = is_new && self.free_pages > 0;
        self.free_pages -= u32::from(is_free);
        is_new && !is_free
    }
}

#[derive(Default)]
pub(crate) struct Reached {
    pub(crate) history: History,
    /// A bit for each segment of the code that the frame may run. The image's own is the lowest.
    pub(crate) segments: u32,
    /// The pages that it has reached since the baseline JIT last saw to them.
    pub(crate) fresh_pages: Vec<u16>,
    /// What it has burned towards looking for a way back to optimised code.
    pub(crate) probe_fuel: u64,
}

impl Reached {
    #[inline]
    pub(crate) fn reset(&mut self, history: History) {
        (self.history, self.segments) = (history, 1);
        self.fresh_pages.clear();
    }

    /// Pays for a page that the frame has not paid for.
    #[inline]
    pub(crate) fn pay(
        &mut self,
        code: &Code,
        page: usize,
        cpu: &mut Cpu,
        fuel: &mut Fuel,
    ) -> Result<(), Trap> {
        fuel.buy_page(match self.history.add(page) {
            true => fuel.rules.new_code_page,
            false => fuel.rules.known_code_page,
        })?;
        fuel.reach_page(&code.page(page).contents)?;
        cpu.pages[page] = PageState::Paid;
        self.fresh_pages.push(page as u16);
        Ok(())
    }

    /// Pays for the pages that optimised code has reached. They cost the host nothing then, since
    /// they were compiled already, and their order does not change the sum.
    #[inline]
    pub(crate) fn settle(
        &mut self,
        code: &Code,
        cpu: &mut Cpu,
        fuel: &mut Fuel,
    ) -> Result<(), Trap> {
        if core::mem::take(&mut cpu.has_unpaid_pages) {
            for page in 0..code.page_count() {
                if cpu.pages[page] == PageState::Unpaid {
                    self.pay(code, page, cpu, fuel)?;
                }
            }
        }
        Ok(())
    }
}
