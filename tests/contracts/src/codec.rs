//! Each kind of ABI type, in arguments, results, a constructor, errors and events.

use eth_riscv_runtime::prelude::*;
use eth_riscv_runtime::primitives::aliases::I24;

#[derive(Abi, Clone, Copy, PartialEq)]
pub enum Side {
    Buy,
    Sell,
    Cancel,
}

#[derive(Abi)]
pub struct Tick {
    pub index: I24,
    pub live: bool,
}

/// Hides the type from the macros.
pub type Ticks = Vec<Tick>;

#[derive(Abi)]
pub struct Order {
    pub maker: Address,
    pub side: Side,
    pub range: [Tick; 2],
    pub order_note: SolString,
    pub fills: Ticks,
}

#[derive(Abi)]
pub struct Book {
    pub orders: Vec<Order>,
    pub proofs: [Bytes; 2],
}

#[derive(Event)]
pub struct Placed {
    #[indexed]
    pub order: Order,
    #[indexed]
    pub side: Side,
    #[indexed]
    pub tick: Tick,
    pub book: Book,
}

#[derive(Event)]
#[event(anonymous)]
pub struct Noted {
    #[indexed]
    pub text: SolString,
    #[indexed]
    pub parts: Vec<Bytes>,
    pub data: Bytes,
    #[indexed]
    pub level: i8,
    pub number: U256,
    #[indexed]
    pub tag: FixedBytes<3>,
}

#[derive(Event)]
pub struct Opened {
    pub first: Order,
    pub paid: U256,
}

#[derive(Error)]
pub enum CodecError {
    Cancelled { order: Order, side: Side },
    Refused { data: Bytes, number: U256 },
}

#[storage]
pub struct Codec {}

#[contract]
impl Codec {
    #[constructor]
    #[payable]
    pub fn init(&mut self, first_order: Order, side: Side) -> Result<(), CodecError> {
        let first = Self::check(first_order, side)?;
        emit(Opened {
            first,
            paid: msg_value(),
        });
        Ok(())
    }

    pub fn check(order: Order, side: Side) -> Result<Order, CodecError> {
        match side {
            Side::Cancel => Err(CodecError::Cancelled { order, side }),
            Side::Buy | Side::Sell => Ok(order),
        }
    }

    pub fn place(&mut self, order: Order, tick: Tick, book: Book) {
        let side = order.side;
        emit(Placed {
            order,
            side,
            tick,
            book,
        });
    }

    pub fn note(&mut self, text: SolString, parts: Vec<Bytes>, level: i8, tag: FixedBytes<3>) {
        let (data, number) = (Bytes::from(text.to_vec()), U256::from(42));
        emit(Noted {
            text,
            parts,
            data,
            level,
            number,
            tag,
        });
    }

    pub fn echo(data: Bytes, number: U256) -> Result<(Bytes, U256), CodecError> {
        if number.bit(0) {
            return Err(CodecError::Refused { data, number });
        }
        Ok((data, number))
    }

    #[selector(name = "echo")]
    pub fn echo_static(
        tick: Tick,
        sides: [Side; 2],
        who: Address,
        small: u8,
    ) -> (u8, Address, [Side; 2], Tick) {
        (small, who, sides, tick)
    }

    #[selector(name = "echo")]
    pub fn echo_arrays(
        rows: Vec<[Vec<u16>; 2]>,
        sides: Vec<Side>,
    ) -> (Vec<Side>, Vec<[Vec<u16>; 2]>) {
        (sides, rows)
    }

    #[selector(name = "depthOfURI")]
    pub fn depth(cube: Vec<Vec<Vec<U256>>>) -> u64 {
        cube.len() as u64
    }
}
