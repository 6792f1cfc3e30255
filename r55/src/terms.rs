//! The settings for the current transaction: the configuration, and the rules that its schedule has
//! in force in the transaction's block.

use eth_riscv_vm::{Version, rules::EVM_CODE_SIZE, rules::Rules};
use revm::context::Block;

use crate::schedule::{BlockTime, InForce, Status};
use crate::{Config, FaultReason};

pub(crate) struct Terms {
    pub(crate) config: Config,
    time: BlockTime,
    in_force: InForce,
}

impl Terms {
    pub(crate) fn new(config: Config, block: &impl Block) -> Self {
        let time = BlockTime::of(block);
        Self {
            in_force: config.schedule.in_force(time),
            config,
            time,
        }
    }

    /// Moves to the block of a transaction that is starting, which may be earlier or later.
    #[inline]
    pub(crate) fn follow(&mut self, block: &impl Block) {
        let time = BlockTime::of(block);
        if time != self.time {
            (self.time, self.in_force) = (time, self.config.schedule.in_force(time));
        }
    }

    /// Whether any version has been activated. Until then, nothing may differ from stock revm.
    #[inline]
    pub(crate) fn has_begun(&self) -> bool {
        self.in_force.has_begun()
    }

    /// The rules for a call of deployed code.
    #[inline]
    pub(crate) fn rules_to_run(&self, version: Version) -> Result<&Rules, FaultReason> {
        match self.in_force.status(version) {
            status if status.runs() => Ok(self.in_force.rules(version)),
            status => Err(FaultReason::Unavailable(version, status)),
        }
    }

    /// The rules for a constructor, or for the code that one returns.
    pub(crate) fn rules_to_deploy(&self, version: Version) -> Result<&Rules, FaultReason> {
        match self.in_force.status(version) {
            Status::Open => Ok(self.in_force.rules(version)),
            status => Err(FaultReason::Unavailable(version, status)),
        }
    }

    /// The gas for reading this code from the database, beyond what the EVM charges.
    ///
    /// A version that is not active has none, as in a release that does not know that version.
    #[inline]
    pub(crate) fn load_gas(&self, code: &[u8]) -> u64 {
        if code.len() <= EVM_CODE_SIZE {
            return 0;
        }
        let version = Version::of_code(code);
        let version = version.filter(|&it| self.in_force.status(it) != Status::Inactive);
        version.map_or(0, |it| self.in_force.rules(it).load_gas(code.len()))
    }
}
