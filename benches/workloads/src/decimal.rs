//! The repayment of loans, in decimal arithmetic.

use alloc::vec::Vec;
use rust_decimal::{Decimal, MathematicalOps, prelude::ToPrimitive};

/// Takes a line for each loan: the principal, the yearly rate in percent, and the months.
/// Gives each one's monthly payment and its total interest, in cents.
pub fn run(input: &[u8]) -> Option<Vec<u8>> {
    let mut output = Vec::new();
    for line in str::from_utf8(input).ok()?.lines() {
        let mut fields = line.split(' ');
        let principal = fields.next()?.parse().ok()?;
        let percent = fields.next()?.parse().ok()?;
        let months = fields.next()?.parse().ok()?;
        for amount in repay(principal, percent, months) {
            let cents = (amount * Decimal::ONE_HUNDRED).to_u64()?;
            output.extend_from_slice(&cents.to_be_bytes());
        }
    }
    Some(output)
}

/// The level payment, and the sum of each month's interest. All round half to even, to a cent.
fn repay(principal: Decimal, percent: Decimal, months: u64) -> [Decimal; 2] {
    let divisor = Decimal::from(12 * 100);
    let rate = percent / divisor;
    let growth = (Decimal::ONE + rate).powu(months);
    let payment = (principal * rate * growth / (growth - Decimal::ONE)).round_dp(2);
    let (mut balance, mut total_interest) = (principal, Decimal::ZERO);
    for _ in 0..months {
        let interest = (balance * percent / divisor).round_dp(2);
        total_interest += interest;
        balance += interest - payment;
    }
    [payment, total_interest]
}
