//! The order of the code, and where each guest register is.

use super::control::Stub;
use crate::Reg;
use crate::compiler::plan::Step;
use crate::compiler::regions::{COMMON, Regions};
use dynasmrt::{DynamicLabel, DynasmApi, VecAssembler, x64::X64Relocation};
use eth_riscv_syscalls::memory_map::CODE_START;

pub(super) const RAX: u8 = 0;
pub(super) const RDX: u8 = 2;

/// `rcx`, `rbp`, `rsi`, `rdi`, and `r8` to `r13`.
const HOSTS: [u8; 10] = [1, 5, 6, 7, 8, 9, 10, 11, 12, 13];

/// How far `rbx` is past the start of the `Cpu`.
const CPU_OFFSET: i32 = 128;

/// The displacement from `rbx` of a field of the `Cpu`.
macro_rules! field {
    ($($path:tt)+) => {
        $crate::compiler::back_end::emitter::displacement(std::mem::offset_of!($crate::cpu::Cpu, $($path)+))
    };
}
pub(super) use field;

pub(super) const fn displacement(offset: usize) -> i32 {
    offset as i32 - CPU_OFFSET
}

/// The displacement of a guest register. That of `x0` is never written, so it reads as zero.
pub(super) fn slot(register: Reg) -> i8 {
    (field!(registers) + 8 * i32::from(register.0)) as i8
}

pub(super) struct Emitter<'a> {
    pub(super) code: VecAssembler<X64Relocation>,
    pub(super) steps: &'a [Step],
    regions: &'a Regions<{ HOSTS.len() }>,
    pub(super) guest_len: usize,
    /// The step that is being emitted.
    pub(super) index: usize,
    region: usize,
    hosts: [Option<u8>; 32],
    /// The latest guest register to be stored from `rax`, and the offset just after that.
    stored: (Reg, usize),
    /// For each step, where a jump from its own page and from another goes.
    pub(super) labels: Vec<[DynamicLabel; 2]>,
    /// For each region, the way out with `eax` set.
    exits: Vec<DynamicLabel>,
    pub(super) table: DynamicLabel,
    /// Rare paths and the steps that they belong to. They go after all the common ones.
    pub(super) stubs: Vec<(DynamicLabel, usize, Stub)>,
}

impl<'a> Emitter<'a> {
    pub(super) fn new(
        steps: &'a [Step],
        regions: &'a Regions<{ HOSTS.len() }>,
        guest_len: usize,
    ) -> Self {
        let mut code = VecAssembler::new(0);
        let labels = steps
            .iter()
            .map(|_| [(); 2].map(|()| code.new_dynamic_label()))
            .collect();
        let exits = regions
            .pinned
            .iter()
            .map(|_| code.new_dynamic_label())
            .collect();
        let (table, hosts, stubs) = (code.new_dynamic_label(), [None; 32], Vec::new());
        let mut emitter = Self {
            code,
            steps,
            regions,
            guest_len,
            index: 0,
            region: COMMON,
            hosts,
            stored: (Reg::ZERO, usize::MAX),
            labels,
            exits,
            table,
            stubs,
        };
        emitter.assume(COMMON);
        emitter
    }

    /// The code, and the offset in it of the table of entries.
    pub(super) fn emit(mut self) -> Option<(Vec<u8>, usize)> {
        x86!(self
            ; push rbx ; push rbp ; push r12 ; push r13 ; push r14 ; push r15
            ; lea rbx, [rdi + CPU_OFFSET] ; mov rax, rsi ; mov r14, rdx ; mov r15, rcx
        );
        for (host, guest) in HOSTS.into_iter().zip(self.regions.pinned[COMMON]) {
            x86!(self ; mov Rq(host), [BYTE rbx + slot(guest)]);
        }
        x86!(self ; jmp rax);

        let mut entries = Vec::new();
        for (index, step) in self.steps.iter().enumerate() {
            self.index = index;
            if step.is_entry {
                self.switch_to(self.region_of(index));
                self.assume(self.region_of(index));
                entries.push((index, self.start_segment()));
            }
            match step.instruction.opcode {
                opcode if opcode.ends_block() => self.control(),
                opcode if opcode.access_size() > 0 => self.access(),
                _ => self.arithmetic(),
            }
        }
        let end = CODE_START as u32 + self.guest_len as u32;
        self.leave_for(end.into(), end);

        for (label, index, stub) in std::mem::take(&mut self.stubs) {
            self.index = index;
            self.assume(self.region_of(index));
            x86!(self ; =>label);
            self.emit_stub(stub);
        }
        self.emit_doors(&mut entries);

        x86!(self ; .align 4 ; =>self.table);
        let table = self.code.offset().0;
        let mut code = self.code.finalize().ok()?;
        code.resize(table + 2 * self.guest_len, 0);
        for (index, offset) in entries {
            let slot = table + 2 * (self.steps[index].address - CODE_START as u32) as usize;
            code[slot..][..4].copy_from_slice(&u32::try_from(table - offset).ok()?.to_le_bytes());
        }
        Some((code, table))
    }

    /// Emits the way out of each region. Entries into another than the common one get a way in that moves its registers.
    fn emit_doors(&mut self, entries: &mut [(usize, usize)]) {
        let mut ways_in = Vec::new();
        for region in 0..self.exits.len() {
            ways_in.push(self.code.new_dynamic_label());
            self.assume(COMMON);
            x86!(self ; =>ways_in[region]);
            self.switch_to(region);
            x86!(self ; jmp rax ; =>self.exits[region]);
            if region == COMMON {
                for (host, guest) in HOSTS.into_iter().zip(self.regions.pinned[COMMON]) {
                    x86!(self ; mov [BYTE rbx + slot(guest)], Rq(host));
                }
                x86!(self ; mov rdx, r15 ; pop r15 ; pop r14 ; pop r13 ; pop r12 ; pop rbp ; pop rbx ; ret);
            } else {
                self.assume(region);
                self.switch_to(COMMON);
                x86!(self ; jmp =>self.exits[COMMON]);
            }
        }
        for (index, offset) in entries {
            let region = self.region_of(*index);
            if self.regions.pinned[region] != self.regions.pinned[COMMON] {
                *offset = self.code.offset().0;
                x86!(self ; lea rax, [=>self.labels[*index][0]] ; jmp =>ways_in[region]);
            }
        }
    }

    pub(super) fn step(&self) -> &'a Step {
        &self.steps[self.index]
    }

    pub(super) fn region_of(&self, index: usize) -> usize {
        self.regions.of_step[index] as usize
    }

    /// Whether the registers are where `region` has them.
    pub(super) fn fits(&self, region: usize) -> bool {
        self.regions.pinned[region] == self.regions.pinned[self.region]
    }

    fn assume(&mut self, region: usize) {
        (self.region, self.hosts) = (region, [None; 32]);
        for (host, guest) in HOSTS.into_iter().zip(self.regions.pinned[region]) {
            self.hosts[usize::from(guest.0)] = Some(host);
        }
    }

    /// Moves the registers to where `region` has them. It keeps the scratch registers.
    pub(super) fn switch_to(&mut self, region: usize) {
        let (old, new) = (
            self.regions.pinned[self.region],
            self.regions.pinned[region],
        );
        let changed = || (0..HOSTS.len()).filter(|&index| old[index] != new[index]);
        // All stores come first, as a guest register may move from one host register to another.
        for index in changed() {
            x86!(self ; mov [BYTE rbx + slot(old[index])], Rq(HOSTS[index]));
        }
        for index in changed() {
            x86!(self ; mov Rq(HOSTS[index]), [BYTE rbx + slot(new[index])]);
        }
    }

    /// Returns from native code with the current step's address.
    pub(super) fn exit(&mut self, reason: u32) {
        self.exit_at(self.step().address, reason);
    }

    pub(super) fn exit_at(&mut self, pc: u32, reason: u32) {
        x86!(self ; mov eax, (pc | reason) as i32 ; jmp =>self.exits[self.region]);
    }

    pub(super) fn host(&self, guest: Reg) -> Option<u8> {
        self.hosts[usize::from(guest.0)]
    }

    /// Only straight after the store, where no jump can land: a segment starts with its metering.
    pub(super) fn is_in_rax(&self, guest: Reg) -> bool {
        self.stored == (guest, self.code.offset().0)
    }

    /// The host register that holds `guest`, which is `scratch` if it had to be loaded.
    pub(super) fn read(&mut self, guest: Reg, scratch: u8) -> u8 {
        self.host(guest).unwrap_or_else(|| {
            self.load(scratch, guest);
            scratch
        })
    }

    pub(super) fn load(&mut self, host: u8, guest: Reg) {
        match self.host(guest) {
            Some(source) if source == host => {}
            Some(source) => x86!(self ; mov Rq(host), Rq(source)),
            None if self.is_in_rax(guest) && host == RAX => {}
            None if self.is_in_rax(guest) => x86!(self ; mov Rq(host), rax),
            None => x86!(self ; mov Rq(host), [BYTE rbx + slot(guest)]),
        }
    }

    pub(super) fn write(&mut self, guest: Reg, host: u8) {
        match self.host(guest) {
            Some(destination) if destination == host => {}
            Some(destination) => x86!(self ; mov Rq(destination), Rq(host)),
            None if guest == Reg::ZERO => {}
            None => {
                x86!(self ; mov [BYTE rbx + slot(guest)], Rq(host));
                if host == RAX {
                    self.stored = (guest, self.code.offset().0);
                }
            }
        }
    }

    /// It keeps the scratch registers.
    pub(super) fn write_constant(&mut self, guest: Reg, value: i32) {
        match self.host(guest) {
            Some(host) => x86!(self ; mov Rq(host), value),
            None if guest == Reg::ZERO => {}
            None => x86!(self ; mov QWORD [BYTE rbx + slot(guest)], value),
        }
    }
}

/// One instruction whose last operand is a guest register, wherever that is.
macro_rules! with_guest {
    ($emitter:ident; $instruction:ident $($width:ident($host:expr)),*; $guest_width:ident $size:ident $guest:expr) => {
        match $emitter.host($guest) {
            Some(host) => x86!($emitter ; $instruction $($width($host),)* $guest_width(host)),
            None => x86!($emitter ; $instruction $($width($host),)* $size [BYTE rbx + slot($guest)]),
        }
    };
}
pub(super) use with_guest;
