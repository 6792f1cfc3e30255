//! A million mixed transactions, on two threads whose cache is too small for their programs.

use crate::assembly::{FIRST, MIXER, address, image, syscall};
use crate::contract::rust_code;
use crate::random_code::{hopping, random_code};
use crate::report::{Report, print_table};
use crate::transfer::{mintCall, transferCall};
use crate::{repository, resident, solidity};
use alloy_sol_types::sol;
use anyhow::{Result, anyhow, ensure};
use eth_riscv_syscalls::Syscall::{CallDataSize, GrowMemory, Return};
use r55::revm::primitives::{B256, Bytes, U256, keccak256};
use r55::testing::{Chain, Status};
use r55::{Config, Engine, ProgramCache};
use std::thread;

sol! {
    function createToken() returns (address);
}

const ROUNDS: u64 = 5;
/// For each of the two threads.
const TRANSACTIONS_A_ROUND: u64 = 100_000;
const CACHE_BYTES: usize = 4 << 20;
const SPINNERS: u64 = 200;
/// Few, so that the state stops growing.
const HOLDERS: u64 = 64;

/// A chain's life: the hash of every receipt, and how many succeeded, reverted and halted.
#[derive(Debug, Default, PartialEq)]
struct History {
    digest: B256,
    endings: [u64; 3],
}

pub fn measure(report: &mut Report) -> Result<()> {
    let codes = [
        rust_code(repository(), "erc20", "ERC20")?,
        solidity::compile("Token")?.into(),
        rust_code(repository(), "erc20-factory", "ERC20Factory")?,
    ];
    let mut shared = Config::default();
    shared.cache = ProgramCache::new(CACHE_BYTES);
    let [first, second] = thread::scope(|scope| {
        let (codes, shared) = (&codes, &shared);
        let threads = [1, 2].map(|seed| scope.spawn(move || live(codes, shared.clone(), seed)));
        threads.map(|thread| thread.join().map_err(|_| anyhow!("a thread panicked"))?)
    });
    let ((first, resident), (second, _)) = (first?, second?);

    for (seed, together) in [(1, &first), (2, &second)] {
        let mut alone = Config::default();
        alone.engine = Engine::Interpreter;
        ensure!(
            live(&codes, alone, seed)?.0 == *together,
            "two threads differ from one"
        );
    }
    let endings: [u64; 3] = std::array::from_fn(|kind| first.endings[kind] + second.endings[kind]);
    ensure!(
        !endings.contains(&0),
        "the mix lacks an ending: {endings:?}"
    );

    let rows = (1..).zip(&resident).map(|(round, mib)| {
        vec![
            (2 * round * TRANSACTIONS_A_ROUND).to_string(),
            format!("{mib:.1}"),
        ]
    });
    let title =
        format!("Two threads gave the receipts of one; successes, reverts and halts: {endings:?}");
    print_table(&title, &["Transactions", "Resident MiB"], rows.collect());
    report.add(
        "endurance_growth_mib",
        resident[resident.len() - 1] - resident[0],
        Some(4.0),
    );
    Ok(())
}

/// Runs one chain, and also gives the process's resident MiB after each round.
fn live(codes: &[Bytes; 3], config: Config, mut seed: u64) -> Result<(History, Vec<f64>)> {
    let mut chain = Chain::new().with_config(config);
    let tokens = [
        chain.deploy_code(&codes[0], (Chain::SENDER,))?,
        chain.deploy_code(&codes[1], (Chain::SENDER,))?,
    ];
    let factory = chain.deploy_code(&codes[2], ())?;
    (0..SPINNERS).for_each(|number| chain.set_code(address(FIRST + number), spinner(number)));

    let mut below = |limit: u64| {
        seed = seed.wrapping_mul(MIXER as u64).wrapping_add(1);
        (seed >> 32) % limit
    };
    let (mut history, mut resident) = (History::default(), Vec::new());
    for _ in 0..ROUNDS {
        for _ in 0..TRANSACTIONS_A_ROUND {
            let [from, to] = [(); 2].map(|()| address(FIRST + SPINNERS + below(HOLDERS)));
            let (token, amount) = (tokens[below(2) as usize], U256::from(below(1000)));
            // The first few are called most, so they stay in the cache and are compiled.
            let among = 1 + below(SPINNERS);
            let spinner = address(FIRST + below(among));
            let tx = chain.tx();
            let receipt = match below(100) {
                0..5 => tx.send(token, mintCall { to, amount }),
                5..60 => tx.sender(from).send(
                    token,
                    transferCall {
                        to,
                        amount: amount << below(12),
                    },
                ),
                60..65 => tx
                    .gas_limit(22_000 + below(20_000))
                    .send(token, mintCall { to, amount }),
                65..67 => tx.dry_run().send(factory, createTokenCall {}),
                67..70 => tx.value(amount).send_raw(to, []),
                _ => tx.send_raw(spinner, vec![0; below(300) as usize]),
            }?;
            history.endings[match receipt.status {
                Status::Success => 0,
                Status::Revert => 1,
                _ => 2,
            }] += 1;
            let mut record = [
                history.digest.as_slice(),
                &receipt.gas_used.to_le_bytes(),
                &receipt.output,
            ]
            .concat();
            record.extend(format!("{:?} {:?}", receipt.status, receipt.logs).bytes());
            history.digest = keccak256(record);
        }
        resident.push(resident::now_mib()?);
    }
    Ok((history, resident))
}

/// Takes a KiB of heap and 16 turns of a loop for each byte of calldata, and returns what it
/// computed. With no calldata it traps.
fn spinner(number: u64) -> Vec<u8> {
    let setup = [
        syscall(CallDataSize),
        riscv!(; slli s1, a0, 4 ; slli a0, a0, 10),
        syscall(GrowMemory),
        riscv!(; sd s1, [a0]),
    ];
    let body = [random_code(64, number), riscv!(; addi s1, s1, -1)].concat();
    let end =
        riscv!(; bne s1, zero, -(body.len() as i32) ; sd a1, [a0] ; sd a4, [a0, 8] ; li.12 a1, 32);
    let pages = random_code(512 * (number as usize % 16), number);
    image(
        &hopping(pages, [setup.concat(), body, end, syscall(Return)].concat()),
        0,
    )
}
