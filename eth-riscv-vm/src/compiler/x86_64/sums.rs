//! Additions into a third register.
//!
//! For a register chosen at run time, dynasm always encodes an index and a displacement. AMD's
//! processors take a second cycle for a `lea` of three parts, so these are encoded here.

use super::emitter::Emitter;

const LEA: u8 = 0x8D;
const REX_W: u8 = 0x48;

/// The low bits of `rsp` and `r12`, which as a base mean that a SIB byte follows.
const NEEDS_SIB: u8 = 4;
/// The low bits of `rbp` and `r13`, which as a base need a displacement.
const NEEDS_DISPLACEMENT: u8 = 5;

impl Emitter<'_> {
    /// `out = base + constant`. In place it is an `add`, which sets the carry flag, unless `constant` is 0.
    pub(super) fn add_constant(&mut self, out: u8, base: u8, constant: i32) {
        match i8::try_from(constant) {
            Ok(0) if out == base => {}
            Ok(0) => x86!(self ; mov Rq(out), Rq(base)),
            Ok(short) if out == base => x86!(self ; add Rq(out), BYTE short),
            Err(_) if out == base => x86!(self ; add Rq(out), constant),
            short => {
                let (mode, len) = if short.is_ok() { (1, 1) } else { (2, 4) };
                self.code.extend([
                    REX_W | out >> 3 << 2 | base >> 3,
                    LEA,
                    pack(mode, out, base),
                ]);
                self.code
                    .extend((base & 7 == NEEDS_SIB).then_some(pack(0, NEEDS_SIB, base)));
                self.code.extend(&constant.to_le_bytes()[..len]);
            }
        }
    }

    /// `out = base + (index << shift)`, for a shift of 3 at most.
    pub(super) fn add_shifted(&mut self, out: u8, mut base: u8, mut index: u8, shift: u8) {
        if shift == 0 && base & 7 == NEEDS_DISPLACEMENT {
            (base, index) = (index, base);
        }
        let is_displaced = base & 7 == NEEDS_DISPLACEMENT;
        let rex = REX_W | out >> 3 << 2 | index >> 3 << 1 | base >> 3;
        self.code.extend([
            rex,
            LEA,
            pack(is_displaced.into(), out, NEEDS_SIB),
            pack(shift, index, base),
        ]);
        self.code.extend(is_displaced.then_some(0));
    }
}

/// A ModRM or SIB byte.
fn pack(high: u8, middle: u8, low: u8) -> u8 {
    high << 6 | (middle & 7) << 3 | low & 7
}
