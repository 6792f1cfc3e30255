//! Decoded instructions. A compressed instruction is expanded to its 32-bit equivalent.

use crate::Reg;

macro_rules! opcodes {
    ($($name:ident)*) => {
        /// An operation, named as in the RISC-V specification.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub(crate) enum Opcode { $($name,)* }

        impl Opcode {
            /// Every opcode, at the index of its discriminant.
            pub(crate) const ALL: &[Self] = &[$(Self::$name,)*];
        }

        /// `[function::<0>, function::<1>, ..]`, with an element for each opcode.
        macro_rules! for_each_opcode {
            ($function:ident) => {
                [$($function::<{ $crate::instruction::Opcode::$name as u8 }>,)*]
            };
        }
        pub(crate) use for_each_opcode;
    };
}

opcodes! {
    // rd = f(rs1, rs2)
    Add Sub Sll Slt Sltu Xor Srl Sra Or And Addw Subw Sllw Srlw Sraw
    Mul Mulh Mulhsu Mulhu Div Divu Rem Remu Mulw Divw Divuw Remw Remuw
    AddUw Sh1add Sh2add Sh3add Sh1addUw Sh2addUw Sh3addUw
    Andn Orn Xnor Max Maxu Min Minu Rol Ror Rolw Rorw Bclr Bext Binv Bset
    // rd = f(rs1, imm)
    Addi Slti Sltiu Xori Ori Andi Slli Srli Srai Addiw Slliw Srliw Sraiw
    SlliUw Rori Roriw Bclri Bexti Binvi Bseti
    // rd = f(rs1)
    Clz Ctz Cpop Clzw Ctzw Cpopw SextB SextH ZextH OrcB Rev8
    // rd = f(imm)
    Lui Auipc
    // Memory. An atomic's `imm` is an `Atomic`.
    Lb Lh Lw Ld Lbu Lhu Lwu Sb Sh Sw Sd AtomicW AtomicD
    // The ends of blocks. The last is no instruction: it follows those of each page.
    Beq Bne Blt Bge Bltu Bgeu Jal Jalr Ecall Ebreak Illegal EndOfPage
}

impl Opcode {
    pub(crate) const fn takes_two_registers(self) -> bool {
        self as u8 <= Self::Bset as u8
    }

    /// Whether it computes a register from registers and constants, and is no division.
    pub(crate) const fn is_quick_arithmetic(self) -> bool {
        self as u8 <= Self::Auipc as u8 && !self.is_division()
    }

    pub(crate) const fn is_division(self) -> bool {
        use Opcode::*;
        matches!(self, Div | Divu | Rem | Remu | Divw | Divuw | Remw | Remuw)
    }

    pub(crate) const fn is_load(self) -> bool {
        Self::Lb as u8 <= self as u8 && self as u8 <= Self::Lwu as u8
    }

    /// The opcode that computes the same from a register, if this one takes an immediate.
    pub(crate) const fn register_form(self) -> Self {
        use Opcode::*;
        match self {
            Addi => Add,
            Slti => Slt,
            Sltiu => Sltu,
            Xori => Xor,
            Ori => Or,
            Andi => And,
            Slli => Sll,
            Srli => Srl,
            Srai => Sra,
            Addiw => Addw,
            Slliw => Sllw,
            Srliw => Srlw,
            Sraiw => Sraw,
            Rori => Ror,
            Roriw => Rorw,
            Bclri => Bclr,
            Bexti => Bext,
            Binvi => Binv,
            Bseti => Bset,
            other => other,
        }
    }

    pub(crate) const fn is_branch(self) -> bool {
        Self::Beq as u8 <= self as u8 && self as u8 <= Self::Bgeu as u8
    }

    /// Whether it is a branch, a `jal` or a `jalr`.
    pub(crate) const fn is_jump(self) -> bool {
        Self::Beq as u8 <= self as u8 && self as u8 <= Self::Jalr as u8
    }

    /// Whether it is a load, a store or an atomic.
    pub(crate) const fn is_access(self) -> bool {
        Self::Lb as u8 <= self as u8 && self as u8 <= Self::AtomicD as u8
    }

    pub(crate) const fn is_atomic(self) -> bool {
        matches!(self, Self::AtomicW | Self::AtomicD)
    }

    pub(crate) const fn is_store(self) -> bool {
        matches!(self, Self::Sb | Self::Sh | Self::Sw | Self::Sd)
    }

    pub(crate) const fn writes_register(self) -> bool {
        matches!(self, Self::Jal | Self::Jalr) || !(self.is_store() || self.ends_block())
    }

    /// How many bytes of memory it reads or writes.
    pub(crate) const fn access_size(self) -> u8 {
        match self {
            Self::Lb | Self::Lbu | Self::Sb => 1,
            Self::Lh | Self::Lhu | Self::Sh => 2,
            Self::Lw | Self::Lwu | Self::Sw | Self::AtomicW => 4,
            Self::Ld | Self::Sd | Self::AtomicD => 8,
            _ => 0,
        }
    }

    pub(crate) const fn ends_block(self) -> bool {
        self as u8 >= Self::Beq as u8
    }
}

/// What an atomic instruction does. The discriminant is its `funct5` field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Atomic {
    Add = 0b00000,
    Swap = 0b00001,
    LoadReserved = 0b00010,
    StoreConditional = 0b00011,
    Xor = 0b00100,
    Or = 0b01000,
    And = 0b01100,
    Min = 0b10000,
    Max = 0b10100,
    Minu = 0b11000,
    Maxu = 0b11100,
}

impl Atomic {
    pub(crate) const fn from_funct5(funct5: u32) -> Option<Self> {
        Some(match funct5 {
            0b00000 => Self::Add,
            0b00001 => Self::Swap,
            0b00010 => Self::LoadReserved,
            0b00011 => Self::StoreConditional,
            0b00100 => Self::Xor,
            0b01000 => Self::Or,
            0b01100 => Self::And,
            0b10000 => Self::Min,
            0b10100 => Self::Max,
            0b11000 => Self::Minu,
            0b11100 => Self::Maxu,
            _ => return None,
        })
    }
}

/// An operation and its operands. Those that it does not have mean nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub(crate) opcode: Opcode,
    pub(crate) rd: Reg,
    pub(crate) rs1: Reg,
    pub(crate) rs2: Reg,
    pub(crate) imm: i32,
}

impl Instruction {
    pub(crate) const ILLEGAL: Self = Self::bare(Opcode::Illegal);

    pub(crate) const fn new(opcode: Opcode, rd: Reg, rs1: Reg, rs2: Reg, imm: i32) -> Self {
        Self {
            opcode,
            rd,
            rs1,
            rs2,
            imm,
        }
    }

    /// The register that it changes.
    pub(crate) fn destination(self) -> Option<Reg> {
        (self.opcode.writes_register() && self.rd != Reg::ZERO).then_some(self.rd)
    }

    /// The registers that it reads.
    pub(crate) fn sources(self) -> impl Iterator<Item = Reg> {
        use Opcode::*;
        let opcode = self.opcode;
        let reads_one = !matches!(opcode, Lui | Auipc | Jal | Ecall | Ebreak | Illegal);
        let reads_two = opcode.takes_two_registers()
            || opcode.is_store()
            || opcode.is_atomic()
            || opcode.is_branch();
        let sources = [reads_one.then_some(self.rs1), reads_two.then_some(self.rs2)];
        sources.into_iter().flatten()
    }

    /// With every operand zero.
    pub(crate) const fn bare(opcode: Opcode) -> Self {
        Self::new(opcode, Reg::ZERO, Reg::ZERO, Reg::ZERO, 0)
    }
}
