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
