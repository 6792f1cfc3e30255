//! Shows each movement of ether as a token's `Transfer` event, among the real logs (ERC-7528).

use alloy_primitives::{Address, Log, U256, address};
use alloy_sol_types::{SolEvent, sol};
use revm::{
    Inspector,
    handler::FrameResult,
    interpreter::{CallScheme, FrameInput},
};

const ETHER: Address = address!("0xEeeeeEeeeEeEeeEeEeEeeEEEeeeeEeeeeeeeEEeE");

sol! {
    event Transfer(address indexed from, address indexed to, uint256 value);
}

#[derive(Default)]
pub(super) struct Transfers {
    pub(super) logs: Vec<Log>,
    /// How many logs there were when each open frame began.
    starts: Vec<usize>,
}

impl<C> Inspector<C> for Transfers {
    fn frame_start(&mut self, _: &mut C, _: &mut FrameInput) -> Option<FrameResult> {
        self.starts.push(self.logs.len());
        None
    }

    /// The frame's own transfer goes before its logs, now that a creation's address is known.
    fn frame_end(&mut self, _: &mut C, input: &FrameInput, result: &mut FrameResult) {
        let start = self.starts.pop().unwrap_or_default();
        if !result.interpreter_result().is_ok() {
            return self.logs.truncate(start);
        }
        let log = match (input, result) {
            (FrameInput::Call(call), _) if call.scheme == CallScheme::Call => {
                transfer(call.caller, call.target_address, call.call_value())
            }
            (FrameInput::Create(create), FrameResult::Create(created)) => {
                (created.address).and_then(|to| transfer(create.caller(), to, create.value()))
            }
            _ => None,
        };
        self.logs.splice(start..start, log);
    }

    fn log(&mut self, _: &mut C, log: Log) {
        self.logs.push(log);
    }

    fn selfdestruct(&mut self, contract: Address, target: Address, value: U256) {
        self.logs.extend(transfer(contract, target, value));
    }
}

fn transfer(from: Address, to: Address, value: U256) -> Option<Log> {
    (!value.is_zero()).then(|| Log {
        address: ETHER,
        data: Transfer { from, to, value }.encode_log_data(),
    })
}
