//! A getter for each kind of field, named results, and packed encoding.

use eth_riscv_runtime::prelude::v2::*;

#[derive(Abi, Storable)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

#[derive(Abi, Storable)]
pub struct Listing {
    pub seller: Address,
    pub short_title: SolString,
    pub span: Span,
}

#[storage]
pub struct Tally<C> {
    #[getter]
    writes: Slot<u16>,
    #[getter]
    #[selector(name = "CREATOR")]
    creator: Immutable<Address>,
}

#[component]
impl<C: Contract> Tally<C> {}

/// Shows all that it stores.
#[storage]
pub struct Showcase {
    #[embed]
    tally: Tally<Self>,
    /// The latest amount, @ most 2^256 - 1.
    #[getter]
    last_amount: Slot<U256>,
    #[getter]
    title: Slot<SolString>,
    #[getter(owner, spender)]
    #[returns(amount)]
    allowance: Mapping<Address, Mapping<Address, Slot<U256>>>,
    #[getter]
    authors: Mapping<SolString, Slot<Address>>,
    #[getter]
    history: Vector<Slot<u64>>,
    #[getter]
    corners: Array<Slot<i8>, 3>,
    #[getter(buyer, _)]
    listings: Mapping<Address, Vector<Slot<Listing>>>,
    #[getter]
    span: Slot<Span>,
    #[getter]
    busy: Transient<bool>,
}

#[contract]
impl Showcase {
    #[constructor]
    pub fn init(&mut self) {
        self.tally.creator.set(msg_sender());
        self.title.set("none".into());
    }

    /// It takes ether, so each getter has to refuse that itself.
    #[payable]
    #[returns(count, _)]
    pub fn record(&mut self, to: Address, amount: U256, text: SolString) -> Result<(u16, bool)> {
        let (seller, low) = (msg_sender(), amount.as_limbs()[0]);
        let span = || Span {
            start: low as u32,
            end: (low >> 32) as u32,
        };
        self.tally.writes.increase(1);
        self.last_amount.set(amount);
        self.title.set(text.clone());
        self.allowance.entry_mut(seller).set(to, amount);
        self.authors.set(&text, seller);
        self.history.push(low);
        self.corners.set(low % 3, low as i8);
        self.listings.entry_mut(to).push(Listing {
            seller,
            short_title: text,
            span: span(),
        });
        self.span.set(span());
        self.busy.set(true);
        let busy = Self::at(this_address()).busy().with_ctx(self)?;
        self.busy.set(false);
        Ok((self.tally.writes.get(), busy))
    }

    #[returns(packed)]
    pub fn pack(
        small: i16,
        text: SolString,
        list: Vec<i16>,
        tags: Vec<[FixedBytes<3>; 2]>,
        account: Address,
    ) -> Bytes {
        abi::encode_packed(&(small, text, list, tags, account, true)).into()
    }
}
