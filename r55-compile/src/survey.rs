//! Telling a contract that computes from one that moves values between calldata and storage.
//!
//! The first spends its gas on instructions, and wants fast code. The second spends it on
//! syscalls and on the pages of code that it enters, and wants small code. What gives the first
//! away is how much of its code comes from libraries that know nothing of the chain.

use object::{Object, ObjectSection, ObjectSymbol};

use crate::flow::{self, Flow};
use crate::object_file::{Elf, functions};
use crate::origin::{Frame, Lines, Origin, Origins};

/// This much of libraries' code is worth making fast if it has a loop.
const BYTES_WITH_A_LOOP: u64 = 256;
/// This much is worth it anyway, since the loop may be its caller's.
const BYTES_WITHOUT_A_LOOP: u64 = 2048;

/// The parts of the standard library that are algorithms in their own right.
const ALGORITHMS: [&str; 2] = ["/src/collections/", "/src/slice/sort/"];

/// Whether the deployed code of a program, which was built to be small, should be fast instead.
pub(crate) fn computes(program: &Elf<'_>, origins: &Origins) -> object::Result<bool> {
    let text = program.section_by_name(".text");
    let (Some(text), Some(lines)) = (text, Lines::new(program, origins)) else {
        return Ok(false);
    };
    // Small code ends its functions by jumping back to these, which is no loop.
    let epilogues: Vec<_> = functions(program)
        .filter(|(name, _)| name.starts_with("__riscv_restore_"))
        .map(|(_, symbol)| symbol.address())
        .collect();
    let (mut bytes, mut has_loop) = (0, false);
    for (address, len, flow) in flow::instructions(text.data()?, text.address()) {
        let frames = lines.frames(address);
        bytes += if frames.iter().any(is_library) {
            len
        } else {
            0
        };
        if let Flow::Branch(to) | Flow::Jump(to) = flow
            && to <= address
            && !epilogues.contains(&to)
        {
            // An iterator's loop is its user's. One over the limbs of a `U256` is not.
            let is_owner =
                |frame: &&Frame<'_>| frame.origin != Origin::Standard || is_library(frame);
            has_loop |= frames.iter().find(is_owner).is_some_and(is_library);
        }
    }
    Ok(bytes >= BYTES_WITHOUT_A_LOOP || has_loop && bytes >= BYTES_WITH_A_LOOP)
}

fn is_library(frame: &Frame<'_>) -> bool {
    match frame.origin {
        Origin::Library | Origin::LocalLibrary => true,
        Origin::Standard => ALGORITHMS.iter().any(|path| frame.file.contains(path)),
        Origin::Contract | Origin::Sdk | Origin::Unknown => false,
    }
}
