//! Tools see RISC-V frames under the rollup's handler.

use alloy_evm::{Evm, EvmFactory};
use alloy_primitives::{Address, hex};
use r55::{FaultReason, Trap};
use r55_rollup::DATA_PRICE;
use revm::{
    Inspector,
    bytecode::opcode::{CALLDATACOPY, RETURN, RETURNDATACOPY, STATICCALL},
    interpreter::{CallInputs, CallOutcome, Interpreter, interpreter_types::Jumps},
};

use crate::support::*;

const INNER: Address = Address::repeat_byte(0xc1);

#[derive(Debug, Default, PartialEq)]
struct Recorder {
    callees: Vec<Address>,
    opcodes_of_inner: Vec<u8>,
}

impl<CTX> Inspector<CTX> for Recorder {
    fn call(&mut self, _: &mut CTX, call: &mut CallInputs) -> Option<CallOutcome> {
        self.callees.push(call.target_address);
        None
    }

    fn step(&mut self, interpreter: &mut Interpreter, _: &mut CTX) {
        if interpreter.input.target_address == INNER {
            self.opcodes_of_inner.push(interpreter.bytecode.opcode());
        }
    }
}

#[test]
fn an_inspector_sees_calls_and_syscalls_and_changes_nothing() {
    let (mut rollup, mut user) = before_block(BIRCH_BLOCK);
    set_code(&mut rollup, CONTRACT, Vm::Evm.forwarder(INNER));
    set_code(&mut rollup, INNER, Vm::Riscv.forwarder(DATA_PRICE));
    let get = hex!("6d4ce63c");
    for tx in [user.send(CONTRACT, get), deposit(CONTRACT, get).into()] {
        let (evms, env) = (rollup.executors.evm_factory(), rollup.next_env());
        let mut evm = evms.create_evm_with_inspector(rollup.db.clone(), env, Recorder::default());
        let inspected = evm.transact(tx.recover().unwrap()).unwrap();
        evm.disable_inspector();
        assert_eq!(evm.transact(tx.recover().unwrap()).unwrap(), inspected);

        let expected = Recorder {
            callees: vec![CONTRACT, INNER, DATA_PRICE],
            opcodes_of_inner: vec![CALLDATACOPY, STATICCALL, RETURNDATACOPY, RETURN],
        };
        assert_eq!(*evm.inspector(), expected);
    }
}

#[test]
fn a_trap_is_reported() {
    let (mut rollup, _) = before_block(R55_BLOCK);
    set_code(&mut rollup, CONTRACT, Vm::Riscv.halter());
    let evms = rollup.executors.evm_factory();
    let mut evm = evms.create_evm(rollup.db.clone(), rollup.next_env());
    evm.transact_raw((&deposit(CONTRACT, [])).into()).unwrap();
    let [fault] = evm.faults() else {
        panic!("{:?}", evm.faults());
    };
    assert_eq!(fault.address, CONTRACT);
    assert_eq!(fault.reason, FaultReason::Trap(Trap::Breakpoint));
}
