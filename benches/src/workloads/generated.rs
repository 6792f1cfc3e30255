//! Inputs that are made here, with answers that are reached without the workloads' code.

use super::Sample;
use r55::revm::primitives::{B256, keccak256};

/// The same numbers in every run.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        (self.0 >> 32) % bound
    }
}

/// A chain of 500 hashes. Alloy's Keccak is another crate than the workload's.
pub fn keccak() -> Sample {
    const COUNT: u16 = 500;
    let first = B256::repeat_byte(0x55);
    let last = (0..COUNT).fold(first, |digest, _| keccak256(digest));
    Sample::new([&COUNT.to_be_bytes(), &first[..]].concat(), last.0)
}

/// A report of 100 trades, with nested objects, arrays, floats and escapes.
pub fn json() -> Sample {
    let (mut random, mut trades, mut total) = (Random(55), Vec::new(), 0);
    for id in 0..100 {
        let (cents, quantity) = (random.below(5_000_000), random.below(1000));
        let (settled, fee) = (random.below(4) > 0, random.below(10_000));
        let market = ["ETH-USD", "BTC-EUR", r"Z\u00fcrich\tCHF"][random.below(3) as usize];
        total += u64::from(settled) * cents * quantity;
        trades.push(format!(
            r#"{{"id":{id},"market":"{market}","price":{{"cents":{cents},"fee":0.{fee:04}}},"quantity":{quantity},"settled":{settled},"tags":["spot",null]}}"#
        ));
    }
    let document = format!(r#"{{"version":1,"trades":[{}]}}"#, trades.join(",\n"));
    Sample::new(document, total.to_be_bytes())
}

/// 3,000 orders around one price. The answer is from a search of a plain list.
pub fn order_book() -> Sample {
    struct Order {
        buys: bool,
        price: u64,
        quantity: u64,
    }
    let (mut random, mut input) = (Random(55), Vec::new());
    let (mut resting, mut traded) = (Vec::<Order>::new(), 0);
    for _ in 0..3000 {
        let buys = random.below(2) == 1;
        let price = if buys { 9_900 } else { 9_950 } + random.below(150);
        let mut quantity = 1 + random.below(255);
        let [.., high, low] = price.to_be_bytes();
        input.extend([buys.into(), high, low, quantity as u8]);

        let cost = |price: u64| if buys { price as i64 } else { -(price as i64) };
        while quantity > 0 {
            let offers = resting.iter_mut().filter(|order| order.buys != buys);
            let acceptable = offers.filter(|order| cost(order.price) <= cost(price));
            let Some(best) = acceptable.min_by_key(|order| cost(order.price)) else {
                break;
            };
            let filled = quantity.min(best.quantity);
            traded += filled * best.price;
            (quantity, best.quantity) = (quantity - filled, best.quantity - filled);
            resting.retain(|order| order.quantity > 0);
        }
        resting.extend((quantity > 0).then_some(Order {
            buys,
            price,
            quantity,
        }));
    }
    let answer = [traded, resting.len() as u64].map(u64::to_be_bytes);
    Sample::new(input, answer.concat())
}
