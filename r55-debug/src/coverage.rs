//! Which lines of the author's source a transaction runs.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use eth_riscv_vm::{Exit, Machine, Trap};
use r55::revm::Inspector;
use r55::revm::handler::FrameResult;
use r55::revm::interpreter::FrameInput;

use crate::symbols::{SourceFrame, Symbols};
use crate::{Context, Contracts, Entry};

/// A project has these by path, as it has its own packages.
const R55_PACKAGES: [&str; 3] = ["eth-riscv-runtime", "eth-riscv-syscalls", "r55-components"];

/// How often each line has run, by file and line number.
pub type LineCounts = BTreeMap<PathBuf, BTreeMap<u32, u64>>;

/// A file, by its index, and a line in it.
type Line = (usize, u32);

/// The lines of the author's own files that some contracts have code for.
#[derive(Debug, Default)]
pub struct Lines {
    files: Vec<PathBuf>,
    /// By ELF file and address. Inlined code belongs to the lines that call it, too.
    tables: HashMap<PathBuf, BTreeMap<u64, Vec<Line>>>,
}

impl Lines {
    /// Reads the contracts' line tables.
    pub fn of(contracts: &Contracts) -> Self {
        let (mut lines, mut sources) = (Self::default(), HashMap::new());
        for contract in contracts.iter() {
            let Some(symbols) = Symbols::of(contract) else {
                continue;
            };
            let mut line_of = |frame: SourceFrame| {
                let is_own = !frame.is_dispatch() && !R55_PACKAGES.contains(&frame.package()?);
                let (file, line) = (frame.file.filter(|_| is_own)?, frame.line?);
                let source = sources.entry(file).or_insert_with_key(|file| {
                    let path = own_path(contracts, file)?;
                    let text = fs::read_to_string(&path).ok()?;
                    lines.files.push(path);
                    Some((lines.files.len() - 1, uncounted_lines(&text)))
                });
                let (index, uncounted) = source.as_ref()?;
                (!uncounted.contains(&line)).then_some((*index, line))
            };
            let table = symbols.addresses().map(|address| {
                let frames = symbols.frames(address).into_iter();
                (address, frames.filter_map(&mut line_of).collect())
            });
            let table = table.collect();
            lines.tables.insert(contract.elf.clone(), table);
        }
        lines
    }

    /// Every line, with a count of zero.
    pub fn unrun(&self) -> LineCounts {
        let mut counts = LineCounts::new();
        let lines = self.tables.values().flat_map(BTreeMap::values).flatten();
        self.add(lines.map(|&line| (line, 0)), &mut counts);
        counts
    }

    fn add(&self, runs: impl Iterator<Item = (Line, u64)>, counts: &mut LineCounts) {
        for ((file, line), count) in runs {
            let file = counts.entry(self.files[file].clone()).or_default();
            *file.entry(line).or_default() += count;
        }
    }
}

/// Where a file is, unless cargo has downloaded or vendored its package.
fn own_path(contracts: &Contracts, recorded: &str) -> Option<PathBuf> {
    let (package, file) = recorded.split_once('/')?;
    let directory = contracts.sources.get(package)?;
    let is_cargos = |it: &Path| {
        let marks = [".cargo-ok", ".cargo-checksum.json"];
        marks.iter().any(|mark| it.join(mark).exists())
    };
    let path = directory.join(file).canonicalize().ok()?;
    (!directory.ancestors().any(is_cargos)).then_some(path)
}

/// An attribute's code is a macro's, and a closing brace's is the compiler's.
fn uncounted_lines(text: &str) -> Vec<u32> {
    let is_uncounted = |line: &str| line == "}" || line.starts_with("#[") && line.ends_with(']');
    let lines = (1..).zip(text.lines());
    let uncounted = lines.filter(|(_, line)| is_uncounted(line.trim()));
    uncounted.map(|(number, _)| number).collect()
}

/// The inspector that counts the blocks which run.
pub(crate) struct Counter<'a> {
    contracts: &'a Contracts,
    /// The ELF file of each frame that has not ended, if its contract is known.
    open: Vec<Option<PathBuf>>,
    runs: HashMap<PathBuf, HashMap<Range<u64>, u64>>,
}

impl<'a> Counter<'a> {
    pub(crate) fn new(contracts: &'a Contracts) -> Self {
        Self {
            contracts,
            open: Vec::new(),
            runs: HashMap::new(),
        }
    }

    pub(crate) fn drive(&mut self, machine: &mut Machine) -> Exit {
        let Some(Some(elf)) = self.open.last() else {
            return machine.run();
        };
        let runs = self.runs.entry(elf.clone()).or_default();
        let mut ends = HashMap::new();
        loop {
            let start = machine.next_pc();
            let end = *(ends.entry(start)).or_insert_with(|| machine.block_ahead().end);
            let exit = machine.step_block();
            let stop = match exit {
                Some(Exit::Trap(Trap::OutOfFuel)) => start,
                Some(Exit::Trap(_)) => machine.pc() + 1,
                Some(Exit::NeedsPart) => machine.next_pc(),
                _ => end,
            };
            let has_stopped_early = (start..end).contains(&stop);
            let run = start..if has_stopped_early { stop } else { end };
            *runs.entry(run).or_default() += 1;
            if let Some(exit) = exit {
                return exit;
            }
        }
    }

    /// A line has run as often as the instruction of its that ran most.
    pub(crate) fn add_to(self, counts: &mut LineCounts, lines: &Lines) {
        for (elf, runs) in self.runs {
            let Some(table) = lines.tables.get(&elf) else {
                continue;
            };
            // Blocks overlap where a jump lands in the middle of one.
            let mut by_address = HashMap::<u64, u64>::new();
            for (addresses, count) in runs {
                for (&address, _) in table.range(addresses) {
                    *by_address.entry(address).or_default() += count;
                }
            }
            let mut by_line = HashMap::<Line, u64>::new();
            for (address, count) in by_address {
                for &line in &table[&address] {
                    let most = by_line.entry(line).or_default();
                    *most = count.max(*most);
                }
            }
            lines.add(by_line.into_iter(), counts);
        }
    }
}

impl Inspector<Context<'_>> for Counter<'_> {
    fn frame_start(
        &mut self,
        context: &mut Context<'_>,
        input: &mut FrameInput,
    ) -> Option<FrameResult> {
        let contract = Entry::new(self.contracts, context, input).contract;
        self.open.push(contract.map(|it| it.elf.clone()));
        None
    }

    fn frame_end(&mut self, _: &mut Context<'_>, _: &FrameInput, _: &mut FrameResult) {
        self.open.pop();
    }
}
