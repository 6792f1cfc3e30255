//! Every width of integer and of `bytesN`.

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::aliases::*;

#[derive(Abi)]
pub struct UnsignedWidths {
    pub u8: u8,
    pub u16: u16,
    pub u24: U24,
    pub u32: u32,
    pub u40: U40,
    pub u48: U48,
    pub u56: U56,
    pub u64: u64,
    pub u72: U72,
    pub u80: U80,
    pub u88: U88,
    pub u96: U96,
    pub u104: U104,
    pub u112: U112,
    pub u120: U120,
    pub u128: u128,
    pub u136: U136,
    pub u144: U144,
    pub u152: U152,
    pub u160: U160,
    pub u168: U168,
    pub u176: U176,
    pub u184: U184,
    pub u192: U192,
    pub u200: U200,
    pub u208: U208,
    pub u216: U216,
    pub u224: U224,
    pub u232: U232,
    pub u240: U240,
    pub u248: U248,
    pub u256: U256,
}

#[derive(Abi)]
pub struct SignedWidths {
    pub i8: i8,
    pub i16: i16,
    pub i24: I24,
    pub i32: i32,
    pub i40: I40,
    pub i48: I48,
    pub i56: I56,
    pub i64: i64,
    pub i72: I72,
    pub i80: I80,
    pub i88: I88,
    pub i96: I96,
    pub i104: I104,
    pub i112: I112,
    pub i120: I120,
    pub i128: i128,
    pub i136: I136,
    pub i144: I144,
    pub i152: I152,
    pub i160: I160,
    pub i168: I168,
    pub i176: I176,
    pub i184: I184,
    pub i192: I192,
    pub i200: I200,
    pub i208: I208,
    pub i216: I216,
    pub i224: I224,
    pub i232: I232,
    pub i240: I240,
    pub i248: I248,
    pub i256: I256,
}

#[derive(Abi)]
pub struct FixedWidths {
    pub b1: FixedBytes<1>,
    pub b2: FixedBytes<2>,
    pub b3: FixedBytes<3>,
    pub b4: FixedBytes<4>,
    pub b5: FixedBytes<5>,
    pub b6: FixedBytes<6>,
    pub b7: FixedBytes<7>,
    pub b8: FixedBytes<8>,
    pub b9: FixedBytes<9>,
    pub b10: FixedBytes<10>,
    pub b11: FixedBytes<11>,
    pub b12: FixedBytes<12>,
    pub b13: FixedBytes<13>,
    pub b14: FixedBytes<14>,
    pub b15: FixedBytes<15>,
    pub b16: FixedBytes<16>,
    pub b17: FixedBytes<17>,
    pub b18: FixedBytes<18>,
    pub b19: FixedBytes<19>,
    pub b20: FixedBytes<20>,
    pub b21: FixedBytes<21>,
    pub b22: FixedBytes<22>,
    pub b23: FixedBytes<23>,
    pub b24: FixedBytes<24>,
    pub b25: FixedBytes<25>,
    pub b26: FixedBytes<26>,
    pub b27: FixedBytes<27>,
    pub b28: FixedBytes<28>,
    pub b29: FixedBytes<29>,
    pub b30: FixedBytes<30>,
    pub b31: FixedBytes<31>,
    pub b32: FixedBytes<32>,
}

#[storage]
pub struct Widths {}

#[contract]
impl Widths {
    pub fn echo_unsigned(values: UnsignedWidths) -> UnsignedWidths {
        values
    }

    pub fn echo_signed(values: SignedWidths) -> SignedWidths {
        values
    }

    pub fn echo_fixed(values: FixedWidths) -> FixedWidths {
        values
    }
}
