//! An inspector sees the same events from a RISC-V frame as from its EVM twin.

use r55::{
    Syscall as S,
    revm::{
        InspectCommitEvm, InspectEvm, InspectSystemCallEvm, Inspector, MainBuilder,
        bytecode::opcode::{SLOAD, SSTORE},
        database::InMemoryDB,
        handler::MainnetContext,
        interpreter::{
            CallInputs, CallOutcome, CreateInputs, CreateOutcome, InstructionResult, Interpreter,
            interpreter_types::{Jumps, LoopControl},
        },
        primitives::{Address, Bytes, Log, U256, hardfork::SpecId},
    },
};

use crate::support::{Arg::*, *};

type Context = MainnetContext<InMemoryDB>;

#[derive(Debug, PartialEq)]
enum Event {
    Call(Address, Address, Bytes),
    Create(Address),
    End(InstructionResult, Bytes),
    Log(Log),
    /// An opcode with its key, and then the top of the stack and the gas that it took.
    Storage(u8, U256, Option<U256>, u64),
    SelfDestruct(Address, Address, U256),
}

#[derive(Default)]
struct Recorder {
    events: Vec<Event>,
    steps: usize,
    /// The opcode, the key and the gas left.
    storage_step: Option<(u8, U256, u64)>,
    halts_at: Option<u8>,
}

impl Inspector<Context> for Recorder {
    fn step(&mut self, interpreter: &mut Interpreter, _: &mut Context) {
        self.steps += 1;
        let opcode = interpreter.bytecode.opcode();
        if self.halts_at == Some(opcode) {
            interpreter.halt(InstructionResult::Revert);
        } else if matches!(opcode, SLOAD | SSTORE) {
            let key = interpreter.stack.peek(0).unwrap();
            self.storage_step = Some((opcode, key, interpreter.gas.remaining()));
        }
    }

    fn step_end(&mut self, interpreter: &mut Interpreter, _: &mut Context) {
        if let Some((opcode, key, gas)) = self.storage_step.take() {
            let value = interpreter.stack.peek(0).ok().filter(|_| opcode == SLOAD);
            let cost = gas - interpreter.gas.remaining();
            self.events.push(Event::Storage(opcode, key, value, cost));
        }
    }

    fn log(&mut self, _: &mut Context, log: Log) {
        self.events.push(Event::Log(log));
    }

    fn call(&mut self, context: &mut Context, call: &mut CallInputs) -> Option<CallOutcome> {
        self.events.push(Event::Call(
            call.caller,
            call.target_address,
            call.input.bytes(context),
        ));
        None
    }

    fn call_end(&mut self, _: &mut Context, _: &CallInputs, outcome: &mut CallOutcome) {
        self.events.push(Event::End(
            outcome.result.result,
            outcome.result.output.clone(),
        ));
    }

    fn create(&mut self, _: &mut Context, create: &mut CreateInputs) -> Option<CreateOutcome> {
        self.events.push(Event::Create(create.caller()));
        None
    }

    fn create_end(&mut self, _: &mut Context, _: &CreateInputs, outcome: &mut CreateOutcome) {
        self.events.push(Event::End(
            outcome.result.result,
            outcome.result.output.clone(),
        ));
    }

    fn selfdestruct(&mut self, contract: Address, target: Address, value: U256) {
        self.events
            .push(Event::SelfDestruct(contract, target, value));
    }
}

fn context((outer, inner): (Vm, Vm), spec: SpecId) -> Context {
    let constructor = Script::new()
        .log(b"constructor")
        .effect(S::Return, [Data(vec![1])]);
    let script = Script::new()
        .log(b"first")
        .store(7, 8)
        .store(7, 9)
        .call_with(S::Call, ALL_GAS, B, word(1), b"calldata")
        .log(b"second")
        .create(0, &constructor.constructor(inner), None)
        .log(b"third")
        .effect(S::SelfDestruct, [Account(C)]);
    let callee = Script::new()
        .log(b"undone")
        .effect(S::Revert, [Data(b"no".into())]);
    let mut chain = chain_with([(A, script.code(outer)), (B, callee.code(inner))]);
    chain.set_balance(A, word(10));
    MainnetContext::new(chain.db().clone(), spec)
}

#[test]
fn events_equal_those_of_stock_revm() {
    for spec in [SpecId::LONDON, SpecId::OSAKA, SpecId::AMSTERDAM] {
        let twins = context((Vm::Evm, Vm::Evm), spec);
        let mut stock = twins.build_mainnet_with_inspector(Recorder::default());
        stock.inspect_tx(call_to(A)).unwrap();
        let expected = stock.inspector;
        assert!(
            expected
                .events
                .contains(&Event::SelfDestruct(A, C, word(10)))
        );

        for direction in DIRECTIONS {
            let mut evm = new_evm(context(direction, spec)).with_inspector(Recorder::default());
            assert!(evm.inspect_tx_commit(call_to(A)).unwrap().is_success());
            assert_eq!(
                evm.inspector().events,
                expected.events,
                "{spec} {direction:?}"
            );
            if direction == (Vm::Evm, Vm::Evm) {
                assert_eq!(evm.inspector().steps, expected.steps);
            }
        }
    }
}

#[test]
fn an_inspector_can_end_a_frame_at_a_step() {
    let [evm, riscv, version_2] = VMS.map(|vm| {
        let recorder = Recorder {
            halts_at: Some(SSTORE),
            ..Recorder::default()
        };
        let mut evm = new_evm(context((vm, vm), SpecId::OSAKA)).with_inspector(recorder);
        assert!(!evm.inspect_tx_commit(call_to(A)).unwrap().is_success());
        std::mem::take(&mut evm.inspector_mut().events)
    });
    assert_eq!(
        evm[2..],
        [Event::End(InstructionResult::Revert, Bytes::new())]
    );
    assert_eq!(riscv, evm);
    assert_eq!(version_2, riscv);
}

#[test]
fn a_system_call_can_be_inspected() {
    let [evm, riscv, version_2] = VMS.map(|vm| {
        let evm = new_evm(context((vm, vm), SpecId::OSAKA));
        let mut evm = evm.with_inspector(Recorder::default());
        assert!(
            evm.inspect_system_call(A, Bytes::new())
                .unwrap()
                .result
                .is_success()
        );
        evm
    });
    assert!(!evm.inspector().events.is_empty());
    assert_eq!(riscv.inspector().events, evm.inspector().events);
    assert_eq!(version_2.inspector().events, evm.inspector().events);
}

#[test]
fn a_call_that_an_inspector_answers_has_none_of_the_last_transactions_faults() {
    struct Answering;
    impl Inspector<Context> for Answering {
        fn call(&mut self, _: &mut Context, inputs: &mut CallInputs) -> Option<CallOutcome> {
            Some(CallOutcome::new_oog(inputs.gas_limit, 0..0, 0))
        }
    }
    for is_system_call in [false, true] {
        let mut evm = new_evm(context_with(image(&riscv!(; ebreak)))).with_inspector(Answering);
        r55::revm::ExecuteEvm::transact(&mut evm, call_to(A)).unwrap();
        assert_eq!(evm.faults().len(), 1);
        match is_system_call {
            true => evm.inspect_system_call(A, Bytes::new()).unwrap(),
            false => evm.inspect_tx(call_to(A)).unwrap(),
        };
        assert_eq!(evm.faults(), []);
    }
}

#[test]
fn an_inspector_can_end_a_frame_before_it_starts() {
    struct Stopping;
    impl Inspector<Context> for Stopping {
        fn initialize_interp(&mut self, interpreter: &mut Interpreter, _: &mut Context) {
            interpreter.halt(InstructionResult::Revert);
        }
    }
    let [evm, riscv, version_2] = VMS.map(|vm| {
        let mut evm = new_evm(context((vm, vm), SpecId::OSAKA)).with_inspector(Stopping);
        evm.inspect_tx(call_to(A)).unwrap().result
    });
    assert!(!evm.is_success());
    assert_eq!(riscv, evm);
    assert_eq!(version_2, riscv);
}

/// Each step's opcode and memory, and the halt that it ends with.
#[derive(Default)]
struct Steps(Vec<(u8, Vec<u8>, Option<InstructionResult>)>);

impl Inspector<Context> for Steps {
    fn step(&mut self, interpreter: &mut Interpreter, _: &mut Context) {
        let memory = interpreter.memory.context_memory().to_vec();
        self.0.push((interpreter.bytecode.opcode(), memory, None));
    }

    fn step_end(&mut self, interpreter: &mut Interpreter, _: &mut Context) {
        self.0.last_mut().unwrap().2 = interpreter.bytecode.instruction_result();
    }
}

#[test]
fn a_step_shows_only_its_own_buffer() {
    let script = Script::new().log(&[7; 100]).store(1, 2).log(b"x");
    let mut evm = new_evm(context_with(script.code(Vm::Riscv))).with_inspector(Steps::default());
    assert!(evm.inspect_tx(call_to(A)).unwrap().result.is_success());
    let memories: Vec<_> = evm.inspector().0.iter().map(|step| &step.1[..]).collect();
    let padded = |data: &[u8], len: usize| [data, &vec![0; len - data.len()]].concat();
    assert_eq!(
        memories[..3],
        [&padded(&[7; 100], 128)[..], &[], &padded(b"x", 32)]
    );
}

#[test]
fn a_syscall_that_cannot_pay_for_its_length_has_a_step() {
    // The stack's 64 pages cost 1,024 gas, which leaves too little for either price.
    for syscall in [S::Log0, S::Return] {
        let code = riscv!(
            ; lui a1, 0x10000 ; sub a0, sp, a1 ; li.12 t0, syscall as i32 ; ecall
        );
        let mut evm = new_evm(context_with(image(&code))).with_inspector(Steps::default());
        let mut transaction = call_to(A);
        transaction.gas_limit = 21_000 + 1300;
        let plain = r55::revm::ExecuteEvm::transact(&mut evm, transaction.clone()).unwrap();
        assert!(plain.result.is_halt());
        assert_eq!(evm.inspect_tx(transaction).unwrap(), plain);
        let step = (syscall as u8, Vec::new(), Some(InstructionResult::OutOfGas));
        assert_eq!(evm.inspector().0, [step]);
    }
}
