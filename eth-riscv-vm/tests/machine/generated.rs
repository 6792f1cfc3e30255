//! Both JITs against the interpreter, on the programs of `generator/`.

use crate::generator::{Case, Dice, FUEL, Shape};
use crate::observed::Observed;
use eth_riscv_vm::{Engine, Machine, Prices, Trap, Version, prices};
use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Range;

/// One seed, or a range such as `0..100000`.
const SEEDS: &str = "R55_SEEDS";
/// If set, each seed is printed before it runs, to find one that crashes or hangs the process.
const PRINT_SEEDS: &str = "R55_PRINT_SEEDS";

/// Every `stride`th seed, since some tests run each program many times. One seed alone always runs.
fn seeds(stride: u64) -> impl Iterator<Item = u64> {
    let parse = |number: &str| number.parse().expect("seeds are `7` or `0..1000`");
    let range: Range<u64> = match std::env::var(SEEDS) {
        Ok(text) => match text.split_once("..") {
            Some((start, end)) => parse(start)..parse(end),
            None => parse(&text)..parse(&text) + 1,
        },
        Err(_) => 0..3000,
    };
    range.step_by(stride as usize)
}

struct Seeded {
    seed: u64,
    case: Case,
}

impl Seeded {
    fn new(seed: u64, statements: i64, host_meddles: bool, version: Version) -> Self {
        if std::env::var_os(PRINT_SEEDS).is_some() {
            #[expect(clippy::explicit_write, reason = "`eprintln!` is captured")]
            writeln!(std::io::stderr(), "{SEEDS}={seed}").unwrap();
        }
        let shape = Shape {
            statements,
            host_meddles,
            version,
        };
        // The other host gets other programs.
        let dice = Dice::new(if host_meddles { !seed } else { seed }, &[]);
        let case = Case::generate(dice, shape);
        Self { seed, case }
    }

    /// Sizes vary with the seed, so that a mistake shows in a small program too.
    fn of_any_size(seed: u64, host_meddles: bool) -> Self {
        Self::of_version(seed, host_meddles, Version::V1)
    }

    fn of_version(seed: u64, host_meddles: bool, version: Version) -> Self {
        let sizes = [2, 4, 8, 12, 20, 30, 60];
        Self::new(
            seed,
            sizes[seed as usize % sizes.len()],
            host_meddles,
            version,
        )
    }

    #[track_caller]
    fn assert_alike(&self, found: &Observed, expected: &Observed, fuel: u64) {
        if let Some(difference) = found.difference(expected) {
            let Self { seed, case } = self;
            panic!("{SEEDS}={seed}, with {fuel} fuel, differs {difference}\n{case}");
        }
    }

    #[track_caller]
    fn compare(&self, fuel: u64) -> Observed {
        let expected = self.case.observe(Engine::Interpreter, fuel);
        for engine in [Engine::Compiler, Engine::Baseline] {
            self.assert_alike(&self.case.observe(engine, fuel), &expected, fuel);
        }
        expected
    }
}

/// How many programs reached each outcome.
#[derive(Debug, Default)]
struct Tally {
    programs: usize,
    outcomes: BTreeMap<&'static str, usize>,
}

impl Tally {
    fn add(&mut self, outcomes: &[(&'static str, bool)]) {
        self.programs += 1;
        for &(name, is_reached) in outcomes {
            *self.outcomes.entry(name).or_default() += usize::from(is_reached);
        }
    }

    fn add_run(&mut self, run: &Observed) {
        let ends = run.syscalls.first().zip(run.syscalls.last());
        let between = |test: fn(u64, u64) -> bool| {
            ends.is_some_and(|(first, last)| test(first.memory_size, last.memory_size))
        };
        let burned = ends.map_or(0, |(_, last)| FUEL - last.fuel);
        let rate = prices::instruction_rate;
        self.add(&[
            ("a syscall", ends.is_some()),
            ("ten syscalls", run.syscalls.len() >= 10),
            ("10,000 fuel", burned >= 10_000),
            ("more memory", between(|first, last| first < last)),
            (
                "a higher rate",
                ends.is_some_and(|(a, b)| rate(a.memory_size) < rate(b.memory_size)),
            ),
            ("the end", run.trap == Trap::Breakpoint),
            ("a panic", run.trap == Trap::IllegalInstruction),
            ("a bad access", matches!(run.trap, Trap::BadAccess { .. })),
            ("a bad jump", matches!(run.trap, Trap::BadJump { .. })),
            ("a stack overflow", run.trap == Trap::StackOverflow),
            ("no fuel", run.trap == Trap::OutOfFuel),
        ]);
    }

    /// A generator whose programs stopped early would find nothing, and pass. The shares are of a
    /// thousand, and are not asked of a sample too small to show them.
    #[track_caller]
    fn assert_shares(&self, shares: &[(&str, usize)]) {
        println!("{self:#?}");
        for &(name, share) in shares {
            let least = self.programs * share / 1000;
            assert!(
                least < 6 || self.outcomes[name] >= least,
                "too few reach {name}"
            );
        }
    }
}

const RUN_SHARES: &[(&str, usize)] = &[
    ("a syscall", 900),
    ("ten syscalls", 600),
    ("10,000 fuel", 250),
    ("more memory", 200),
    ("a higher rate", 8),
    ("the end", 550),
    ("a panic", 20),
    ("a bad access", 50),
    ("a bad jump", 8),
    ("a stack overflow", 2),
    ("no fuel", 5),
];

#[test]
fn programs_run_alike() {
    let mut tally = Tally::default();
    for seed in seeds(1) {
        tally.add_run(&Seeded::of_any_size(seed, false).compare(FUEL));
    }
    tally.assert_shares(RUN_SHARES);
}

#[test]
fn programs_run_alike_when_the_host_changes_registers_and_memory() {
    let mut tally = Tally::default();
    for seed in seeds(1) {
        tally.add_run(&Seeded::of_any_size(seed, true).compare(FUEL));
    }
    tally.assert_shares(RUN_SHARES);
}

/// Half of them are in parts, and many pass from the interpreter to baseline code on their way.
#[test]
fn programs_of_version_2_run_alike() {
    let mut tally = Tally::default();
    for seed in seeds(2) {
        let seeded = Seeded::of_version(seed, seed % 4 >= 2, Version::V2);
        // This comes first, while the program has no other code.
        let tiered = seeded.case.observe(Engine::Tiered, FUEL);
        let has_moved = seeded.case.program.baseline_pages() > 0;
        let expected = seeded.compare(FUEL);
        seeded.assert_alike(&tiered, &expected, FUEL);
        tally.add(&[
            ("baseline code", has_moved),
            ("the interpreter alone", !has_moved),
            ("ten syscalls", expected.syscalls.len() >= 10),
        ]);
    }
    tally.assert_shares(&[
        ("baseline code", 250),
        ("the interpreter alone", 250),
        ("ten syscalls", 500),
    ]);
}

/// A table in which each price is the version's own, or an end of its range, or between those.
fn any_prices(dice: &mut Dice, version: Version) -> Prices {
    let mut price = |least: i64, usual_most: i64, most: i64| match dice.between(0, 19) {
        0..6 => None,
        6..9 => Some(least as u32),
        9 => Some(most as u32),
        _ => Some(dice.between(least, usual_most) as u32),
    };
    let mut it = Prices::default();
    [it.arithmetic, it.multiply, it.count, it.divide, it.load] =
        [(); 5].map(|()| price(2, 60, 250));
    [it.store, it.branch, it.jump, it.indirect_jump] = [(); 4].map(|()| price(2, 60, 250));
    it.atomic = price(2, 500, 500);
    [it.syscall, it.known_code_page, it.memory_page_rise] = [(); 3].map(|()| price(0, 99, 1 << 24));
    [it.new_code_page, it.memory_page] = [(); 2].map(|()| price(16, 999, 1 << 24));
    [it.memory_rate, it.code_rate] = [(); 2].map(|()| {
        let (amount, percent) = (price(0, 50, 5000)?, price(25, 200, 1000)?);
        let highest = price(percent.into(), i64::from(percent) + 300, 100_000)?;
        Some(vec![(amount, percent), (amount + 40, highest)])
    });
    if version.rules().warm_up.is_some() {
        it.interpreting_percent = price(0, 999, 6400);
        [it.fund, it.fund_per_page] = [(); 2].map(|()| price(0, 9999, 1 << 24));
        it.fund_per_instruction = price(0, 50, 1 << 24);
        it.fund_per_access_or_jump = price(0, 50, 1 << 24);
    }
    it
}

#[test]
fn programs_run_alike_under_a_chains_own_prices() {
    let mut tally = Tally::default();
    for seed in seeds(3) {
        let version = Version::ALL[seed as usize % Version::ALL.len()];
        let prices = any_prices(&mut Dice::new(seed << 32, &[]), version);
        let rules = prices.applied_to(version.rules(), u128::MAX).unwrap();
        let shape = Shape {
            statements: 2 + seed as i64 % 29,
            host_meddles: false,
            version,
        };
        let case = Case::generate_under(Dice::new(seed, &[]), shape, &rules);
        let seeded = Seeded { seed, case };
        let tiered = seeded.case.observe(Engine::Tiered, FUEL);
        let expected = seeded.compare(FUEL);
        seeded.assert_alike(&tiered, &expected, FUEL);
        if let Some(last) = expected.syscalls.last() {
            let need = FUEL.saturating_sub(last.fuel).max(1);
            seeded.compare(need - 1);
            seeded.compare(need);
        }
        tally.add_run(&expected);
    }
    tally.assert_shares(&[("ten syscalls", 300), ("the end", 250), ("no fuel", 50)]);
}

#[test]
fn small_programs_run_alike_at_every_limit() {
    const MOST: u64 = 6000;
    let mut tally = Tally::default();
    for seed in seeds(75) {
        let seeded = Seeded::new(seed, 3, false, Version::V1);
        // Less does not pay for the first page.
        let mut limits = prices::CODE_PAGE - 1..MOST;
        let ends = limits.any(|fuel| seeded.compare(fuel).trap != Trap::OutOfFuel);
        // With a little to spare, a check of merged fuel may fail where the interpreter's does not.
        limits.take(200).for_each(|fuel| _ = seeded.compare(fuel));
        tally.add(&[("a trap of its own", ends)]);
    }
    tally.assert_shares(&[("a trap of its own", 500)]);
}

#[test]
fn programs_run_alike_with_just_enough_fuel_for_each_syscall_and_for_their_trap() {
    let mut tally = Tally::default();
    for seed in seeds(10) {
        let version = Version::ALL[seed as usize / 20 % Version::ALL.len()];
        let seeded = Seeded::of_version(seed, seed % 20 >= 10, version);
        let whole = seeded.compare(FUEL);
        let stride = whole.syscalls.len().div_ceil(16).max(1);
        let sample = whole.syscalls.iter().step_by(stride);
        let mut needs = Vec::from_iter(sample.map(|it| FUEL.saturating_sub(it.fuel)));
        if whole.trap != Trap::OutOfFuel {
            needs.push(least_fuel_to_trap(&seeded.case));
        }
        for need in &needs {
            for fuel in [need - 1, *need, need + 1 + seed % 61] {
                seeded.compare(fuel);
            }
        }
        tally.add(&[("five limits", needs.len() >= 5)]);
    }
    tally.assert_shares(&[("five limits", 600)]);
}

fn least_fuel_to_trap(case: &Case) -> u64 {
    let (mut too_little, mut enough) = (0, FUEL);
    while too_little + 1 < enough {
        let fuel = u64::midpoint(too_little, enough);
        match case.observe(Engine::Interpreter, fuel).trap {
            Trap::OutOfFuel => too_little = fuel,
            _ => enough = fuel,
        }
    }
    enough
}

/// Returns how many runs that took, or else `most`.
fn run_until_compiled(case: &Case, most: usize) -> usize {
    let mut runs = 0;
    while runs < most && !case.program.is_compiled() {
        case.run(Engine::Tiered, FUEL);
        runs += 1;
    }
    runs
}

#[test]
fn programs_run_alike_while_they_are_compiled() {
    let mut tally = Tally::default();
    for seed in seeds(10) {
        let [twin, seeded] = [(); 2].map(|()| Seeded::of_any_size(seed, seed % 20 >= 10));
        let (case, mut is_compiled) = (&seeded.case, false);
        let expected = case.observe(Engine::Interpreter, FUEL);
        // Observing is slow, so all but the last of the price is burned without it.
        let runs = run_until_compiled(&twin.case, 2000);
        run_until_compiled(case, runs - 1);
        // One run changes engines on its way, and one more follows.
        for _ in 0..2 {
            is_compiled = case.program.is_compiled();
            seeded.assert_alike(&case.observe(Engine::Tiered, FUEL), &expected, FUEL);
        }
        tally.add(&[("native code", is_compiled)]);
    }
    tally.assert_shares(&[("native code", 800)]);
}

#[test]
fn programs_run_alike_in_the_debuggers_steps() {
    for seed in seeds(30) {
        let version = Version::ALL[seed as usize / 60 % Version::ALL.len()];
        let seeded = Seeded::of_version(seed, seed % 60 >= 30, version);
        let expected = seeded.case.observe(Engine::Interpreter, FUEL);
        for step in [Machine::step_block, Machine::step_instruction] {
            let found = seeded.case.observe_by(step, Engine::Interpreter, FUEL);
            seeded.assert_alike(&found, &expected, FUEL);
        }
    }
}
