//! Until the first activation, every input gives what stock revm gives.

use eth_riscv_vm::MAGIC;
use r55::Syscall as S;
use r55::revm::{
    ExecuteEvm, InspectEvm, Inspector, MainBuilder,
    context::TxEnv,
    handler::MainnetContext,
    interpreter::{Interpreter, interpreter_types::Jumps},
    primitives::hardfork::SpecId,
};
use serde_json::json;

use super::*;

/// The opcode of each step, and the gas after it.
#[derive(Debug, Default, PartialEq)]
struct Steps(Vec<(u8, u64)>);

impl<CTX> Inspector<CTX> for Steps {
    fn step(&mut self, interpreter: &mut Interpreter, _: &mut CTX) {
        self.0.push((interpreter.bytecode.opcode(), 0));
    }

    fn step_end(&mut self, interpreter: &mut Interpreter, _: &mut CTX) {
        self.0.last_mut().unwrap().1 = interpreter.gas.remaining();
    }
}

/// Transactions that each meet one of R55's rules. [`B`] and [`C`] have R55 code from genesis.
fn cases() -> Vec<(Script, TxEnv)> {
    let deposit = |code: &[u8]| Script::returning(code).code(Vm::Evm);
    let creations = [
        deploying(&stopping(&[]), &[]),
        r55_creation(49_152),
        r55_creation(49_153),
        r55_creation(131_073),
        MAGIC.into(),
        deposit(&stopping(&[])),
        deposit(&large_image()),
        deposit(&MAGIC),
    ];
    let mut scripts = vec![
        Script::new().call(100_000, B).call(100_000, C),
        Script::new().number(S::ExtCodeSize, [Arg::Account(C)]),
        Script::new().effect(S::ExtCodeCopy, [Arg::Account(C), Arg::CopyOut(0, 9)]),
    ];
    let mut cases = vec![(Script::new(), call_to(B)), (Script::new(), call_to(C))];
    for data in creations {
        scripts.push(Script::new().create(0, &data, None));
        cases.push((Script::new(), creating(data)));
    }
    cases.extend(scripts.into_iter().map(|script| (script, call_to(A))));
    cases
}

#[test]
fn results_state_and_traces_are_stock_revms() {
    let config = config_with(json!([
        { "block": 10, "version": 1, "action": "activate" },
        { "block": 10, "version": 2, "action": "activate" },
    ]));
    let mut changed_by_activation = 0;
    for (script, tx) in cases() {
        let contracts = [
            (A, script.code(Vm::Evm)),
            (B, stopping(&[])),
            (C, large_image()),
        ];
        let chain = chain_with(contracts);
        for spec in [
            SpecId::BERLIN,
            SpecId::LONDON,
            SpecId::OSAKA,
            SpecId::AMSTERDAM,
        ] {
            let context = || MainnetContext::new(chain.db().clone(), spec);
            let mut stock = context().build_mainnet_with_inspector(Steps::default());
            let expected = stock.inspect_tx(tx.clone());

            let evm = r55::R55Evm::with_config(context(), config.clone());
            let mut evm = evm.with_inspector(Steps::default());
            evm.context_mut().block.number = word(9);
            assert_eq!(evm.transact(tx.clone()), expected);
            assert_eq!(evm.inspect_tx(tx.clone()), expected);
            assert_eq!(evm.inspector(), &stock.inspector);
            assert_eq!(evm.faults(), []);

            evm.context_mut().block.number = word(10);
            let differs = evm.transact(tx.clone()) != expected;
            changed_by_activation += usize::from(differs && spec == SpecId::OSAKA);
        }
    }
    // Of the 21, all but those whose code is invalid or too large for R55 too.
    assert_eq!(changed_by_activation, 15);
}

#[test]
fn evm_code_is_traced_as_on_stock_revm_after_activation_too() {
    let child = Script::returning(&[0]).code(Vm::Evm);
    let script = Script::new()
        .number(S::ExtCodeSize, [Arg::Account(A)])
        .effect(S::ExtCodeCopy, [Arg::Account(B), Arg::CopyOut(0, 9)])
        .create(0, &child, None)
        .create(0, &child, Some(word(1)));
    let chain = chain_with([(A, script.code(Vm::Evm))]);
    let context = || MainnetContext::new(chain.db().clone(), SpecId::OSAKA);
    // The limits end the frame within each of those instructions.
    for gas_limit in (21_000..25_000)
        .step_by(50)
        .chain((25_000..95_000).step_by(5_000))
    {
        let tx = TxEnv {
            gas_limit,
            ..call_to(A)
        };
        let mut stock = context().build_mainnet_with_inspector(Steps::default());
        let mut evm = new_evm(context()).with_inspector(Steps::default());
        let expected = stock.inspect_tx(tx.clone());
        assert_eq!(evm.transact(tx.clone()), expected);
        assert_eq!(evm.inspect_tx(tx), expected);
        assert_eq!(evm.inspector(), &stock.inspector);
    }
}
