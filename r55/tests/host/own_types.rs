//! `ChainEvm` over a chain's own instructions, gas, journal and handler. `rollup/` tests its own
//! transactions, blocks, specs, halt reasons and precompiles.

use std::panic::{AssertUnwindSafe, catch_unwind};

use r55::revm::{
    Context, ExecuteEvm, InspectEvm, JournalEntry, MainBuilder,
    bytecode::{Bytecode, opcode},
    context::result::{EVMError, ExecutionResult, HaltReason, InvalidTransaction},
    context::{BlockEnv, CfgEnv, ContextSetters, Evm, Journal, TxEnv},
    context_interface::{
        cfg::GasId,
        journaled_state::entry::{JournalEntryTr, SelfdestructionRevertStatus},
    },
    database::InMemoryDB,
    handler::{
        EthFrame, EthPrecompiles, EvmTr, Handler, MainnetContext, MainnetHandler,
        instructions::EthInstructions,
    },
    inspector::{CountInspector, NoOpInspector},
    interpreter::{
        Host, Instruction, InstructionResult, instructions, interpreter::EthInterpreter,
    },
    primitives::{Address, B256, Log, U256, hardfork::SpecId},
    state::{AccountInfo, EvmState, TransientStorage},
};
use r55::{ChainEvm, R55Evm, Syscall as S};

use crate::support::{Arg::*, *};

type Mainnet = MainnetContext<InMemoryDB>;
type Table = EthInstructions<EthInterpreter, Mainnet>;

/// What a script does on a chain that has changed its tables. A trace must give the same.
fn run_on(change: impl Fn(&mut Table, &mut Mainnet), code: Vec<u8>) -> ExecutionResult {
    let chain = chain_with([(A, code), (B, large_image())]);
    let mut context = Mainnet::new(chain.db().clone(), SpecId::OSAKA);
    let mut table = Table::new_mainnet_with_spec(SpecId::OSAKA);
    change(&mut table, &mut context);
    let precompiles = EthPrecompiles::new(SpecId::OSAKA);
    let evm = Evm::new_with_inspector(context, NoOpInspector, table, precompiles);
    let mut evm = ChainEvm::wrap(evm, new_config());
    let result = evm.transact(call_to(A)).unwrap().result;
    assert_eq!(evm.inspect_tx(call_to(A)).unwrap().result, result);
    result
}

/// One use of each opcode that R55 adds a rule to, and of one that it does not.
fn uses() -> [(u8, Script); 5] {
    let child = deploying(&stopping(&[]), &[]);
    [
        (opcode::SLOAD, Script::new().word(S::SLoad, [Word(word(1))])),
        (
            opcode::EXTCODESIZE,
            Script::new().number(S::ExtCodeSize, [Account(B)]),
        ),
        (
            opcode::EXTCODECOPY,
            Script::new().effect(S::ExtCodeCopy, [Account(B), CopyOut(0, 4)]),
        ),
        (opcode::CREATE, Script::new().create(0, &child, None)),
        (
            opcode::CREATE2,
            Script::new().create(0, &child, Some(word(1))),
        ),
    ]
}

#[test]
fn both_kinds_of_contract_pay_a_chains_fixed_gas() {
    for ((opcode, script), vm) in uses().iter().flat_map(|it| VMS.map(|vm| (it, vm))) {
        let dearer = |table: &mut Table, _: &mut Mainnet| {
            table.gas_table_mut()[usize::from(*opcode)] += 777;
        };
        let (usual, changed) = (
            run_on(|_, _| (), script.code(vm)),
            run_on(dearer, script.code(vm)),
        );
        assert_eq!(changed.output(), usual.output());
        assert_eq!(
            changed.tx_gas_used() - usual.tx_gas_used(),
            777,
            "{opcode:#x} in {vm:?}"
        );
    }
}

#[test]
fn both_kinds_of_contract_pay_a_chains_dynamic_gas() {
    let script = Script::new().word(S::Keccak256, [Data(pattern(320))]);
    let dearer = |_: &mut Table, context: &mut Mainnet| {
        (context.cfg.gas_params).override_gas([(GasId::keccak256_per_word(), 6 + 100)]);
    };
    for vm in VMS {
        let (usual, changed) = (
            run_on(|_, _| (), script.code(vm)),
            run_on(dearer, script.code(vm)),
        );
        assert_eq!(changed.tx_gas_used() - usual.tx_gas_used(), 1000);
    }
}

#[test]
fn an_opcode_that_a_chain_has_removed_halts_both_kinds() {
    for ((opcode, script), vm) in uses().iter().flat_map(|it| VMS.map(|vm| (it, vm))) {
        let remove = |table: &mut Table, _: &mut Mainnet| {
            table.insert_instruction(*opcode, Instruction::unknown(), 0);
        };
        let result = run_on(remove, script.code(vm));
        let halt = HaltReason::OpcodeNotFound;
        assert!(
            matches!(&result, ExecutionResult::Halt { reason, .. } if *reason == halt),
            "{result:?}"
        );
    }
}

#[test]
fn an_instruction_may_end_the_frame_by_its_result_alone() {
    let endings = [
        Instruction::new(|_| Err(InstructionResult::Revert)),
        Instruction::new(|_| Err(InstructionResult::OutOfFunds)),
        Instruction::new(|_| Err(InstructionResult::Return)),
    ];
    for ((opcode, script), vm) in uses().iter().flat_map(|it| VMS.map(|vm| (it, vm))) {
        for (ending, succeeds) in endings.into_iter().zip([false, false, true]) {
            let end =
                |table: &mut Table, _: &mut Mainnet| table.insert_instruction(*opcode, ending, 0);
            let result = run_on(end, script.code(vm));
            assert_eq!(result.is_success(), succeeds, "{result:?}");
            assert!(result.tx_gas_used() < 25_000, "{result:?}");
        }
    }
}

#[test]
fn an_inspector_sees_the_logs_of_a_chains_own_instruction() {
    for ((opcode, script), vm) in uses().iter().flat_map(|it| VMS.map(|vm| (it, vm))) {
        let mut evm = new_evm(context_with(script.code(vm))).with_inspector(CountInspector::new());
        let logging = Instruction::new(|context| {
            Host::log(context.host, Log::empty());
            Err(InstructionResult::Stop)
        });
        evm.all_mut().1.insert_instruction(*opcode, logging, 0);
        assert_eq!(evm.inspect_tx(call_to(A)).unwrap().result.logs().len(), 1);
        assert_eq!(evm.inspector().log_count(), 1);
    }
}

#[test]
fn the_chains_limits_are_back_after_a_panic() {
    let creator = Script::new().create(0, &r55_creation(1000), None);
    let mut evm = new_evm(context_with(vec![]));
    let panicking = Instruction::new(|_| panic!("the disk is on fire"));
    evm.all_mut()
        .1
        .insert_instruction(opcode::CREATE, panicking, 0);
    let cfg = evm.context().cfg.clone();
    for vm in VMS {
        let tx = creating(creator.constructor(vm));
        assert!(catch_unwind(AssertUnwindSafe(|| evm.transact(tx))).is_err());
        assert_eq!(evm.context().cfg, cfg);
        evm.finalize();
        evm.frame_stack().clear();
    }
}

#[test]
fn r55s_limit_on_creation_data_holds_around_a_chains_own_create() {
    let taxed = |table: &mut Table, _: &mut Mainnet| {
        let create = Instruction::new(|context| {
            if !context.interpreter.gas.record_regular_cost(5000) {
                return Err(InstructionResult::OutOfGas);
            }
            instructions::contract::create::<false, EthInterpreter, Mainnet>(context)
        });
        table.instruction_table_mut()[usize::from(opcode::CREATE)] = create;
    };
    for vm in VMS {
        let creator = |len| Script::new().create(0, &r55_creation(len), None).code(vm);
        let (usual, changed) = (
            run_on(|_, _| (), creator(131_072)),
            run_on(taxed, creator(131_072)),
        );
        assert_eq!(changed.output().unwrap()[31], 1);
        assert_eq!(changed.tx_gas_used() - usual.tx_gas_used(), 5000);
        assert!(run_on(taxed, creator(131_073)).is_halt());
    }
}

#[test]
fn a_table_that_changes_between_transactions_is_followed() {
    let script = Script::new().word(S::SLoad, [Word(word(1))]);
    for vm in VMS {
        let mut evm = new_evm(context_with(script.code(vm)));
        assert!(evm.transact(call_to(A)).unwrap().result.is_success());
        (evm.all_mut().1).insert_instruction(opcode::SLOAD, Instruction::unknown(), 0);
        assert!(evm.transact(call_to(A)).unwrap().result.is_halt());
    }
}

type Error = EVMError<std::convert::Infallible>;
type StockHandler = MainnetHandler<R55Evm<InMemoryDB>, Error, EthFrame>;

/// Validates nothing, as a rollup does for a deposit.
struct Trusting;

impl Handler for Trusting {
    type Evm = R55Evm<InMemoryDB>;
    type Error = Error;
    type HaltReason = HaltReason;

    fn validate_env(&self, _: &mut Self::Evm) -> Result<(), Error> {
        Ok(())
    }
}

/// Calls [`A`] and an empty account before it validates, as a chain with a fee token might.
struct Asking;

impl Handler for Asking {
    type Evm = R55Evm<InMemoryDB>;
    type Error = Error;
    type HaltReason = HaltReason;

    fn validate_env(&self, evm: &mut Self::Evm) -> Result<(), Error> {
        let own = evm.context().tx.clone();
        for callee in [A, B] {
            evm.context_mut().set_tx(call_to(callee));
            StockHandler::default().run_system_call(evm)?;
            evm.context_mut().set_tx(own.clone());
            StockHandler::default().validate_env(evm)?;
        }
        Ok(())
    }
}

#[test]
fn a_handler_may_make_calls_of_its_own() {
    let creator = Script::new()
        .create(0, &vec![0; 49_153], None)
        .code(Vm::Evm);
    let mut evm = new_evm(context_with(image(&riscv!(; ebreak))));
    let result = evm.transact_with(&mut Asking, creating(r55_creation(100_000)));
    assert!(result.unwrap().is_success());
    assert_eq!(evm.faults().len(), 1);

    // The constructor comes after those calls, and still runs under Ethereum's limit.
    evm.finalize();
    let constructor = Script::new().call(ALL_GAS, C).constructor(Vm::RiscvV2);
    let state = &mut evm.context_mut().journaled_state.database;
    state.insert_account_info(
        C,
        AccountInfo::default().with_code(Bytecode::new_raw(creator.into())),
    );
    let result = evm
        .transact_with(&mut Asking, creating(constructor))
        .unwrap();
    assert_eq!(result.output().unwrap()[..], [0; 32]);
}

#[test]
fn a_handler_that_knows_nothing_of_r55_applies_the_limit_of_each_kind() {
    let too_long = Err(InvalidTransaction::CreateInitCodeSizeLimit.into());
    for limit in [1000, 131_072] {
        let mut config = new_config();
        config.max_creation_size = limit;
        let mut evm = R55Evm::with_config(context_with(vec![]), config);
        let cfg = evm.context().cfg.clone();
        for (tx, expected) in [
            (creating(r55_creation(limit)), Ok(true)),
            (creating(vec![0; 49_153]), too_long.clone()),
            (creating(r55_creation(limit + 1)), too_long.clone()),
            (creating(vec![0; 49_152]), Ok(true)),
        ] {
            let result = evm.transact_with(&mut StockHandler::default(), tx);
            assert_eq!(result.map(|it| it.is_success()), expected);
            assert_eq!(evm.context().cfg, cfg);
            evm.finalize();
        }
    }
}

#[test]
fn a_transaction_that_starts_no_frame_leaves_no_earlier_fault() {
    let mut evm = new_evm(context_with(image(&riscv!(; ebreak))));
    let halted = evm.system_call_with(&mut Trusting, call_to(A));
    assert!(halted.unwrap().is_halt());
    assert_eq!(evm.faults().len(), 1);
    let too_long = creating(r55_creation(131_073));
    assert!(
        evm.transact_with(&mut StockHandler::default(), too_long)
            .is_err()
    );
    assert_eq!(evm.faults(), []);
}

#[test]
fn an_r55_constructor_cannot_create_evm_code_past_ethereums_limit() {
    let constructor = Script::new().create(0, &vec![0; 49_153], None);
    let mut evm = new_evm(context_with(vec![]));
    let tx = creating(constructor.constructor(Vm::RiscvV2));
    let result = evm.transact_with(&mut StockHandler::default(), tx).unwrap();
    let halt = HaltReason::CreateInitCodeSizeLimit;
    assert!(
        matches!(&result, ExecutionResult::Halt { reason, .. } if *reason == halt),
        "{result:?}"
    );
}

#[test]
fn a_constructor_past_the_limit_halts_if_the_handler_has_not_checked_it() {
    let mut evm = new_evm(context_with(vec![]));
    assert!(
        evm.transact_with(&mut Trusting, creating(r55_creation(131_072)))
            .unwrap()
            .is_success()
    );
    evm.finalize();
    let through_r55 = evm.transact_with(&mut Trusting, creating(r55_creation(131_073)));
    evm.finalize();
    evm.context_mut().set_tx(creating(r55_creation(131_073)));
    for result in [through_r55, Trusting.run(&mut evm)] {
        let halt = HaltReason::CreateInitCodeSizeLimit;
        assert!(
            matches!(&result, Ok(ExecutionResult::Halt { reason, .. }) if *reason == halt),
            "{result:?}"
        );
    }
}

/// Makes revm's journal a type that R55 has never heard of.
struct OwnEntry(JournalEntry);

macro_rules! forward {
    ($($name:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $name($($argument: $type),*) -> Self {
            Self(JournalEntry::$name($($argument),*))
        }
    )*};
}

impl JournalEntryTr for OwnEntry {
    forward! {
        account_warmed(account: Address)
        account_destroyed(account: Address, to: Address, status: SelfdestructionRevertStatus, balance: U256)
        account_touched(account: Address)
        balance_transfer(from: Address, to: Address, amount: U256)
        balance_changed(account: Address, old: U256)
        nonce_changed(account: Address, old: u64)
        nonce_bumped(account: Address)
        account_created(account: Address, is_new: bool)
        storage_changed(account: Address, slot: U256, old: U256)
        storage_warmed(account: Address, slot: U256)
        transient_storage_changed(account: Address, slot: U256, old: U256)
        code_changed(account: Address, old_hash: B256, old: Option<Bytecode>)
    }

    fn revert(self, state: &mut EvmState, transient: Option<&mut TransientStorage>, clears: bool) {
        self.0.revert(state, transient, clears);
    }
}

#[test]
fn a_chains_own_journal_gives_what_revms_does() {
    // The callee pays for reading a large image and reverts. The caller must not pay again.
    let read = || {
        Script::new()
            .number(S::ExtCodeSize, [Account(B)])
            .store(1, 2)
    };
    let callee = read().effect(S::Revert, [Data(vec![])]).code(Vm::RiscvV2);
    let caller = Script::new()
        .call(ALL_GAS, C)
        .number(S::ExtCodeSize, [Account(B)]);
    let caller = caller
        .create(0, &r55_creation(60_000), None)
        .code(Vm::RiscvV2);
    let chain = chain_with([(A, caller), (B, large_image()), (C, callee)]);
    let expected = new_evm(Mainnet::new(chain.db().clone(), SpecId::OSAKA)).transact(call_to(A));
    assert!(expected.as_ref().unwrap().result.is_success());

    type Own = Context<BlockEnv, TxEnv, CfgEnv, InMemoryDB, Journal<InMemoryDB, OwnEntry>>;
    let context = Own::new(chain.db().clone(), SpecId::OSAKA);
    let mut evm = ChainEvm::wrap(context.build_mainnet(), new_config());
    assert_eq!(evm.transact(call_to(A)), expected);
}
