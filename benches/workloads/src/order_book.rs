//! A limit order book in `BTreeMap`s, which matches by price and then by time.

use alloc::{collections::BTreeMap, vec::Vec};

/// The resting orders of one side, best first: a rank and an order's number, to its quantity.
///
/// An ask's rank is its price, and a bid's is its price negated.
type Side = BTreeMap<(i32, usize), u64>;

/// Takes orders of four bytes: 1 to buy or 0 to sell, a price of two bytes, and a quantity.
/// Gives the value that was traded, and the number of orders that rest.
pub fn run(input: &[u8]) -> Option<Vec<u8>> {
    let (orders, []) = input.as_chunks() else {
        return None;
    };
    let (mut bids, mut asks, mut traded) = (Side::new(), Side::new(), 0);
    for (number, &[buys, high, low, quantity]) in orders.iter().enumerate() {
        let price = i32::from(u16::from_be_bytes([high, low]));
        let (own, opposite, rank) = match buys {
            0 => (&mut asks, &mut bids, price),
            _ => (&mut bids, &mut asks, -price),
        };
        let mut unfilled = u64::from(quantity);
        traded += fill(opposite, -rank, &mut unfilled);
        if unfilled > 0 {
            own.insert((rank, number), unfilled);
        }
    }
    let resting = (bids.len() + asks.len()) as u64;
    Some([traded, resting].map(u64::to_be_bytes).concat())
}

/// Trades with the orders of `side` up to the rank `limit`, and gives the value of those trades.
fn fill(side: &mut Side, limit: i32, unfilled: &mut u64) -> u64 {
    let mut value = 0;
    while *unfilled > 0
        && let Some(mut best) = side.first_entry()
        && best.key().0 <= limit
    {
        let quantity = (*unfilled).min(*best.get());
        value += quantity * u64::from(best.key().0.unsigned_abs());
        *unfilled -= quantity;
        *best.get_mut() -= quantity;
        if *best.get() == 0 {
            best.remove();
        }
    }
    value
}
