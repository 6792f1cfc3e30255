//! Programs that keep to the edge of the warm-up: interpreted the longest, or compiled the most.

use super::case::Case;
use super::frames::{calling_each, flood};
use crate::assembly::{DATA, LARGEST, RULES, forever, image, in_parts, syscall};
use crate::random_code::{
    Dice, accesses, all_arithmetic, compressed_arithmetic, hopping, random_choice, random_code,
};
use eth_riscv_syscalls::Syscall::{GrowMemory, SLoad, Stop};
use eth_riscv_syscalls::memory_map::CODE_PAGE_SIZE;
use eth_riscv_vm::rules::version_2::{ARITHMETIC, BRANCH, JUMP, STORE};
use eth_riscv_vm::rules::{PageContents, RATE_UNIT, WarmUp};

const PAGE: usize = CODE_PAGE_SIZE as usize;

pub fn cases() -> impl Iterator<Item = Case> {
    let interpreted: [fn() -> Case; _] = [
        || interpreted("compressed", &[(compressed_arithmetic(), ARITHMETIC)]),
        || interpreted("all arithmetic", &[(all_arithmetic(), ARITHMETIC)]),
        || {
            interpreted(
                "with stores",
                &[(all_arithmetic(), ARITHMETIC), (accesses(), STORE)],
            )
        },
        deepening,
        waived,
        handed_over,
    ];
    let compiled = fillings().into_iter().flat_map(|(name, kinds)| {
        [(true, LARGEST), (false, LARGEST), (true, PAGE)]
            .map(|(is_late, len)| (name, kinds.clone(), is_late, len))
    });
    let compiled =
        compiled.map(|(name, kinds, is_late, len)| compiled_pages(name, &kinds, is_late, len));
    interpreted.into_iter().map(|make| make()).chain(compiled)
}

/// Warm calls of random code that each stop where the surcharge would rise. Each class of
/// instructions comes with its price.
fn interpreted(name: &str, classes: &[(Vec<Vec<u8>>, u64)]) -> Case {
    let most = RULES.warm_up.as_ref().map_or(0, |it| it.interpreted_ticks);
    let contract = |seed| {
        let (mut code, mut dice, mut ticks) =
            (riscv!(; li.32 s1, DATA as i32), Dice(seed), 4 * JUMP);
        while ticks < most {
            let (kinds, price) = &classes[dice.below(classes.len())];
            code.extend(&kinds[dice.below(kinds.len())]);
            ticks += price;
        }
        in_parts(&[code, syscall(Stop)].concat(), 64)
    };
    Case::new(format!("interpreted to the end: {name}"), calling_each(4))
        .with_contracts((0..4).map(contract))
        .with_gas(2_000_000)
}

/// Warm calls of random code, with loads of a warm slot just often enough to waive the surcharge.
fn waived() -> Case {
    let (ticks, count) = RULES.warm_up.as_ref().map_or((0, 0), |it| {
        let ticks = 100 * it.rebate_per_storage_gas * RATE_UNIT / it.interpreting_rate;
        (ticks, it.interpreted_ticks / ticks - 1)
    });
    let len = 4 * ((ticks - JUMP) / ARITHMETIC - 3) as usize;
    let load = [riscv!(; mv a0, s1 ; mv a1, s2), syscall(SLoad)].concat();
    let stretch = |seed| [load.clone(), random_choice(len, seed, &all_arithmetic())].concat();
    let setup = riscv!(; li s1, DATA ; addi s2, s1, 32);
    let code = [setup, (0..count).flat_map(stretch).collect(), syscall(Stop)];
    Case::new("interpreted between loads from storage", calling_each(1))
        .with_contracts([in_parts(&code.concat(), 64)])
}

/// After each syscall, optimised code hands over and cannot be entered for several jumps.
fn handed_over() -> Case {
    let hops = riscv!(; jal zero, 8 ; jal zero, 8 ; beq zero, zero, -4).repeat(6);
    let round = [syscall(GrowMemory), riscv!(; lr.w a0, [s1]), hops].concat();
    let code = forever(riscv!(; li s1, DATA), round.repeat(20));
    Case::new("handed over after each syscall", image(&code, 64))
}

/// A loop that takes so many ticks, in the quickest way.
fn countdown(ticks: u64) -> Vec<u8> {
    let rounds = ticks / (ARITHMETIC + BRANCH) + 1;
    riscv!(; li.32 s2, rounds as i32 ; again: ; addi s2, s2, -1 ; bne s2, zero, <again)
}

/// The instructions whose baseline code is the longest, or the slowest to write.
fn fillings() -> [(&'static str, Vec<Vec<u8>>); 4] {
    let accesses = vec![riscv!(; c.ld a0, [a1, 8]), riscv!(; c.sw a0, [a1, 8])];
    let branches = vec![
        riscv!(; c.beqz a0, -254),
        riscv!(; c.bnez a0, 254),
        riscv!(; c.j 1000),
    ];
    let any = [&accesses[..], &branches, &compressed_arithmetic()].concat();
    [
        ("accesses", accesses),
        ("branches", branches),
        ("arithmetic", compressed_arithmetic()),
        ("anything", any),
    ]
}

/// Cold contracts that fill the fund and stop. With `is_late` they do that before they reach
/// their pages, so that each is compiled alone.
fn compiled_pages(name: &str, kinds: &[Vec<u8>], is_late: bool, len: usize) -> Case {
    let (pages, when) = (len / PAGE, if is_late { "one by one" } else { "together" });
    let fullest = PageContents {
        instructions: PAGE as u64 / 2,
        accesses: PAGE as u64 / 2,
        jumps: 0,
    };
    let end_of = |it: &WarmUp| it.end((pages as u64 + 1) * it.fund_for(&fullest));
    let end = RULES.warm_up.as_ref().map_or(0, end_of);
    let contract = |seed| {
        let filling = random_choice(len.min(LARGEST - PAGE), seed, kinds);
        let code = match is_late {
            true => {
                let mut first = countdown(end);
                first.extend(riscv!(; c.nop).repeat((PAGE - first.len()) / 2));
                [first, hopping(filling, syscall(Stop))].concat()
            }
            false => hopping(filling, [countdown(end), syscall(Stop)].concat()),
        };
        image(&code, 0)
    };
    let count = if pages > 1 { 60 } else { 700 };
    flood(
        &format!("{pages} pages of {name}, compiled {when}"),
        count,
        contract,
    )
}

/// Each block of random code starts by growing the stack, for which native code returns.
fn deepening() -> Case {
    let block = |seed| {
        [
            riscv!(; addi sp, sp, -1024 ; sd zero, [sp]),
            random_code(PAGE - 8, seed),
        ]
    };
    let body = (0..30).flat_map(block).collect::<Vec<_>>().concat();
    let rounds = riscv!(; addi s2, s2, -1 ; bne s2, zero, 12);
    let code = forever(riscv!(; li s2, 3), [body, rounds, syscall(Stop)].concat());
    Case::new("a stack that grows in each block", calling_each(1))
        .with_contracts([in_parts(&code, 0)])
}
