//! The most of the host's memory that one transaction can take.

use crate::assembly::{Code, DATA, FIRST, LARGEST, MOST_CODE, address, image, in_parts, syscall};
use crate::random_code::{hopping, random_choice, random_code};
use crate::report::{Report, print_table};
use crate::store::{Reading, State, Store};
use crate::{resident, tool};
use anyhow::{Result, ensure};
use eth_riscv_syscalls::Syscall::{self, Call, ExtCodeSize, GrowMemory, Stop};
use r55::revm::context::{TxEnv, transaction::AccessListItem};
use r55::revm::interpreter::InstructionResult;
use r55::revm::primitives::{eip7825::TX_GAS_LIMIT_CAP, hardfork::SpecId};
use r55::revm::{ExecuteEvm, handler::MainnetContext};
use r55::{FaultReason, R55Evm, Trap};
use std::{env, process::Command};

const BAR_MIB: f64 = 400.0;

/// What a transaction does, in this order. Each contract is distinct.
#[derive(Clone, Copy)]
struct Plan {
    name: &'static str,
    /// Contracts of 64 KiB that it runs on every page, which fills the program cache.
    run: u64,
    /// Such contracts whose size it asks for, which is the cheapest way to have code loaded.
    loaded: u64,
    /// Whether it leaves that to calls with too little gas to pay for the size.
    dodges: bool,
    /// More frames than it has the gas to open at once, and what each holds.
    depth: u64,
    frame: Frame,
}

#[derive(Clone, Copy)]
enum Frame {
    Heap {
        mib: i64,
    },
    /// So many bytes of code, run on every page. If it `is_hot`, they are all compiled.
    Code {
        len: usize,
        is_hot: bool,
    },
}

const NOTHING: Plan = Plan {
    name: "",
    run: 0,
    loaded: 0,
    dodges: false,
    depth: 0,
    frame: Frame::Heap { mib: 0 },
};

const fn recursion(name: &'static str, depth: u64, frame: Frame) -> Plan {
    Plan {
        name,
        depth,
        frame,
        ..NOTHING
    }
}

const fn code(len: usize, is_hot: bool) -> Frame {
    Frame::Code { len, is_hot }
}

/// Each uses all the gas that it can.
const PLANS: [Plan; 13] = [
    recursion(
        "Recursion, with 2 MiB in each frame",
        200,
        Frame::Heap { mib: 2 },
    ),
    recursion("Recursion, with 4 MiB", 100, Frame::Heap { mib: 4 }),
    recursion("Recursion, with 15 MiB", 20, Frame::Heap { mib: 15 }),
    recursion(
        "Recursion, through 64 KiB of code in each",
        200,
        code(LARGEST - 512, false),
    ),
    recursion(
        "Recursion, through 512 KiB",
        60,
        code(MOST_CODE - 512, false),
    ),
    recursion(
        "Recursion, through 512 KiB, compiled",
        30,
        code(MOST_CODE - 512, true),
    ),
    Plan {
        name: "The most contracts run",
        run: 590,
        ..NOTHING
    },
    Plan {
        name: "The most contracts loaded",
        loaded: 4580,
        ..NOTHING
    },
    Plan {
        name: "The same, by calls with no gas",
        loaded: 4580,
        dodges: true,
        ..NOTHING
    },
    Plan {
        loaded: 3400,
        ..recursion(
            "Loads, then recursion with 2 MiB",
            100,
            Frame::Heap { mib: 2 },
        )
    },
    Plan {
        run: 200,
        ..recursion(
            "A full cache, then recursion with 4 MiB",
            100,
            Frame::Heap { mib: 4 },
        )
    },
    Plan {
        run: 200,
        ..recursion(
            "A full cache, then recursion through 512 KiB",
            60,
            code(MOST_CODE - 512, false),
        )
    },
    Plan {
        run: 200,
        loaded: 2000,
        ..recursion(
            "A full cache, loads, and recursion with 2 MiB",
            100,
            Frame::Heap { mib: 2 },
        )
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
    report.add("peak_mib", worst[0], Some(BAR_MIB));
    report.add("peak_mib_with_copied_code", worst[1], Some(BAR_MIB));
    Ok(())
}

/// Runs one plan on one kind of database, and prints the MiB that it added and its gas.
pub fn print_peak(measurement: usize) -> Result<()> {
    let plan = PLANS[measurement / 2];
    let (state, transaction) = plan.prepare();
    let store = Store {
        state: &state,
        reading: [Reading::Shares, Reading::Copies][measurement % 2],
    };
    let mut evm = R55Evm::new(MainnetContext::new(store, SpecId::OSAKA));
    let before = resident::now_mib()?;
    let outcome = evm.transact(transaction)?;
    let (name, result) = (plan.name, &outcome.result);
    ensure!(result.is_success(), "{name}: {result:?}");
    let is_out_of_gas = |fault: &r55::Fault| {
        matches!(
            fault.reason,
            FaultReason::Trap(Trap::OutOfFuel)
                | FaultReason::Syscall(_, InstructionResult::OutOfGas)
        )
    };
    let faults = evm.faults();
    ensure!(faults.iter().all(is_out_of_gas), "{name}: {faults:?}");
    ensure!(
        plan.depth == 0 || !faults.is_empty(),
        "{name} could have gone deeper"
    );
    println!(
        "[{}, {}]",
        resident::peak_mib()? - before,
        result.tx_gas_used()
    );
    Ok(())
}

impl Plan {
    fn prepare(self) -> (State, TxEnv) {
        let first_loaded = FIRST + 1 + self.run;
        let first_frame = first_loaded + self.loaded;
        let driver = [
            each(Call, -1, FIRST + 1, self.run),
            each(
                if self.dodges { Call } else { ExtCodeSize },
                0,
                first_loaded,
                self.loaded,
            ),
            each(Call, -1, first_frame, self.depth.min(1)),
            syscall(Stop),
        ];
        let mut state = State::default();
        state.add(image(&driver.concat(), 64));
        for number in FIRST + 1..first_frame {
            state.add(image(
                &hopping(random_code(LARGEST, number), syscall(Stop)),
                0,
            ));
        }
        for number in first_frame..first_frame + self.depth {
            state.add(self.frame.contract(number));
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

impl Frame {
    /// The contract with this number, which calls the next.
    fn contract(self, number: u64) -> Code {
        let next = [each(Call, -1, number + 1, 1), syscall(Stop)].concat();
        let code = match self {
            Self::Heap { mib } => [riscv!(; li a0, mib << 20), syscall(GrowMemory), next].concat(),
            Self::Code { len, is_hot } => {
                let rounds = if is_hot { 50_000 } else { 1 };
                let burn =
                    riscv!(; li s2, rounds ; again: ; addi s2, s2, -1 ; bne s2, zero, <again);
                let longest = [riscv!(; c.beqz a0, -254), riscv!(; c.bnez a0, 254)];
                let filling = random_choice(len, number, &longest);
                hopping(filling, [burn, next].concat())
            }
        };
        match code.len() <= LARGEST {
            true => image(&code, 64).into(),
            false => in_parts(&code, 64),
        }
    }
}

/// Makes a call with this gas, or asks for the size of the code, at `count` addresses from `first`.
fn each(kind: Syscall, gas: i32, first: u64, count: u64) -> Vec<u8> {
    let operand = match kind {
        Call => riscv!(; li.12 a0, gas),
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
