//! Finding the code that only prepares the message of a library's panic.
//!
//! Just before a panic with arguments, its function takes the address of each argument's `fmt`.
//! Those addresses are all that makes the linker keep kilobytes of formatting code. An instruction
//! is *doomed* if every path from it leads to a panic that a library raises, with no loop, syscall
//! or other call on the way. Whatever only doomed instructions refer to can have no effect but on
//! that panic's message, so [`crate::panics`] leaves it out.

use std::collections::{HashMap, HashSet};

use object::{Object, ObjectSection, ObjectSymbol, SectionIndex, SectionKind};

use crate::flow::{self, Flow};
use crate::object_file::{Elf, functions};
use crate::origin::{Lines, Origins};
use crate::raisers::Raisers;

/// The functions of `core` through which every panic goes.
const PANICKING: &str = "core::panicking::";

/// The SDK's functions that revert without formatting anything.
const REVERTING: &str = "r55_panic_";

/// What the compiler calls to move an argument into place.
const COPYING: [&str; 3] = ["memcpy", "memmove", "memset"];

/// The prologues that small code calls.
const SAVING: &str = "__riscv_save_";

/// Places in an object file: a section, and an offset in it.
pub(crate) type Places = HashSet<(SectionIndex, u64)>;

/// The doomed instructions of `object`. `program` is that linked with nothing relaxed or folded.
pub(crate) fn doomed(object: &[u8], program: &[u8], origins: &Origins) -> object::Result<Places> {
    let (object, program) = (Elf::parse(object)?, Elf::parse(program)?);
    let addresses = doomed_addresses(&program, origins)?;
    let linked: HashMap<_, _> = functions(&program)
        .filter_map(|(_, symbol)| Some((symbol.name().ok()?, symbol)))
        .collect();

    let mut places = Places::new();
    for (_, symbol) in functions(&object) {
        let copy = linked.get(symbol.name()?);
        let copy = copy.filter(|copy| copy.size() == symbol.size());
        if let (Some(copy), Some(section)) = (copy, symbol.section_index()) {
            let offsets = (0..symbol.size()).step_by(2);
            let doomed = offsets.filter(|offset| addresses.contains(&(copy.address() + offset)));
            places.extend(doomed.map(|offset| (section, symbol.address() + offset)));
        }
    }
    Ok(places)
}

fn doomed_addresses(program: &Elf<'_>, origins: &Origins) -> object::Result<HashSet<u64>> {
    let mut doomed = HashSet::new();
    let Some(lines) = Lines::new(program, origins) else {
        return Ok(doomed);
    };
    let (mut names, mut panicking) = (HashMap::new(), Vec::new());
    for (name, symbol) in functions(program).filter(|(_, symbol)| symbol.size() > 0) {
        if name.starts_with(PANICKING) {
            panicking.push(symbol.address()..symbol.address() + symbol.size());
        }
        names.insert(symbol.address(), name);
    }
    let mut undecided = Vec::new();
    for section in program
        .sections()
        .filter(|it| it.kind() == SectionKind::Text)
    {
        undecided.extend(flow::instructions(section.data()?, section.address()));
    }
    let raisers = Raisers::new(&lines, undecided.iter().map(|(address, ..)| *address));
    // These serve the author's panics too.
    undecided.retain(|(address, ..)| !panicking.iter().any(|it| it.contains(address)));
    // Most paths lead forwards, so few passes are needed.
    undecided.reverse();

    loop {
        let known = doomed.len();
        undecided.retain(|&(address, len, flow)| {
            let next = address + len;
            let is_doomed = match flow {
                Flow::Next => doomed.contains(&next),
                Flow::Branch(to) => doomed.contains(&next) && doomed.contains(&to),
                Flow::Jump(to) | Flow::Call(to) => {
                    match names.get(&to).map_or("", String::as_str) {
                        name if name.starts_with(REVERTING) => true,
                        name if name.starts_with(PANICKING) => raisers.is_library(address),
                        name if COPYING.contains(&name) || name.starts_with(SAVING) => {
                            flow == Flow::Call(to) && doomed.contains(&next)
                        }
                        _ => doomed.contains(&to),
                    }
                }
                Flow::Unknown => false,
            };
            doomed.extend(is_doomed.then_some(address));
            !is_doomed
        });
        if doomed.len() == known {
            return Ok(doomed);
        }
    }
}
