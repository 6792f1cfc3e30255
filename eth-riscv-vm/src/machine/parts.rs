//! Loads a running contract's parts on demand.

use super::Machine;
use crate::code::page_number;
use crate::image::open_part;
use crate::{PART_SIZE, Part, Trap};
use bytes::Bytes;

impl Machine {
    /// The part that the machine cannot go on without. Parts of data are wanted in their order.
    pub fn wanted_part(&self) -> Option<Part> {
        let program = self.program.as_ref().filter(|_| self.trap.is_none())?;
        if self.memory.wants_data {
            let loaded = self.memory.heap_len() - program.data.len();
            return program.part(false, loaded / PART_SIZE);
        }
        let page = page_number(self.next);
        if page >= program.code.page_count() {
            return None;
        }
        let segment = program.code.segment_of(page);
        let is_loaded = self.reached.segments & (1 << segment) != 0;
        if !self.awaits_code || is_loaded {
            return None;
        }
        // Segment 0 is the image's own code, and is not a part.
        let index = segment.checked_sub(1)?;
        program.part(true, index)
    }

    /// Gives it the code of that part's account, which must have passed [`Part::check`].
    ///
    /// # Errors
    /// If the part holds data, and the fuel or the memory limit does not cover it.
    pub fn provide_part(&mut self, part: &Part, account_code: &Bytes) -> Result<(), Trap> {
        if !part.is_code {
            let (_, start) = open_part(account_code);
            let loaded = self
                .memory
                .load_data(&account_code[start..], &mut self.fuel);
            self.trap = loaded.err();
            return loaded;
        }
        if let Some(program) = &self.program {
            program.add_part(part, account_code);
            self.reached.segments |= 1 << (part.index + 1);
            self.awaits_code = false;
        }
        Ok(())
    }
}
