# The prologues and epilogues that LLVM calls in small code, as the RISC-V ABI defines them.
#
# `__riscv_save_N` pushes `ra` and the first N saved registers, in pairs that keep the stack
# aligned, and returns through `t0`. `__riscv_restore_N` pops them, and returns through `ra`.

.option push
.option arch, +c

# Starts the routine for an even N, which serves the next N too.
.macro r55_entries kind, even, odd
    .globl __riscv_\kind\()_\even, __riscv_\kind\()_\odd
    .type __riscv_\kind\()_\even, @function
    .p2align 1
__riscv_\kind\()_\even:
__riscv_\kind\()_\odd:
.endm

# Each has a section of its own, so a contract keeps only those that it calls.
.macro r55_save even, odd, registers:vararg
    .pushsection .text.__riscv_save_\even, "ax", @progbits
    r55_entries save, \even, \odd
    .set .Lr55_offset, 8 * \even + 16
    addi sp, sp, -.Lr55_offset
    .irp register, \registers
        .set .Lr55_offset, .Lr55_offset - 8
        sd \register, .Lr55_offset(sp)
    .endr
    jr t0
    .size __riscv_save_\even, . - __riscv_save_\even
    .popsection
.endm

r55_save 0, 1, ra, s0
r55_save 2, 3, ra, s0, s1, s2
r55_save 4, 5, ra, s0, s1, s2, s3, s4
r55_save 6, 7, ra, s0, s1, s2, s3, s4, s5, s6
r55_save 8, 9, ra, s0, s1, s2, s3, s4, s5, s6, s7, s8
r55_save 10, 11, ra, s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10
r55_save 12, 13, ra, s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11

# Each pops one pair, and runs on into the next.
.macro r55_restore even, odd, high, low, last
    r55_entries restore, \even, \odd
    .ifnb \low
        ld \low, 0(sp)
    .endif
    ld \high, 8(sp)
    addi sp, sp, 16
    \last
    .size __riscv_restore_\even, . - __riscv_restore_\even
.endm

.pushsection .text.__riscv_restore, "ax", @progbits
r55_restore 12, 13, s11
r55_restore 10, 11, s9, s10
r55_restore 8, 9, s7, s8
r55_restore 6, 7, s5, s6
r55_restore 4, 5, s3, s4
r55_restore 2, 3, s1, s2
r55_restore 0, 1, ra, s0, ret
.popsection

.option pop
