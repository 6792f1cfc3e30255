//! The optimising JIT's whole-program analysis, which runs before any block is translated. It is
//! independent of the host's architecture.

mod dataflow;
mod facts;
mod graph;
mod guards;
mod listing;
mod loops;
mod metering;
mod outlook;
mod regions;
mod shapes;

pub(super) use facts::{Facts, NearPages, Reach};
pub(super) use graph::{End, Graph};
pub(super) use guards::Guard;
pub(super) use listing::Step;
pub(super) use regions::{COMMON, Pinning};
pub(super) use shapes::Shape;

use crate::{Program, rules::PageContents};
use eth_riscv_syscalls::memory_map::DATA_START;

pub(super) struct Plan {
    pub(super) graph: Graph,
    pub(super) loops: loops::Loops,
    pub(super) regions: regions::Regions,
    pub(super) credits: Vec<metering::Credit>,
    pub(super) knowledge: dataflow::Knowledge,
    /// Whether native code must return before it enters a new page, because that may take a part
    /// or change the rate. Otherwise it only notes the page, to be paid for later.
    pub(super) leaves_for_pages: bool,
}

impl Plan {
    pub(super) fn new(program: &Program, graph: Graph) -> Self {
        let (code, is_whole) = (&program.code, program.data_in_parts == 0);
        let zeroed_len = if is_whole { program.zeroed_len } else { 0 };
        let data_len = program.data.len() as i32 + zeroed_len as i32;
        let data = DATA_START as i32..DATA_START as i32 + data_len;
        let steps = graph.listing.steps.iter();
        let jumps = steps
            .filter(|step| step.instruction.opcode.is_jump())
            .count();
        let spread = jumps as u64 + code.page_count() as u64 * PageContents::LEAST_SPREAD;
        let loops = loops::Loops::find(&graph);
        Self {
            regions: regions::Regions::choose(&graph, &loops),
            credits: metering::plan(&graph, &loops),
            knowledge: dataflow::solve(&graph, data),
            leaves_for_pages: code.has_parts() || code.rules.code_rate.rises_by(spread),
            loops,
            graph,
        }
    }
}
