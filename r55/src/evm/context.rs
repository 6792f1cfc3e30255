//! What R55 needs of a chain's context, beyond revm's own traits.

use revm::{
    Context, Database,
    context::{CfgEnv, ContextTr, JournalTr, LocalContextTr},
};

/// Ethereum's rules for new code, as the fields of the same names in revm's `CfgEnv` have them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeLimits {
    /// What `Cfg::max_code_size` returns, if not the fork's own.
    pub limit_contract_code_size: Option<usize>,
    /// What `Cfg::max_initcode_size` returns, if not the fork's own.
    pub limit_contract_initcode_size: Option<usize>,
    /// What `Cfg::is_eip3541_disabled` returns.
    pub disable_eip3541: bool,
}

/// Lets R55 replace a chain's [`CodeLimits`] while revm handles R55 code. It always puts them back.
///
/// revm's `Context` and `CfgEnv` have this for any types of transaction, block, spec and journal.
/// Implement it only for a `Cfg` or a context of your own.
pub trait HasCodeLimits {
    /// The limits as they are.
    fn code_limits(&self) -> CodeLimits;

    /// Changes them.
    fn set_code_limits(&mut self, limits: CodeLimits);
}

impl<SPEC> HasCodeLimits for CfgEnv<SPEC> {
    fn code_limits(&self) -> CodeLimits {
        CodeLimits {
            limit_contract_code_size: self.limit_contract_code_size,
            limit_contract_initcode_size: self.limit_contract_initcode_size,
            disable_eip3541: self.disable_eip3541,
        }
    }

    fn set_code_limits(&mut self, limits: CodeLimits) {
        self.limit_contract_code_size = limits.limit_contract_code_size;
        self.limit_contract_initcode_size = limits.limit_contract_initcode_size;
        self.disable_eip3541 = limits.disable_eip3541;
    }
}

impl<BLOCK, TX, CFG, DB, JOURNAL, CHAIN, LOCAL> HasCodeLimits
    for Context<BLOCK, TX, CFG, DB, JOURNAL, CHAIN, LOCAL>
where
    CFG: HasCodeLimits,
    DB: Database,
    JOURNAL: JournalTr<Database = DB>,
    LOCAL: LocalContextTr,
{
    fn code_limits(&self) -> CodeLimits {
        self.cfg.code_limits()
    }

    fn set_code_limits(&mut self, limits: CodeLimits) {
        self.cfg.set_code_limits(limits);
    }
}

/// A name for the two bounds that every context needs.
pub(super) trait R55Context: ContextTr + HasCodeLimits {}

impl<CTX: ContextTr + HasCodeLimits> R55Context for CTX {}
