//! The most of the host's memory that one transaction can take.

use crate::assembly::{DATA, FIRST, LARGEST, address, hopping, image, random_code, syscall};
use crate::report::{Report, print_table};
use crate::{resident, tool};
use anyhow::{Result, ensure};
use eth_riscv_syscalls::Syscall::{self, Call, ExtCodeSize, GrowMemory, Stop};
use r55::R55Evm;
use r55::revm::context::{TxEnv, transaction::AccessListItem};
use r55::revm::primitives::{Address, B256, U256, eip7825::TX_GAS_LIMIT_CAP, hardfork::SpecId};
use r55::revm::{Database, DatabaseRef, ExecuteEvm, bytecode::Bytecode, database::InMemoryDB};
use r55::revm::{handler::MainnetContext, state::AccountInfo};
use std::{convert::Infallible, env, process::Command};

/// What a transaction does, in this order. Each contract is distinct, and of the largest size.
#[derive(Clone, Copy)]
struct Plan {
    name: &'static str,
    /// Contracts that it runs on every page, which fills the program cache.
    run: u64,
    /// Contracts whose size it asks for, which is the cheapest way to have code loaded.
    loaded: u64,
    /// Frames that it opens at once. Each runs on every page, and passes its heap on as calldata.
    depth: u64,
    heap: i64,
}

const NOTHING: Plan = Plan {
    name: "",
    run: 0,
    loaded: 0,
    depth: 0,
    heap: 0,
};

/// Each goes as far as the gas or `max_total_memory` lets it.
const PLANS: [Plan; 6] = [
    Plan {
        name: "Recursion, with the largest frames",
        depth: 4,
        heap: 16_380 << 10,
        ..NOTHING
    },
    Plan {
        name: "Recursion, with the most frames of code",
        depth: 150,
        heap: 420 << 10,
        ..NOTHING
    },
    Plan {
        name: "The most contracts run",
        run: 1200,
        ..NOTHING
    },
    Plan {
        name: "The most contracts loaded",
        loaded: 6680,
        ..NOTHING
    },
    Plan {
        name: "A full cache, then the most frames of code",
        run: 190,
        depth: 145,
        heap: 440 << 10,
        ..NOTHING
    },
    Plan {
        name: "A full cache, loads, and the largest frames",
        run: 190,
        loaded: 4950,
        depth: 4,
        heap: 16_380 << 10,
    },
];

pub fn measure(report: &mut Report) -> Result<()> {
    let (mut rows, mut worst) = (Vec::new(), [0.0f64; 2]);
    for (number, plan) in PLANS.iter().enumerate() {
        let (mut row, mut gas) = (vec![plan.name.to_owned()], 0);
        for (copies, worst) in worst.iter_mut().enumerate() {
            let mut alone = Command::new(env::current_exe()?);
            alone.arg(format!("--peak-of={}", 2 * number + copies));
            let peak;
            (peak, gas) = serde_json::from_slice::<(f64, u64)>(&tool::output(&mut alone)?)?;
            *worst = worst.max(peak);
            row.push(format!("{peak:.0}"));
        }
        rows.push([row, vec![gas.to_string()]].concat());
    }
    let header = ["Transaction", "Code is shared", "Code is copied", "Gas"];
    print_table(
        "The MiB that one transaction adds at its peak",
        &header,
        rows,
    );
    report.add("peak_mib", worst[0], Some(512.0));
    report.add("peak_mib_with_copied_code", worst[1], Some(512.0));
    Ok(())
}

/// Runs one plan on one kind of database, and prints the MiB that it added and its gas.
pub fn print_peak(measurement: usize) -> Result<()> {
    let plan = PLANS[measurement / 2];
    let (state, transaction) = plan.prepare();
    let contracts = state.cache.accounts.len();
    let store = Store {
        state,
        copies: measurement % 2 == 1,
    };
    let mut evm = R55Evm::new(MainnetContext::new(store, SpecId::OSAKA));
    let before = resident::now_mib()?;
    let outcome = evm.transact(transaction)?;
    let (name, result, faults) = (plan.name, &outcome.result, evm.faults());
    ensure!(
        result.is_success() && faults.is_empty(),
        "{name}: {result:?}, {:?}",
        faults.first()
    );
    ensure!(
        outcome.state.len() > contracts,
        "{name} did not reach every contract"
    );
    println!(
        "[{}, {}]",
        resident::peak_mib()? - before,
        result.tx_gas_used()
    );
    Ok(())
}

impl Plan {
    fn prepare(self) -> (InMemoryDB, TxEnv) {
        let first_loaded = FIRST + 1 + self.run;
        let first_frame = first_loaded + self.loaded;
        let driver = [
            each(Call, FIRST + 1, self.run),
            each(ExtCodeSize, first_loaded, self.loaded),
            each(Call, first_frame, self.depth.min(1)),
            syscall(Stop),
        ];
        let mut state = InMemoryDB::default();
        for number in FIRST..first_frame + self.depth {
            let largest = |end: &[Vec<u8>]| hopping(random_code(LARGEST, number), end.concat());
            let code = match number {
                FIRST => driver.concat(),
                _ if number < first_frame => largest(&[syscall(Stop)]),
                _ => largest(&[
                    riscv!(; li a0, self.heap),
                    syscall(GrowMemory),
                    riscv!(; mv a3, a0 ; li a4, self.heap),
                    each(Call, number + 1, 1),
                    syscall(Stop),
                ]),
            };
            let code = Bytecode::new_raw(image(&code, 64).into());
            state.insert_account_info(address(number), AccountInfo::default().with_code(code));
        }
        // An access list makes each load a little cheaper.
        let listed = (first_loaded..first_frame).map(|number| AccessListItem {
            address: address(number),
            storage_keys: Vec::new(),
        });
        let transaction = TxEnv {
            tx_type: 1,
            kind: address(FIRST).into(),
            gas_limit: TX_GAS_LIMIT_CAP,
            access_list: Vec::from_iter(listed).into(),
            ..TxEnv::default()
        };
        (state, transaction)
    }
}

/// Makes a call, or asks for the size of the code, at `count` addresses from `first`.
fn each(kind: Syscall, first: u64, count: u64) -> Vec<u8> {
    let operand = match kind {
        Call => riscv!(; li.12 a0, -1),
        _ => riscv!(; mv a0, a1),
    };
    let next = riscv!(; rev8 t1, s1 ; sd t1, [a1, 12] ; addi s1, s1, 1);
    let body = [next, operand, syscall(kind)].concat();
    let len = body.len() as i32;
    let setup = riscv!(
        ; li s1, first as i64 ; li s2, (first + count) as i64 ; li a1, DATA + 32 ; li a2, DATA
        ; beq s1, s2, len + 8
    );
    [setup, body, riscv!(; bne s1, s2, -len)].concat()
}

/// State that either shares its code, or makes a copy for each read, as a database on disk does.
struct Store {
    state: InMemoryDB,
    copies: bool,
}

impl Database for Store {
    type Error = Infallible;

    fn basic(&mut self, address: Address) -> Result<Option<AccountInfo>, Infallible> {
        Ok(self
            .state
            .basic_ref(address)?
            .map(AccountInfo::without_code))
    }

    fn code_by_hash(&mut self, hash: B256) -> Result<Bytecode, Infallible> {
        let code = self.state.code_by_hash_ref(hash)?;
        Ok(match self.copies {
            true => Bytecode::new_raw(code.original_byte_slice().to_vec().into()),
            false => code,
        })
    }

    fn storage(&mut self, address: Address, slot: U256) -> Result<U256, Infallible> {
        self.state.storage_ref(address, slot)
    }

    fn block_hash(&mut self, number: u64) -> Result<B256, Infallible> {
        self.state.block_hash_ref(number)
    }
}
