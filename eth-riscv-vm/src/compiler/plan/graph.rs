//! The control-flow graph.
//!
//! A block here is longer than a basic block. It has one way in, but runs on through side exits,
//! through short branches that become conditional moves, and over the ends of pages.

use super::listing::{Flow, Listing, Step};
use super::outlook::Outlook;
use super::shapes::{Shape, Survey};
use crate::Program;
use std::ops::Range;

/// Bounds the work on one block, and the numbers in it.
const MOST_STEPS: usize = 512;

/// How a block ends. Each number is a block's index.
#[derive(Clone, Copy)]
pub(crate) enum End {
    Jump(u32),
    Branch {
        taken: u32,
        fallen: u32,
    },
    /// `callee` is `None` if a register holds it. With `returns_to`, it is a call of the host's.
    Call {
        callee: Option<u32>,
        returns_to: Option<u32>,
    },
    /// A return of the host's.
    Return,
    IndirectJump,
    Syscall,
    /// The instruction after the block's last is for the interpreter.
    Interpreted,
}

pub(crate) struct Block {
    pub(crate) steps: Range<usize>,
    pub(crate) end: End,
    /// Whether calls, returns and indirect jumps arrive here. No branch or plain jump does.
    pub(crate) is_landing: bool,
    pub(crate) starts_function: bool,
    /// Whether backward edges arrive here. The block before is then empty, and takes all the others.
    pub(crate) heads_loop: bool,
    /// How many branches and jumps arrive, falling through included.
    pub(crate) sources: u32,
}

impl Block {
    /// The blocks that it branches or jumps to.
    pub(crate) fn successors(&self) -> impl Iterator<Item = usize> + use<> {
        let (first, second) = match self.end {
            End::Jump(next) => (Some(next), None),
            End::Branch { taken, fallen } => (Some(taken), Some(fallen)),
            _ => (None, None),
        };
        first.into_iter().chain(second).map(|block| block as usize)
    }
}

pub(crate) struct Graph {
    pub(crate) listing: Listing,
    shapes: Vec<Shape>,
    /// In the order of their addresses.
    pub(crate) blocks: Vec<Block>,
}

impl Graph {
    pub(crate) fn new(program: &Program) -> Self {
        let listing = Listing::read(&program.code);
        let outlook = Outlook::new(&listing, listing.index_of(program.entry));
        let survey = Survey::new(program, &listing, &outlook);
        let blocks = Cutter::new(&listing, &outlook, &survey).cut();
        let shapes = survey.shapes;
        Self {
            listing,
            shapes,
            blocks,
        }
    }

    /// The instruction at which a block starts, even an empty block.
    pub(crate) fn first_step(&self, block: usize) -> &Step {
        &self.listing[self.blocks[block].steps.start]
    }

    /// A block's steps and their indices, but for those that a side exit or a choice skips.
    pub(crate) fn pieces(&self, block: usize) -> impl Iterator<Item = (usize, &Step, &Shape)> {
        let Range { mut start, end } = self.blocks[block].steps;
        std::iter::from_fn(move || {
            let index = start;
            (index < end).then(|| {
                start = after(&self.shapes, index);
                (index, &self.listing[index], &self.shapes[index])
            })
        })
    }

    pub(crate) fn arm(&self, steps: &Range<u32>) -> &[Step] {
        &self.listing.steps[steps.start as usize..steps.end as usize]
    }

    pub(crate) fn arm_price(&self, steps: &Range<u32>) -> u32 {
        self.arm(steps).iter().map(Step::price).sum()
    }

    /// A choice is priced by its dearer arm.
    pub(crate) fn piece_price(&self, step: &Step, shape: &Shape) -> u32 {
        step.price()
            + match shape {
                Shape::Choice { fallen, taken } => {
                    self.arm_price(fallen).max(self.arm_price(taken))
                }
                _ => 0,
            }
    }
}

fn after(shapes: &[Shape], index: usize) -> usize {
    match &shapes[index] {
        Shape::Plain => index + 1,
        Shape::SideExit { next, .. } => *next as usize,
        Shape::Choice { taken, .. } => taken.end as usize,
    }
}

/// The blocks that start at one step, by how control arrives.
#[derive(Clone, Copy, Default)]
struct Starts {
    landing: u32,
    forward: u32,
    backward: u32,
}

struct Cutter<'a> {
    listing: &'a Listing,
    outlook: &'a Outlook,
    survey: &'a Survey<'a>,
    blocks: Vec<Block>,
    starts: Vec<Starts>,
    /// The blocks that hold instructions, each with the step that ends it, if one does.
    bodies: Vec<(usize, Option<usize>)>,
}

impl<'a> Cutter<'a> {
    fn new(listing: &'a Listing, outlook: &'a Outlook, survey: &'a Survey<'a>) -> Self {
        Self {
            listing,
            outlook,
            survey,
            blocks: Vec::new(),
            starts: vec![Starts::default(); listing.len()],
            bodies: Vec::new(),
        }
    }

    fn cut(mut self) -> Vec<Block> {
        let (mut start, mut is_fallen_into) = (0, false);
        while start < self.listing.len() {
            if !self.survey.arrivals[start].is_reached {
                start += 1;
                continue;
            }
            let last = self.add_blocks(start, is_fallen_into);
            is_fallen_into =
                last.is_none_or(|last| matches!(self.listing[last].flow, Flow::Branch(_)));
            start = last.map_or(self.blocks[self.blocks.len() - 1].steps.end, |it| it + 1);
        }

        let mut function = 0;
        for &(block, last) in &self.bodies {
            let Range { start, end } = self.blocks[block].steps;
            if self.survey.arrivals[start].is_called {
                function = start;
            }
            self.blocks[block].end = match last {
                Some(last) => self.end_of(last, function),
                None => End::Jump(self.starts[end].forward),
            };
        }
        for block in 0..self.blocks.len() {
            for successor in self.blocks[block].successors() {
                self.blocks[successor].sources += 1;
            }
        }
        self.blocks
    }

    /// Adds the block that starts at this step, after the empty ones that it needs.
    /// Returns the step that ends it, unless it runs on into the next.
    fn add_blocks(&mut self, start: usize, is_fallen_into: bool) -> Option<usize> {
        let arrivals = self.survey.arrivals[start];
        let landing = self.blocks.len() as u32;
        if arrivals.is_landing && (is_fallen_into || arrivals.forward + arrivals.backward > 0) {
            self.add_empty(start);
        }
        let forward = self.blocks.len() as u32;
        if arrivals.backward > 0 {
            self.add_empty(start);
        }
        let backward = self.blocks.len() as u32;
        self.starts[start] = Starts {
            landing,
            forward,
            backward,
        };

        let (end, last) = self.find_end(start);
        self.bodies.push((self.blocks.len(), last));
        self.add_empty(start);
        let body = &mut self.blocks[backward as usize];
        (body.steps.end, body.heads_loop) = (end, arrivals.backward > 0);
        let first = &mut self.blocks[landing as usize];
        (first.is_landing, first.starts_function) = (arrivals.is_landing, arrivals.is_called);
        last
    }

    fn add_empty(&mut self, step: usize) {
        self.blocks.push(Block {
            steps: step..step,
            end: End::Jump(self.blocks.len() as u32 + 1),
            is_landing: false,
            starts_function: false,
            heads_loop: false,
            sources: 0,
        });
    }

    fn find_end(&self, start: usize) -> (usize, Option<usize>) {
        let mut index = start;
        loop {
            match self.listing[index].flow {
                Flow::Next => {}
                Flow::Branch(_) if self.survey.shapes[index] != Shape::Plain => {}
                Flow::Interpreted => return (index, Some(index)),
                _ => return (index + 1, Some(index)),
            }
            index = after(&self.survey.shapes, index);
            if self.survey.arrivals[index].starts_block() || index - start >= MOST_STEPS {
                return (index, None);
            }
        }
    }

    /// A syscall leaves native code and drops the host's stack, so the processor would mispredict
    /// each return that follows. A function that makes one is therefore called by a jump.
    fn end_of(&self, last: usize, function: usize) -> End {
        let edge_to = |target: u32| match target as usize > last {
            true => self.starts[target as usize].forward,
            false => self.starts[target as usize].backward,
        };
        let returns_to = || {
            let comes_back = self.survey.comes_back(last);
            comes_back.then(|| self.starts[last + 1].landing)
        };
        match self.listing[last].flow {
            Flow::Branch(Some(target)) => End::Branch {
                taken: edge_to(target),
                fallen: edge_to(last as u32 + 1),
            },
            Flow::Jump(target) => End::Jump(edge_to(target)),
            Flow::Call(callee) => End::Call {
                callee: Some(self.starts[callee as usize].landing),
                returns_to: returns_to().filter(|_| !self.outlook.makes_syscalls(callee as usize)),
            },
            Flow::IndirectCall => End::Call {
                callee: None,
                returns_to: returns_to(),
            },
            Flow::Return if !self.outlook.makes_syscalls(function) => End::Return,
            Flow::Return | Flow::IndirectJump => End::IndirectJump,
            Flow::Syscall => End::Syscall,
            Flow::Interpreted | Flow::Next | Flow::Branch(None) => End::Interpreted,
        }
    }
}
