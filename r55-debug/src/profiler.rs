//! The inspector that makes a [`Profile`]. It counts in fuel.

use std::collections::BTreeMap;
use std::rc::Rc;

use eth_riscv_vm::prices::FUEL_PER_GAS;
use eth_riscv_vm::{Exit, Machine, Reg};
use r55::Syscall;
use r55::revm::Inspector;
use r55::revm::handler::FrameResult;
use r55::revm::interpreter::FrameInput;
use r55::revm::primitives::map::{HashMap, HashSet};

use crate::bill::{Bill, Run, Usage};
use crate::call_stack::CallStack;
use crate::profile::NodeId;
use crate::symbols::{SymbolCache, Symbols};
use crate::text::one_line;
use crate::{Context, Contracts, Entry, Profile};

pub(crate) struct Profiler<'a> {
    contracts: &'a Contracts,
    symbols: SymbolCache,
    tree: Tree,
    open: Vec<Open>,
}

/// The profile, and the nodes that have been looked up in it.
struct Tree {
    profile: Profile,
    known: HashMap<(NodeId, u64), NodeId>,
    libraries: HashSet<NodeId>,
}

struct Open {
    entry: Entry,
    symbols: Option<Rc<Symbols>>,
    stack: CallStack,
    /// The frame's own node, then that of each of `stack`'s callers.
    nodes: Vec<NodeId>,
    /// By the caller's node and the block's address.
    bills: HashMap<(NodeId, u64), Bill>,
    usage: Usage,
    /// What the fuel that goes before the machine runs again is for. `None` until it first runs.
    waiting_in: Option<NodeId>,
    /// The fuel that has not been put down to anything.
    fuel: u64,
}

impl Tree {
    /// The functions at `address`, called from `caller`.
    ///
    /// Dispatch is left out, and so is what the standard library inlines. Of the SDK's and the
    /// library's other functions, only the one that the contract calls is shown.
    fn at(&mut self, caller: NodeId, address: u64, symbols: Option<&Symbols>) -> NodeId {
        *self.known.entry((caller, address)).or_insert_with(|| {
            let frames = symbols.map(|it| it.frames(address)).unwrap_or_default();
            let mut node = caller;
            for frame in frames.iter().rev() {
                let is_library = frame.is_sdk() || frame.is_standard();
                let is_hidden = frame.is_dispatch()
                    || frame.inlined && frame.is_standard()
                    || is_library && self.libraries.contains(&node);
                if !is_hidden {
                    node = self.profile.child(node, &frame.function);
                    self.libraries.extend(is_library.then_some(node));
                }
            }
            node
        })
    }

    fn add_named(&mut self, parent: NodeId, name: &str, fuel: u64) {
        if fuel > 0 {
            let node = self.profile.child(parent, name);
            self.profile.add(node, fuel);
        }
    }
}

impl Open {
    fn caller(&self) -> NodeId {
        self.nodes[self.nodes.len() - 1]
    }

    /// Takes what has gone since the last time.
    fn spend_down_to(&mut self, fuel: u64) -> u64 {
        let spent = self.fuel.saturating_sub(fuel);
        self.fuel -= spent;
        spent
    }

    fn step(&mut self, machine: &mut Machine, tree: &mut Tree) -> Option<Exit> {
        let (start, memory) = (machine.next_pc(), machine.memory_size());
        let (caller, exit) = (self.caller(), self.stack.step(machine));
        let run = Run {
            start,
            ticks: self.stack.blocks[&start]
                .instructions
                .iter()
                .map(|it| it.1)
                .sum(),
            memory: (memory, machine.memory_size()),
            fuel: self.spend_down_to(machine.fuel()),
        };
        let bill = self.bills.entry((caller, start)).or_default();
        self.usage.itemise(machine.rules(), &run, bill);

        self.nodes.truncate(self.stack.callers.len() + 1);
        if let Some((call, _)) = self.stack.callers.get(self.nodes.len() - 1) {
            (self.nodes).push(tree.at(caller, call.pc, self.symbols.as_deref()));
        }
        exit
    }

    /// Shares out each block's fuel among its instructions, which may be of several functions.
    fn add_blocks(&self, tree: &mut Tree) {
        let symbols = self.symbols.as_deref();
        // In a fixed order, since what is shown of a library depends on what was met before.
        for (&(caller, start), bill) in BTreeMap::from_iter(&self.bills) {
            let instructions = &self.stack.blocks[&start].instructions;
            let mut ticks_left: u64 = instructions.iter().map(|it| it.1).sum();
            let mut left = bill.instructions;
            for &(address, ticks) in instructions {
                let node = tree.at(caller, address, symbols);
                let fuel = (left * ticks).checked_div(ticks_left).unwrap_or(0);
                tree.profile.add(node, fuel);
                (left, ticks_left) = (left - fuel, ticks_left - ticks);
            }
            let first = tree.at(caller, start, symbols);
            tree.add_named(first, "[code page]", bill.code_page + left);
            tree.add_named(first, "[stack growth]", bill.stack_growth);
            // It depends on all that the frame has run, so no one function is to blame.
            tree.add_named(self.nodes[0], "[surcharge]", bill.surcharge);
        }
    }
}

impl<'a> Profiler<'a> {
    pub(crate) fn new(contracts: &'a Contracts) -> Self {
        Self {
            contracts,
            symbols: SymbolCache::default(),
            tree: Tree {
                profile: Profile::new(),
                known: HashMap::default(),
                libraries: HashSet::default(),
            },
            open: Vec::new(),
        }
    }

    pub(crate) fn finish(self) -> Profile {
        self.tree.profile
    }

    pub(crate) fn drive(&mut self, machine: &mut Machine) -> Exit {
        let (open, tree) = (
            self.open.last_mut().expect("a machine runs in a frame"),
            &mut self.tree,
        );
        let spent = open.spend_down_to(machine.fuel());
        match open.waiting_in {
            Some(syscall) => tree.profile.add(syscall, spent),
            None => tree.add_named(open.nodes[0], "[start]", spent),
        }
        let exit = loop {
            if let Some(exit) = open.step(machine, tree) {
                break exit;
            }
        };
        let here = tree.at(
            open.caller(),
            open.stack.current.pc,
            open.symbols.as_deref(),
        );
        let syscall = Syscall::from_number(machine.register(Reg::T0));
        open.waiting_in = Some(match (exit, syscall) {
            (Exit::Syscall, Some(syscall)) => tree.profile.child(here, &format!("[{syscall:?}]")),
            (Exit::NeedsPart, _) => tree.profile.child(here, "[part]"),
            _ => here,
        });
        exit
    }
}

impl Inspector<Context<'_>> for Profiler<'_> {
    fn frame_start(
        &mut self,
        context: &mut Context<'_>,
        input: &mut FrameInput,
    ) -> Option<FrameResult> {
        let entry = Entry::new(self.contracts, context, input);
        let address = entry.address.map(|address| address.to_string());
        let name = entry.name().or(address.as_deref()).unwrap_or("unknown");
        let function = one_line(entry.function_name(self.contracts));
        let parent = self
            .open
            .last()
            .map(|it| it.waiting_in.unwrap_or(it.nodes[0]));
        let label = format!("{name}.{function} [{}]", entry.vm);
        let node = self
            .tree
            .profile
            .child(parent.unwrap_or(Profile::ROOT), &label);
        self.open.push(Open {
            symbols: entry.contract.as_ref().and_then(|it| self.symbols.get(it)),
            stack: CallStack::default(),
            nodes: vec![node],
            bills: HashMap::default(),
            usage: Usage::default(),
            waiting_in: None,
            fuel: entry.gas_limit.saturating_mul(FUEL_PER_GAS),
            entry,
        });
        None
    }

    fn frame_end(&mut self, _: &mut Context<'_>, _: &FrameInput, result: &mut FrameResult) {
        let Some(mut open) = self.open.pop() else {
            return;
        };
        open.add_blocks(&mut self.tree);
        let used = open.entry.gas_used(result);
        let rest = open.spend_down_to((open.entry.gas_limit - used) * FUEL_PER_GAS);
        let (frame, status) = (open.nodes[0], result.instruction_result());
        match open.waiting_in {
            Some(place) if status.is_halt() => {
                self.tree.add_named(place, "[lost by halting]", rest)
            }
            // The last syscall, with the deposit of code and the rounding up to a whole gas.
            Some(syscall) => self.tree.profile.add(syscall, rest),
            None => self.tree.profile.add(frame, rest),
        }
        if let Some(parent) = self.open.last_mut() {
            parent.fuel = parent.fuel.saturating_sub(used * FUEL_PER_GAS);
        }
    }
}
