//! Emits the blocks in the order of their addresses, and the jumps, calls and returns between them.

use super::back_end::{Assembler, HOSTS};
use super::block::{Flag, Host, Place, Translator, load_all};
use super::code::Label;
use super::entries::Entries;
use super::exits::Source;
use super::native::{Leaving, Parts};
use super::output::{Output, Stub};
use super::plan::{COMMON, End, Facts, Plan};
use eth_riscv_syscalls::memory_map::CODE_START;

/// Rare paths are emitted at least this often, to stay in reach of a conditional jump.
const STUB_INTERVAL: usize = 128 << 10;

const FUNCTION_ALIGNMENT: usize = 16;
const LOOP_ALIGNMENT: usize = 32;

/// `None` if the program is beyond some limit of the JIT's.
pub(super) fn emit(plan: &Plan, guest_len: usize) -> Option<Parts> {
    let mut output = Output::new(Assembler::new(guest_len, &plan.regions.pinnings[COMMON]));
    let blocks = plan.graph.blocks.iter();
    let labels = blocks.map(|_| output.code.buffer.label()).collect();
    let mut layout = Layout {
        plan,
        output,
        labels,
        edges: Vec::new(),
    };
    layout.emit_blocks();
    layout.finish(guest_len)
}

struct Layout<'a> {
    plan: &'a Plan,
    output: Output,
    /// Of each block.
    labels: Vec<Label>,
    /// Taken branches that need more than a jump, each with the blocks that it joins.
    edges: Vec<(Label, usize, usize)>,
}

impl<'a> Layout<'a> {
    fn emit_blocks(&mut self) {
        let plan = self.plan;
        let (mut translator, mut stubs_at) = (Translator::new(), 0);
        let mut loop_heads = plan.loops.innermost.iter().map(|it| it.start).peekable();
        for (block, facts) in self.reachable_blocks() {
            if self.output.code.buffer.len() - stubs_at > STUB_INTERVAL {
                self.output.code.jump(self.labels[block]);
                self.emit_rare_paths();
                stubs_at = self.output.code.buffer.len();
            }
            while loop_heads.next_if(|&head| head < block).is_some() {}
            if plan.graph.blocks[block].starts_function {
                self.output.code.align(FUNCTION_ALIGNMENT);
            } else if loop_heads.peek() == Some(&block) {
                self.output.code.align(LOOP_ALIGNMENT);
            }
            self.output.code.buffer.bind(self.labels[block]);
            let credit = plan.credits[block];
            if credit.at_start > credit.paid {
                self.output.code.refund(credit.at_start - credit.paid);
            }
            let taken_if = translator.translate(&mut self.output, plan, block, facts);
            self.end_block(block, taken_if);
        }
        self.emit_rare_paths();
    }

    fn reachable_blocks(&self) -> impl Iterator<Item = (usize, &'a Facts)> + use<'a> {
        let facts = self.plan.knowledge.facts.iter().enumerate();
        facts.filter_map(|(block, facts)| Some((block, facts.as_ref()?)))
    }

    fn end_block(&mut self, block: usize, taken_if: Option<Flag>) {
        let graph = &self.plan.graph;
        let end = graph.blocks[block].steps.end;
        let last = || &graph.listing[end - 1];
        let code = &mut self.output.code;
        match graph.blocks[block].end {
            End::Jump(next) => self.follow_edge(block, next as usize, block + 1),
            End::Branch { taken, fallen } => {
                let label = self.label_for_edge(block, taken as usize);
                let flag = taken_if.expect("a branch has a condition");
                self.output.code.jump_if(flag, label);
                self.follow_edge(block, fallen as usize, block + 1);
            }
            End::Call {
                callee,
                returns_to: Some(next),
            } => {
                self.output
                    .detour(Stub::EmptyStack, Assembler::jump_if_stack_is_full);
                let code = &mut self.output.code;
                match callee {
                    Some(callee) => code.call(self.labels[callee as usize]),
                    None => code.call_target(last().address),
                }
                code.dispatch_unless_target_is(last().next_address);
                self.go_to(next as usize, block + 1);
            }
            End::Call {
                callee: Some(callee),
                ..
            } => code.jump(self.labels[callee as usize]),
            End::Call { .. } | End::IndirectJump => code.jump_to_target(last().address),
            End::Return => code.return_to_target(last().address),
            End::Syscall => code.leave(Leaving::Syscall, last().address),
            End::Interpreted => code.leave(Leaving::Handover, graph.listing[end].address),
        }
    }

    fn label_for_edge(&mut self, from: usize, to: usize) -> Label {
        let Plan {
            graph,
            regions,
            credits,
            ..
        } = self.plan;
        let pinnings = &regions.pinnings;
        if credits[from].at_end == credits[to].at_start
            && pinnings[regions.at_end(graph, from)] == pinnings[regions.at_start(graph, to)]
        {
            return self.labels[to];
        }
        let label = self.output.code.buffer.label();
        self.edges.push((label, from, to));
        label
    }

    /// Moves the registers, settles the credit, and jumps unless `to` is emitted next.
    fn follow_edge(&mut self, from: usize, to: usize, next: usize) {
        let Plan {
            graph,
            regions,
            credits,
            ..
        } = self.plan;
        let old = &regions.pinnings[regions.at_end(graph, from)];
        let new = &regions.pinnings[regions.at_start(graph, to)];
        if old != new {
            for (host, register) in (0..).map(Host).zip(old) {
                if !new.contains(register) {
                    self.output.code.store(register.0, host);
                }
            }
            let mut loads = [None; HOSTS.len()];
            for (load, register) in loads.iter_mut().zip(new) {
                let host = old.iter().position(|it| it == register);
                let host = host.map(|index| Place::Host(Host(index as u8)));
                *load = host.or(Some(Place::Slot(register.0)));
            }
            load_all(&mut self.output.code, loads);
        }

        let (have, need) = (credits[from].at_end, credits[to].at_start);
        if have > need {
            self.output.code.refund(have - need);
        } else if have < need {
            for (host, register) in (0..).zip(new) {
                self.output.exits.restore(register.0, Source::Host(host));
            }
            let exit = self.output.exit(graph.first_step(to).address, need, false);
            self.output.code.charge(need - have, exit);
        }
        self.go_to(to, next);
    }

    fn go_to(&mut self, block: usize, next: usize) {
        if block != next {
            self.output.code.jump(self.labels[block]);
        }
    }

    fn emit_rare_paths(&mut self) {
        for (label, from, to) in std::mem::take(&mut self.edges) {
            self.output.code.buffer.bind(label);
            self.follow_edge(from, to, usize::MAX);
        }
        self.output.emit_stubs();
    }

    /// The way from the table of landings to a block that takes its page for reached.
    fn emit_landing(&mut self, block: usize) {
        let (first, code) = (self.plan.graph.first_step(block), &mut self.output.code);
        if self.plan.leaves_for_pages {
            let unreached = code.buffer.label();
            code.jump_if_unreached(first.page(), unreached);
            code.jump(self.labels[block]);
            code.buffer.bind(unreached);
            code.leave(Leaving::Handover, first.address);
        } else {
            self.output.note_page(first.page());
            self.output.code.jump(self.labels[block]);
            self.output.emit_stubs();
        }
    }

    /// Adds the ways in from outside, and the table for indirect jumps.
    fn finish(mut self, guest_len: usize) -> Option<Parts> {
        let (plan, mut entries) = (self.plan, Entries::default());
        for pinning in &plan.regions.pinnings {
            entries.add_door(self.output.code.buffer.len());
            self.output.code.door(pinning);
        }
        let missed_jump = self.output.code.routines.missed_jump;
        let missed_jump = self.output.code.buffer.offset_of(missed_jump)? as u32;
        let mut landings = vec![missed_jump; guest_len / 2];
        for (block, facts) in self.reachable_blocks() {
            let first = plan.graph.first_step(block);
            let mut offset = self.output.code.buffer.offset_of(self.labels[block])?;
            if !plan.graph.blocks[block].is_landing {
                entries.add(plan, block, facts, offset);
                continue;
            }
            if facts.paid_pages.contains(first.page(), first.page()) {
                offset = self.output.code.buffer.len();
                self.emit_landing(block);
            }
            landings[(first.address - CODE_START as u32) as usize / 2] = offset as u32;
        }
        let Output {
            code, mut exits, ..
        } = self.output;
        exits.shrink_to_fit();
        entries.shrink_to_fit();
        Some(Parts {
            missed_jump,
            code: code.finish()?,
            landings: landings.into(),
            entries,
            exits,
        })
    }
}
