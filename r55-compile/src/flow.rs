//! Where control goes from each instruction of linked code.

/// What an instruction does to the program counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    /// Goes on to the next.
    Next,
    /// Goes on, or to this address.
    Branch(u64),
    /// Goes to this address.
    Jump(u64),
    /// Goes to this address, which may return.
    Call(u64),
    /// Returns, traps, makes a syscall, or goes where a register says.
    Unknown,
}

/// The instructions of `code`, which is at `start`: the address, length and flow of each.
pub(crate) fn instructions(code: &[u8], start: u64) -> impl Iterator<Item = (u64, u64, Flow)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let (address, rest) = (start + offset as u64, code.get(offset..)?);
        let half = u16::from_le_bytes(*rest.first_chunk()?);
        let word = |at: usize| Some(u32::from_le_bytes(*rest.get(at..)?.first_chunk()?));
        let (len, flow) = if half & 0b11 != 0b11 {
            (2, compressed(half.into(), address))
        } else if let Some(flow) = word(4).and_then(|next| far(word(0)?, next, address)) {
            (8, flow)
        } else {
            (4, full(word(0)?, address))
        };
        offset += len;
        Some((address, len as u64, flow))
    })
}

/// The offset whose bits are scattered over an instruction. Each part is its lowest bit there,
/// its width, and its lowest bit in the offset. The first part is the sign.
fn offset(bits: u32, parts: &[(u32, u32, u32)]) -> u64 {
    let value = parts.iter().fold(0, |value, &(from, width, to)| {
        value | u64::from(bits >> from & ((1 << width) - 1)) << to
    });
    let spare = u64::BITS - parts[0].1 - parts[0].2;
    ((value << spare) as i64 >> spare) as u64
}

fn register(bits: u32, from: u32) -> u32 {
    bits >> from & 31
}

fn transfer(link: u32, target: u64) -> Flow {
    match link {
        0 => Flow::Jump(target),
        _ => Flow::Call(target),
    }
}

const AUIPC: u32 = 0x17;
const BRANCH: u32 = 0x63;
const JALR: u32 = 0x67;
const JAL: u32 = 0x6F;
const SYSTEM: u32 = 0x73;

fn full(bits: u32, address: u64) -> Flow {
    let to = |parts| address.wrapping_add(offset(bits, parts));
    match bits & 0x7F {
        BRANCH => Flow::Branch(to(&[(31, 1, 12), (25, 6, 5), (8, 4, 1), (7, 1, 11)])),
        JAL => transfer(
            register(bits, 7),
            to(&[(31, 1, 20), (21, 10, 1), (20, 1, 11), (12, 8, 12)]),
        ),
        JALR | SYSTEM => Flow::Unknown,
        _ => Flow::Next,
    }
}

/// An `auipc` and a `jalr`, which are one call or jump until the linker shortens them.
fn far(first: u32, second: u32, address: u64) -> Option<Flow> {
    let is_pair = (first & 0x7F, second & 0x7F) == (AUIPC, JALR)
        && register(first, 7) == register(second, 15);
    let distance = offset(first, &[(12, 20, 12)]).wrapping_add(offset(second, &[(20, 12, 0)]));
    is_pair.then(|| transfer(register(second, 7), address.wrapping_add(distance)))
}

fn compressed(bits: u32, address: u64) -> Flow {
    let to = |parts| address.wrapping_add(offset(bits, parts));
    match (bits & 0b11, bits >> 13) {
        (1, 5) => Flow::Jump(to(&[
            (12, 1, 11),
            (11, 1, 4),
            (9, 2, 8),
            (8, 1, 10),
            (7, 1, 6),
            (6, 1, 7),
            (3, 3, 1),
            (2, 1, 5),
        ])),
        (1, 6 | 7) => Flow::Branch(to(&[
            (12, 1, 8),
            (10, 2, 3),
            (5, 2, 6),
            (3, 2, 1),
            (2, 1, 5),
        ])),
        // `c.jr`, `c.jalr` and `c.ebreak`.
        (2, 4) if register(bits, 2) == 0 => Flow::Unknown,
        _ if bits == 0 => Flow::Unknown,
        _ => Flow::Next,
    }
}
