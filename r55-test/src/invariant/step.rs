//! One step of a sequence.

use std::fmt;
use std::rc::Rc;

use eth_riscv_runtime::primitives::{Address, U256};

use crate::{ChainOf, Error};

type Action<Number> = dyn Fn(&mut ChainOf<Number>) -> Result<(), Error>;

pub(super) struct Step<Number> {
    pub(super) sender: Address,
    pub(super) what: Move<Number>,
}

pub(super) enum Move<Number> {
    Call {
        to: Address,
        calldata: Vec<u8>,
        value: U256,
        gas: Option<u64>,
    },
    Action {
        name: String,
        input: String,
        run: Rc<Action<Number>>,
    },
}

impl<Number> Step<Number> {
    /// If it fails, the chain stays as it was.
    pub(super) fn take(&self, chain: &mut ChainOf<Number>) -> Result<(), Error> {
        let (before, sender) = (chain.snapshot(), chain.sender());
        chain.set_sender(self.sender);
        let outcome = self.what.make(chain);
        chain.set_sender(sender);
        outcome.inspect_err(|_| chain.restore(&before))
    }

    /// What it calls, and the same with its sender and arguments.
    pub(super) fn name_and_text(&self, chain: &ChainOf<Number>) -> (String, String) {
        let sender = self.sender;
        match &self.what {
            Move::Action { name, input, .. } => {
                (name.clone(), format!("{sender}: {name}({input})"))
            }
            Move::Call {
                to,
                calldata,
                value,
                ..
            } => {
                let contracts = &chain.history.borrow().contracts;
                let contract = contracts.deployed_as(&chain.code(*to)).map(|it| &**it);
                let (call, address) = (contracts.call(contract, calldata), to.to_string());
                let callee = match contract {
                    Some(contract) => format!("{}@{}", contract.name, &address[..8]),
                    None => address,
                };
                let mut text = format!("{sender}: {callee}.{call}");
                text.extend((!value.is_zero()).then(|| format!(" with {value} wei")));
                (format!("{callee}.{}", call.name), text)
            }
        }
    }
}

impl<Number> Move<Number> {
    fn make(&self, chain: &mut ChainOf<Number>) -> Result<(), Error> {
        match self {
            Self::Action { run, .. } => run(chain),
            Self::Call { to, .. } if chain.code(*to).is_empty() => Err(Error::NoCode(*to)),
            Self::Call {
                to,
                calldata,
                value,
                gas,
            } => {
                let mut transaction = chain.inner.tx().value(*value);
                if let Some(gas) = gas {
                    transaction = transaction.gas_limit(*gas);
                }
                let receipt = transaction.send_raw(*to, calldata)?;
                chain.succeeded(receipt).map(drop)
            }
        }
    }
}

/// Proptest asks for it. Reports decode the calls instead.
impl<Number> fmt::Debug for Move<Number> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Call { to, calldata, .. } => write!(f, "{to} {calldata:02x?}"),
            Self::Action { name, input, .. } => write!(f, "{name}({input})"),
        }
    }
}

impl<Number> fmt::Debug for Step<Number> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?}", self.sender, self.what)
    }
}
