//! Each way to put storage at a slot of its own, for `r55 check-upgrade` to compare with the twin.

use eth_riscv_runtime::prelude::v2::*;

#[derive(Abi, Clone, Copy)]
pub enum Phase {
    Open,
    Closed,
}

#[derive(Storable)]
pub struct Stake {
    pub amount: u128,
    pub since: u64,
}

#[storage(erc7201 = "example.rates")]
pub struct Rates {
    fee: Slot<u64>,
    limit: Slot<u64>,
}

#[component]
impl Rates {}

#[storage]
pub struct Book {
    is_live: Slot<bool>,
    keeper: Slot<Address>,
    phase: Slot<Phase>,
    tag: Slot<FixedBytes<12>>,
    recent: Array<Slot<u128>, 3>,
    small: Slot<i8>,
    first: Slot<Stake>,
    history: Vector<Slot<Stake>>,
    stakes: Mapping<SolString, Mapping<Address, Slot<Stake>>>,
    note: Slot<Bytes>,
    total_staked: Slot<U256>,
}

#[component]
impl Book {}

#[storage(erc7201 = "example.votes")]
pub struct Ballots {
    quorum: Slot<U256>,
}

#[storage]
pub struct Council {
    size: Slot<u8>,
    ballots: Ballots,
}

#[storage]
pub struct Scattered {
    #[embed]
    rates: Rates,
    #[embed]
    #[slot(erc7201("example.book"))]
    book: Book,
    total_supply: Slot<U256>,
    council: Council,
    #[slot(1000)]
    guardian: Slot<Address>,
    is_busy: Transient<bool>,
}

#[contract]
impl Scattered {
    /// Writes the last field of each place, to show where those are.
    pub fn mark(&mut self) {
        self.rates.limit.set(1);
        self.book.total_staked.set(U256::from(2));
        self.council.ballots.quorum.set(U256::from(3));
        self.guardian.set(msg_sender());
    }
}
