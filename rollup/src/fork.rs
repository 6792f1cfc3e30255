//! The rollup's forks, and what each does to Ethereum's instructions.
//!
//! A RISC-V contract's syscalls run these same instructions, at these same prices.

use revm::{
    Database,
    bytecode::opcode::{KECCAK256, NUMBER},
    context::CfgEnv,
    context_interface::cfg::GasId,
    handler::instructions::EthInstructions,
    interpreter::{
        Instruction, InstructionContext, InstructionResult, interpreter::EthInterpreter,
    },
    primitives::{U256, hardfork::SpecId},
};

use crate::RollupContext;

// Hashing is dear to prove. Ethereum's prices are 30 and 6.
const BIRCH_KECCAK_GAS: u16 = 100;
const BIRCH_KECCAK_WORD_GAS: u64 = 20;

/// Takes the place of revm's `SpecId`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fork {
    /// Cancun's instructions and prices.
    Alder,
    /// `NUMBER` gives the number of the L1 block, and `KECCAK256` costs more.
    #[default]
    Birch,
}

impl From<Fork> for SpecId {
    fn from(_: Fork) -> Self {
        Self::CANCUN
    }
}

impl Fork {
    /// revm's settings, which hold the prices that depend on an instruction's operands.
    pub(crate) fn cfg_env(self) -> CfgEnv<Self> {
        let mut cfg = CfgEnv::new_with_spec(self);
        if self >= Self::Birch {
            let prices = [(GasId::keccak256_per_word(), BIRCH_KECCAK_WORD_GAS)];
            cfg.gas_params.override_gas(prices);
        }
        cfg
    }

    /// The instructions, with their fixed prices.
    pub(crate) fn instructions<DB: Database>(
        self,
    ) -> EthInstructions<EthInterpreter, RollupContext<DB>> {
        let mut instructions = EthInstructions::new_mainnet_with_spec(self.into());
        if self >= Self::Birch {
            instructions.instruction_table_mut()[usize::from(NUMBER)] = Instruction::new(l1_number);
            instructions.insert_gas(KECCAK256, BIRCH_KECCAK_GAS);
        }
        instructions
    }
}

fn l1_number<DB: Database>(
    context: InstructionContext<'_, RollupContext<DB>, EthInterpreter>,
) -> Result<(), InstructionResult> {
    let number = U256::from(context.host.block.l1.number);
    if !context.interpreter.stack.push(number) {
        return Err(InstructionResult::StackOverflow);
    }
    Ok(())
}
