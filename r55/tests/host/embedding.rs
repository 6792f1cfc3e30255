//! `R55Evm` in the place of revm: other databases and precompiles, system calls, and threads.

use r55::{
    Config, R55Evm, Syscall as S,
    revm::{
        Database, DatabaseRef, ExecuteEvm, SystemCallCommitEvm,
        bytecode::Bytecode,
        context::{DBErrorMarker, result::EVMError},
        database::InMemoryDB,
        handler::{EthPrecompiles, MainnetContext, SYSTEM_ADDRESS},
        primitives::{Address, B256, Bytes, U256, hardfork::SpecId},
        state::AccountInfo,
    },
};

use crate::support::{Arg::*, *};

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("the disk failed")]
struct DiskError;

impl DBErrorMarker for DiskError {}

/// Cannot read storage, block hashes or the account [`C`].
struct FailingDb(InMemoryDB);

impl Database for FailingDb {
    type Error = DiskError;

    fn basic(&mut self, address: Address) -> Result<Option<AccountInfo>, DiskError> {
        if address == C {
            Err(DiskError)
        } else {
            Ok(self.0.basic(address).unwrap())
        }
    }

    fn code_by_hash(&mut self, hash: B256) -> Result<Bytecode, DiskError> {
        Ok(self.0.code_by_hash(hash).unwrap())
    }

    fn storage(&mut self, _: Address, _: U256) -> Result<U256, DiskError> {
        Err(DiskError)
    }

    fn block_hash(&mut self, _: u64) -> Result<B256, DiskError> {
        Err(DiskError)
    }
}

#[test]
fn a_database_error_surfaces_and_the_next_transaction_works() {
    let readers = [
        Script::new().word(S::SLoad, [Word(word(0))]),
        Script::new().store(0, 1),
        Script::new().word(S::Balance, [Account(C)]),
        Script::new().word(S::BlockHash, [Word(word(0))]),
        Script::new().call(0, C),
        Script::new().effect(S::SelfDestruct, [Account(C)]),
    ];
    let healthy = Address::repeat_byte(0xD4);
    for (reader, caller) in readers.iter().flat_map(|reader| VMS.map(|vm| (reader, vm))) {
        let chain = chain_with([
            (A, Script::new().call(ALL_GAS, B).code(caller)),
            (B, reader.code(Vm::Riscv)),
            (healthy, Script::returning(b"fine").code(Vm::Riscv)),
        ]);
        let mut evm = new_evm(MainnetContext::new(
            FailingDb(chain.db().clone()),
            SpecId::OSAKA,
        ));
        evm.context_mut().block.number = word(1);
        for first in [A, B] {
            assert_eq!(
                evm.transact(call_to(first)),
                Err(EVMError::Database(DiskError))
            );
            assert_eq!(evm.faults(), []);
            let result = evm.transact(call_to(healthy)).unwrap().result;
            assert_eq!(result.output().unwrap()[..], *b"fine");
        }
    }
}

#[test]
fn a_system_call_runs_r55_code_and_commits() {
    let mut evm = new_evm(context_with(
        Script::new().address(S::Caller).store(0, 5).code(Vm::Riscv),
    ));
    let result = evm.system_call_commit(A, Bytes::new()).unwrap();
    assert_eq!(result.output().unwrap()[12..], SYSTEM_ADDRESS[..]);
    let database = evm.into_context().journaled_state.database;
    assert_eq!(database.storage_ref(A, word(0)), Ok(word(5)));
}

#[test]
fn replay_runs_the_same_transaction_again() {
    let mut evm = new_evm(context_with(Script::new().store(0, 5).code(Vm::Riscv)));
    let first = evm.transact(call_to(A)).unwrap();
    assert!(first.result.is_success());
    assert_eq!(evm.replay().unwrap().result, first.result);
}

#[test]
fn calls_reach_the_precompiles_that_were_given() {
    let identity = Address::with_last_byte(4);
    let script = Script::new()
        .call_with(S::Call, ALL_GAS, identity, word(0), b"abc")
        .return_data(0);
    let mut evm = new_evm(context_with(script.code(Vm::Riscv)));
    assert_eq!(
        evm.transact(call_to(A)).unwrap().result.output().unwrap()[63],
        3
    );

    let none = EthPrecompiles {
        precompiles: Box::leak(Box::default()),
        spec: SpecId::OSAKA,
    };
    let mut evm = evm.with_precompiles(none);
    assert_eq!(
        evm.transact(call_to(A)).unwrap().result.output().unwrap()[63],
        0
    );
}

#[test]
fn threads_share_one_cache() {
    let config = new_config();
    let run_program = |config: &Config, id: u8| {
        let code = Script::returning(&[id]).code(Vm::Riscv);
        let result = R55Evm::with_config(context_with(code), config.clone()).transact(call_to(A));
        assert_eq!(result.unwrap().result.output().unwrap()[..], [id]);
    };
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| (0..20).for_each(|id| run_program(&config, id)));
        }
    });
    let single = new_config();
    (0..20).for_each(|id| run_program(&single, id));
    assert!(single.cache.size() > 0);
    assert_eq!(config.cache.size(), single.cache.size());
}
