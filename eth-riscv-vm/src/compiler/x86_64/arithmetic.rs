//! Instructions that compute a register from others.

use super::emitter::{Emitter, RAX, RDX, slot, with_guest};
use crate::Reg;
use crate::instruction::{Instruction, Opcode::*};

impl Emitter<'_> {
    pub(super) fn arithmetic(&mut self) {
        let Instruction {
            opcode,
            rd,
            rs1,
            imm,
            ..
        } = self.step().instruction;
        if rd == Reg::ZERO {
            return;
        }
        let result = match opcode {
            Lui => return self.write_constant(rd, imm),
            Addi if rs1 == Reg::ZERO => return self.write_constant(rd, imm),
            Addi if imm == 0 => self.read(rs1, self.host(rd).unwrap_or(RAX)),
            Auipc => {
                x86!(self ; mov rax, QWORD i64::from(self.step().address) + i64::from(imm));
                RAX
            }
            Div | Divu | Rem | Remu | Divw | Divuw | Remw | Remuw => self.divide(),
            Mulh | Mulhsu | Mulhu => self.multiply_high(),
            _ if opcode.takes_two_registers() => self.with_registers(),
            _ => self.with_immediate(),
        };
        let is_word = matches!(
            opcode,
            Addw | Subw
                | Sllw
                | Srlw
                | Sraw
                | Mulw
                | Divw
                | Divuw
                | Remw
                | Remuw
                | Rolw
                | Rorw
                | Addiw
                | Slliw
                | Sraiw
                | Roriw
        );
        // Any other logical shift right clears the sign.
        if is_word || (opcode == Srliw && imm == 0) {
            let wide = self.host(rd).unwrap_or(RAX);
            x86!(self ; movsxd Rq(wide), Rd(result));
            return self.write(rd, wide);
        }
        self.write(rd, result);
    }

    /// Each of these returns the host register that has the result.
    fn with_registers(&mut self) -> u8 {
        let Instruction {
            opcode,
            rd,
            rs1: mut a,
            rs2: mut b,
            ..
        } = self.step().instruction;
        let commutes = matches!(
            opcode,
            Add | Addw | Xor | Or | And | Xnor | Mul | Mulw | Max | Maxu | Min | Minu
        );
        // Best first is what is in the result's register already. Second can be read from memory.
        let is_ready = |guest| match self.host(rd) {
            Some(_) => guest == rd,
            None => self.is_in_rax(guest),
        };
        if commutes && !is_ready(a) && (is_ready(b) || self.host(a).is_none()) {
            (a, b) = (b, a);
        }
        // `any` suits code that reads both operands before it writes; `out` suits all.
        let any = self.host(rd).unwrap_or(RAX);
        let out = if b == rd && a != rd { RAX } else { any };
        macro_rules! binary {
            ($instruction:ident) => {{
                self.load(out, a);
                with_guest!(self; $instruction Rq(out); Rq QWORD b);
                out
            }};
        }
        macro_rules! select {
            ($take_second:ident) => {{
                self.load(out, a);
                with_guest!(self; cmp Rq(out); Rq QWORD b);
                with_guest!(self; $take_second Rq(out); Rq QWORD b);
                out
            }};
        }
        macro_rules! both {
            ($result:expr, $x:ident $y:ident $($line:tt)*) => {{
                let ($x, $y) = (self.read(a, RAX), self.read(b, RDX));
                x86!(self $($line)*);
                $result
            }};
        }
        macro_rules! in_scratch {
            ($($line:tt)*) => {{
                self.load(RAX, a);
                self.load(RDX, b);
                x86!(self $($line)*);
                RAX
            }};
        }
        match opcode {
            Add | Addw if a != rd && self.host(b).is_some() => self.shifted_sum(a, b, 0, false),
            Add | Addw => binary!(add),
            Sub | Subw => binary!(sub),
            Xor => binary!(xor),
            Or => binary!(or),
            And => binary!(and),
            Mul | Mulw => binary!(imul),
            Slt | Sltu => {
                let left = self.read(a, RDX);
                // Clearing first spares a wait on the register's old value.
                let flag = if a == rd || b == rd { RAX } else { any };
                x86!(self ; xor Rd(flag), Rd(flag));
                with_guest!(self; cmp Rq(left); Rq QWORD b);
                if opcode == Slt {
                    x86!(self ; setl Rb(flag))
                } else {
                    x86!(self ; setb Rb(flag))
                }
                flag
            }
            Sll => both!(any, x y ; shlx Rq(any), Rq(x), Rq(y)),
            Srl => both!(any, x y ; shrx Rq(any), Rq(x), Rq(y)),
            Sra => both!(any, x y ; sarx Rq(any), Rq(x), Rq(y)),
            Sllw => both!(any, x y ; shlx Rd(any), Rd(x), Rd(y)),
            Srlw => both!(any, x y ; shrx Rd(any), Rd(x), Rd(y)),
            Sraw => both!(any, x y ; sarx Rd(any), Rd(x), Rd(y)),
            Sh1add => self.shifted_sum(a, b, 1, false),
            Sh2add => self.shifted_sum(a, b, 2, false),
            Sh3add => self.shifted_sum(a, b, 3, false),
            AddUw => self.shifted_sum(a, b, 0, true),
            Sh1addUw => self.shifted_sum(a, b, 1, true),
            Sh2addUw => self.shifted_sum(a, b, 2, true),
            Sh3addUw => self.shifted_sum(a, b, 3, true),
            Andn => both!(any, x y ; andn Rq(any), Rq(y), Rq(x)),
            Bext => both!(any, x y ; shrx Rq(any), Rq(x), Rq(y) ; and Rd(any), 1),
            Orn => in_scratch!(; not rdx ; or rax, rdx),
            Xnor => in_scratch!(; xor rax, rdx ; not rax),
            Max => select!(cmovl),
            Maxu => select!(cmovb),
            Min => select!(cmovg),
            Minu => select!(cmova),
            Bclr => in_scratch!(; btr rax, rdx),
            Binv => in_scratch!(; btc rax, rdx),
            Bset => in_scratch!(; bts rax, rdx),
            // The count must be in `rcx`, which belongs to a guest register.
            Rol => in_scratch!(; xchg rcx, rdx ; rol rax, cl ; mov rcx, rdx),
            Ror => in_scratch!(; xchg rcx, rdx ; ror rax, cl ; mov rcx, rdx),
            Rolw => in_scratch!(; xchg rcx, rdx ; rol eax, cl ; mov rcx, rdx),
            Rorw => in_scratch!(; xchg rcx, rdx ; ror eax, cl ; mov rcx, rdx),
            _ => unreachable!("`arithmetic` handles the rest"),
        }
    }

    /// `(a << shift) + b`, with only the low half of `a` if `is_word`.
    fn shifted_sum(&mut self, a: Reg, b: Reg, shift: u8, is_word: bool) -> u8 {
        let out = self.host(self.step().instruction.rd).unwrap_or(RAX);
        let (mut index, base) = (self.read(a, RAX), self.read(b, RDX));
        if is_word {
            x86!(self ; mov eax, Rd(index));
            index = RAX;
        }
        self.add_shifted(out, base, index, shift);
        out
    }

    fn with_immediate(&mut self) -> u8 {
        let Instruction {
            opcode,
            rd,
            rs1,
            imm,
            ..
        } = self.step().instruction;
        let out = self.host(rd).unwrap_or(RAX);
        let (x, count) = (self.read(rs1, out), imm as i8);
        macro_rules! in_place {
            ($($line:tt)*) => {{
                if x != out {
                    x86!(self ; mov Rq(out), Rq(x));
                }
                x86!(self $($line)*)
            }};
        }
        match opcode {
            Addiw if imm == 0 => return x,
            Addi | Addiw => self.add_constant(out, x, imm),
            Slti => x86!(self ; cmp Rq(x), imm ; setl al ; movzx Rd(out), al),
            Sltiu => x86!(self ; cmp Rq(x), imm ; setb al ; movzx Rd(out), al),
            Xori => in_place!(; xor Rq(out), imm),
            Ori => in_place!(; or Rq(out), imm),
            Andi => in_place!(; and Rq(out), imm),
            Slli | Slliw => in_place!(; shl Rq(out), count),
            Srli => in_place!(; shr Rq(out), count),
            Srai => in_place!(; sar Rq(out), count),
            Srliw => in_place!(; shr Rd(out), count),
            Sraiw => in_place!(; sar Rd(out), count),
            SlliUw => x86!(self ; mov Rd(out), Rd(x) ; shl Rq(out), count),
            Rori => x86!(self ; rorx Rq(out), Rq(x), count),
            Roriw => x86!(self ; rorx Rd(out), Rd(x), count),
            Bclri => in_place!(; btr Rq(out), BYTE count),
            Bexti => x86!(self ; rorx Rq(out), Rq(x), count ; and Rd(out), 1),
            Binvi => in_place!(; btc Rq(out), BYTE count),
            Bseti => in_place!(; bts Rq(out), BYTE count),
            Clz => x86!(self ; lzcnt Rq(out), Rq(x)),
            Ctz => x86!(self ; tzcnt Rq(out), Rq(x)),
            Cpop => x86!(self ; popcnt Rq(out), Rq(x)),
            Clzw => x86!(self ; lzcnt Rd(out), Rd(x)),
            Ctzw => x86!(self ; tzcnt Rd(out), Rd(x)),
            Cpopw => x86!(self ; popcnt Rd(out), Rd(x)),
            SextB => x86!(self ; movsx Rq(out), Rb(x)),
            SextH => x86!(self ; movsx Rq(out), Rw(x)),
            ZextH => x86!(self ; movzx Rd(out), Rw(x)),
            OrcB => x86!(self
                ; movq xmm0, Rq(x) ; pxor xmm1, xmm1 ; pcmpeqb xmm0, xmm1
                ; movq Rq(out), xmm0 ; not Rq(out)
            ),
            Rev8 => in_place!(; bswap Rq(out)),
            _ => unreachable!("`arithmetic` handles the rest"),
        }
        out
    }

    fn multiply_high(&mut self) -> u8 {
        let Instruction {
            opcode,
            rd,
            rs1,
            rs2,
            ..
        } = self.step().instruction;
        if opcode == Mulh {
            self.load(RAX, rs1);
            with_guest!(self; imul; Rq QWORD rs2);
            return RDX;
        }
        // With one register for both halves, `mulx` leaves the high one.
        let out = self.host(rd).filter(|_| opcode == Mulhu).unwrap_or(RAX);
        self.load(RDX, rs1);
        with_guest!(self; mulx Rq(out), Rq(out); Rq QWORD rs2);
        if opcode == Mulhsu {
            x86!(self ; sar rdx, 63);
            with_guest!(self; and Rq(RDX); Rq QWORD rs2);
            x86!(self ; sub rax, rdx);
        }
        out
    }

    /// The processor would fault on a divisor of zero, and on the lowest number divided by -1.
    fn divide(&mut self) -> u8 {
        let Instruction {
            opcode, rs1, rs2, ..
        } = self.step().instruction;
        let [by_zero, by_minus_one, done] = [(); 3].map(|()| self.code.new_dynamic_label());
        self.load(RAX, rs1);
        self.load(RDX, rs2);
        match opcode {
            Div | Rem => {
                x86!(self ; test rdx, rdx ; jz =>by_zero ; cmp rdx, -1 ; je =>by_minus_one ; cqo);
                with_guest!(self; idiv; Rq QWORD rs2);
            }
            Divw | Remw => {
                x86!(self ; test edx, edx ; jz =>by_zero ; cmp edx, -1 ; je =>by_minus_one ; cdq);
                with_guest!(self; idiv; Rd DWORD rs2);
            }
            Divu | Remu => {
                x86!(self ; test rdx, rdx ; jz =>by_zero ; xor edx, edx);
                with_guest!(self; div; Rq QWORD rs2);
            }
            _ => {
                x86!(self ; test edx, edx ; jz =>by_zero ; xor edx, edx);
                with_guest!(self; div; Rd DWORD rs2);
            }
        }
        x86!(self
            ; jmp =>done
            ; =>by_minus_one ; neg rax ; xor edx, edx ; jmp =>done
            ; =>by_zero ; mov rdx, rax ; mov rax, -1
            ; =>done
        );
        if matches!(opcode, Div | Divu | Divw | Divuw) {
            RAX
        } else {
            RDX
        }
    }
}
