//! The C example, built as a user builds it and run on the chain.
//!
//! This needs `riscv64-unknown-elf-gcc`, so it runs only when named, as `.ci/run` does.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use alloy_primitives::{U256, hex};
use alloy_sol_types::{SolCall, SolError, SolEvent, sol};
use r55::testing::{Chain, Status};
use serde_json::{Value, json};
use tempfile::TempDir;

sol! {
    function count() view returns (uint64);
    function add(uint64 amount);
    event Added(address indexed by, uint64 count);
    error TooLarge(uint64 room);
}

/// Runs a script after `r55 pack --init`, and gives its complaints if it fails.
fn in_new_project(script: &str) -> Result<TempDir, String> {
    let directory = TempDir::with_prefix("r55 c ").unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_r55")).parent().unwrap();
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths([binaries.into()].into_iter().chain(env::split_paths(&path)));
    let output = Command::new("sh")
        .args(["-ec", &format!("r55 pack --init .\n{script}")])
        .env("PATH", path.unwrap())
        .current_dir(&directory)
        .output()
        .unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr).into_owned();
    output
        .status
        .success()
        .then_some(directory)
        .ok_or(complaints)
}

fn artifact(project: &TempDir, name: &str) -> (Value, Vec<u8>) {
    let file = fs::read(project.path().join(format!("target/r55/{name}.json"))).unwrap();
    let json: Value = serde_json::from_slice(&file).unwrap();
    let code = hex::decode(json["bytecode"]["object"].as_str().unwrap()).unwrap();
    (json, code)
}

#[test]
fn the_counter_constructs_stores_logs_and_reverts() {
    let (json, code) = artifact(&in_new_project("sh build.sh").unwrap(), "Counter");
    let selectors = &json["methodIdentifiers"];
    assert_eq!(selectors["add(uint64)"], hex::encode(addCall::SELECTOR));
    assert_eq!(selectors["count()"], hex::encode(countCall::SELECTOR));

    let mut chain = Chain::new();
    assert!(chain.deploy_code(&code, ()).is_err());
    let counter = chain.deploy_code(&code, (40_u64,)).unwrap();
    let receipt = chain.tx().send(counter, addCall { amount: 2 }).unwrap();
    let added = Added {
        by: Chain::SENDER,
        count: 42,
    };
    assert_eq!(receipt.logs.len(), 1);
    assert_eq!(receipt.logs[0].data, added.encode_log_data());
    assert_eq!(chain.storage(counter, U256::ZERO), U256::from(42));

    let receipt = chain
        .tx()
        .send(counter, addCall { amount: u64::MAX })
        .unwrap();
    assert_eq!(receipt.status, Status::Revert);
    assert_eq!(
        receipt.output,
        TooLarge {
            room: u64::MAX - 42
        }
        .abi_encode()
    );

    let paid = chain
        .tx()
        .value(U256::ONE)
        .send(counter, addCall { amount: 1 });
    assert_eq!(paid.unwrap().status, Status::Revert);
    let dirty = [&addCall::SELECTOR[..], &[1; 32]].concat();
    for calldata in [&[][..], &[1, 2, 3, 4], &addCall::SELECTOR, &dirty] {
        assert_eq!(
            chain.tx().send_raw(counter, calldata).unwrap().status,
            Status::Revert
        );
    }
    assert_eq!(chain.call(counter, countCall {}).unwrap(), 42);
}

fn compile_and_pack(flags: &str, body: &str) -> Result<TempDir, String> {
    in_new_project(&format!(
        "echo 'void _start(void) {{ {body} }}' > a.c
         riscv64-unknown-elf-gcc -ffreestanding -nostdlib -include r55.h {flags} a.c -o A.elf
         r55 pack A.elf"
    ))
}

const SOFT_FLOAT: &str = "-march=rv64imac -mabi=lp64";

#[test]
fn code_without_data_needs_no_linker_script() {
    let body = "char a[4] = {1, 2, 3, 4}; memmove(a + 1, a, 3); memmove(a, a + 2, 2); \
                memset(a + 2, memcmp(a, a + 1, 1) < 0, 1); r55_return(a, 4);";
    let project = compile_and_pack(&format!("{SOFT_FLOAT} -O2"), body).unwrap();
    let mut chain = Chain::new();
    let contract = chain.deploy_code(artifact(&project, "A").1, ()).unwrap();
    assert_eq!(
        chain.tx().send_raw(contract, []).unwrap().output[..],
        [2, 3, 1, 3]
    );
}

#[test]
fn stripping_does_not_silently_lose_the_constructor() {
    let script = "sh build.sh; riscv64-unknown-elf-strip target/counter.elf
                  r55 pack target/counter.elf";
    let complaints = in_new_project(script).unwrap_err();
    assert!(complaints.contains("do not strip"), "{complaints}");
}

#[test]
fn wrong_flags_are_named() {
    let body = "static volatile double x = 1; x *= x; r55_stop();";
    let plain = "static volatile int x = 1; x++; r55_stop();";
    for (flags, body, message) in [
        ("", plain, "hardware floating point"),
        ("-march=rv32imac -mabi=ilp32", plain, "Riscv32"),
        (&format!("{SOFT_FLOAT} -mbig-endian"), plain, "big-endian"),
        (&format!("{SOFT_FLOAT} -c"), plain, "not yet linked"),
        (SOFT_FLOAT, plain, "-T r55.ld"),
        (
            "-march=rv64gc -mabi=lp64 -T r55.ld",
            body,
            "lacks the instruction",
        ),
    ] {
        let complaints = compile_and_pack(flags, body).unwrap_err();
        assert!(complaints.contains(message), "{flags}: {complaints}");
    }
}

/// Its constructor sets an immutable, and each call returns that and a byte of the table.
fn with_immutable(table_len: usize, pack_options: &str) -> Result<TempDir, String> {
    in_new_project(&format!(
        "cat > a.c <<END
         #include \"r55.h\"
         R55_IMMUTABLE static uint8_t chosen[32];
         R55_TABLE const volatile uint8_t table[{table_len}] = {{[{table_len} - 1] = {table_len} > 1}};
         void r55_construct(uint64_t arguments) {{
             r55_code_copy(chosen, arguments, 32);
             r55_deploy();
         }}
         void _start(void) {{
             chosen[0] += table[{table_len} - 1];
             r55_return(chosen, 32);
         }}\nEND
         riscv64-unknown-elf-gcc {SOFT_FLOAT} -O2 -ffreestanding -nostdlib -T r55.ld a.c -o A.elf
         r55 pack A.elf {pack_options}"
    ))
}

fn r55(project: &TempDir, arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_r55"));
    let output = command
        .args(arguments)
        .current_dir(project)
        .output()
        .unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

#[test]
fn an_immutable_is_deployed_as_the_constructor_leaves_it() {
    // With the short table, all the data is zeros. With the long one, it is in parts.
    for (table_len, first_byte) in [(1, 0), (100_000, 1)] {
        let project = with_immutable(table_len, "").unwrap();
        let json = artifact(&project, "A").0;
        assert_eq!(json.get("parts").is_some(), table_len > 1);
        let references = &json["deployedBytecode"]["immutableReferences"];
        assert_eq!(*references, json!({ "0": [{ "start": 25, "length": 32 }] }));
        let said = r55(&project, &["inspect", "target/r55/A.json"]);
        assert!(
            said.contains("Immutables      32 bytes of the data, at offset 25"),
            "{said}"
        );

        let mut chain = Chain::with_artifacts(project.path().join("target/r55"));
        for chosen in [7_u64, 8].map(U256::from) {
            let contract = chain.deploy("A", (chosen,)).unwrap();
            let mut expected = chosen.to_be_bytes::<32>();
            assert_eq!(chain.code(contract)[25..57], expected);
            expected[0] = first_byte;
            // What a call writes there lasts only until it ends.
            for _ in 0..2 {
                assert_eq!(
                    chain.tx().send_raw(contract, []).unwrap().output[..],
                    expected
                );
            }
        }
    }
    let complaints = with_immutable(1, "--image-version 1").unwrap_err();
    assert!(
        complaints.contains("version 1 can have neither parts nor immutables"),
        "{complaints}"
    );
}

#[test]
fn an_older_linker_script_serves_all_but_immutables() {
    let older = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../r55-compile/src/original_sdk.ld"
    );
    let build = format!("cp '{older}' r55.ld; sh build.sh");
    let project = in_new_project(&build).unwrap();
    let mut chain = Chain::with_artifacts(project.path().join("target/r55"));
    let counter = chain.deploy("Counter", (40_u64,)).unwrap();
    assert_eq!(chain.call(counter, countCall {}).unwrap(), 40);

    let script = format!("echo 'R55_IMMUTABLE int chosen;' >> counter.c; {build}");
    let complaints =
        in_new_project(&script.replace("sh build.sh", "sed s/--gc-sections,// build.sh | sh"))
            .unwrap_err();
    assert!(
        complaints.contains("does not start the data"),
        "{complaints}"
    );
}

/// The objects that a program may be linked with. Each fills one section.
const OPTIONAL_OBJECTS: [(&str, &str); 6] = [
    ("immutable", "R55_IMMUTABLE long immutable = 10;"),
    ("constant", "const long constant = 20;"),
    ("variable", "long variable = 30;"),
    ("table", "R55_TABLE const long table = 40;"),
    ("zeroed", "long zeroed;"),
    (
        "constructor",
        "void r55_construct(uint64_t at) { r55_log0(&at, 8); r55_deploy(); }",
    ),
];

/// Returns each static plus one, or zero for one that is not linked.
const READS_STATICS: &str = "
    extern long immutable, constant, variable, table, zeroed;
    #pragma weak immutable
    #pragma weak constant
    #pragma weak variable
    #pragma weak table
    #pragma weak zeroed
    #define READ(name) (&name ? name + 1 : 0)
    void _start(void) {
        char out[] = {READ(immutable), READ(constant), READ(variable), READ(table), READ(zeroed)};
        r55_return(out, sizeof out);
    }";

fn compiled_objects() -> TempDir {
    let sources = OPTIONAL_OBJECTS.iter().chain(&[("start", READS_STATICS)]);
    let script: String = sources
        .map(|(name, source)| format!("echo '{source}' > {name}.c\n"))
        .collect();
    in_new_project(&format!(
        "rm counter.c\n{script}
         riscv64-unknown-elf-gcc {SOFT_FLOAT} -Os -ffreestanding -include r55.h -c *.c"
    ))
    .unwrap()
}

/// The command lines of GNU ld and of lld, which is the Rust compiler's if that has one.
fn linkers() -> [Vec<String>; 2] {
    let rustc = Command::new("rustc")
        .args(["--print", "target-libdir"])
        .output();
    let libraries = String::from_utf8(rustc.unwrap().stdout).unwrap();
    let bundled = Path::new(libraries.trim()).with_file_name("bin/rust-lld");
    let lld = match bundled.is_file() {
        true => vec![bundled.to_str().unwrap(), "-flavor", "gnu"],
        false => vec!["ld.lld"],
    };
    [vec!["riscv64-unknown-elf-ld"], lld].map(|words| words.into_iter().map(From::from).collect())
}

fn link(project: &TempDir, linker: &[String], options: &[&str], objects: &[&str]) -> Vec<u8> {
    let output = Command::new(&linker[0])
        .args(&linker[1..])
        .args(options)
        .args(["start.o", "-o", "A.elf"])
        .args(objects.iter().map(|name| format!("{name}.o")))
        .current_dir(project)
        .output()
        .unwrap();
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{objects:?}: {complaints}");
    fs::read(project.path().join("A.elf")).unwrap()
}

#[test]
fn every_mix_of_empty_sections_runs_with_both_linkers() {
    let project = compiled_objects();
    // gcc gives each object an empty `.data` and `.bss`, which only `--gc-sections` removes.
    for (linker, gc) in linkers()
        .iter()
        .flat_map(|linker| [(linker, "--gc-sections"), (linker, "--no-gc-sections")])
    {
        for mix in 0..1 << OPTIONAL_OBJECTS.len() {
            let has = |index: usize| mix >> index & 1 == 1;
            let objects = (0..OPTIONAL_OBJECTS.len()).filter(|&index| has(index));
            let objects = Vec::from_iter(objects.map(|index| OPTIONAL_OBJECTS[index].0));
            let case = format!("{} {gc} {objects:?}", linker[0]);

            let options = ["-Tr55.ld", "--fatal-warnings", gc];
            let bytecode = r55_compile::pack(&link(&project, linker, &options, &objects))
                .unwrap_or_else(|error| panic!("{case}: {error}"));
            let mut chain = Chain::new();
            let deployment = chain.tx().deploy_code(bytecode.creation(), ()).unwrap();
            assert_eq!(deployment.logs.len(), usize::from(has(5)), "{case}");

            let call = chain.tx().send_raw(deployment.address().unwrap(), []);
            let expected = [11, 21, 31, 41, 1].into_iter().enumerate();
            let expected = expected.map(|(index, value)| if has(index) { value } else { 0 });
            assert_eq!(call.unwrap().output, Vec::from_iter(expected), "{case}");
        }
    }
}

#[test]
fn a_section_that_the_script_misplaces_gets_advice_beyond_using_the_script() {
    let project = compiled_objects();
    let older = concat!(
        "-T",
        env!("CARGO_MANIFEST_DIR"),
        "/../r55-compile/src/original_sdk.ld"
    );
    for linker in linkers() {
        for object in ["zeroed", "table"] {
            let elf = link(&project, &linker, &[older, "--gc-sections"], &[object]);
            let complaint = r55_compile::pack(&elf).unwrap_err().to_string();
            assert!(complaint.contains("an older release"), "{complaint}");
        }
    }

    let body = r#"static const char a __attribute__((section("mine"))) = 1; r55_return(&a, 1);"#;
    let complaints = compile_and_pack(&format!("{SOFT_FLOAT} -T r55.ld"), body).unwrap_err();
    assert!(complaints.contains("the section's name"), "{complaints}");
}
