//! What `r55 build` and solc really write.

use std::path::{Path, PathBuf};
use std::{fs, sync::LazyLock};

use r55_compile::BuildOptions;
use serde_json::{Value, json};

use super::{NONE, Upgrade};
use crate::support::Run;

const TESTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests");

fn read(directory: &Path, name: &str) -> Value {
    serde_json::from_slice(&fs::read(directory.join(format!("{name}.json"))).unwrap()).unwrap()
}

fn rust(name: &str) -> Value {
    static ARTIFACTS: LazyLock<PathBuf> = LazyLock::new(|| {
        let options = BuildOptions::new(format!("{TESTS}/library/access/Cargo.toml"));
        r55_compile::build(&options)
            .unwrap()
            .artifact_dir()
            .to_owned()
    });
    read(&ARTIFACTS, name)
}

fn solidity(name: &str) -> Value {
    read(&Path::new(TESTS).join("solidity/out"), name)
}

/// The Rust `Scattered`, with the two fields of one namespace declared the other way round.
fn with_swapped_rates() -> Value {
    let mut artifact = rust("Scattered");
    let rates = &mut artifact["storageNamespaces"]["namespaces"][0]["storage"];
    (rates[0]["label"], rates[1]["label"]) = ("limit".into(), "fee".into());
    artifact
}

/// The Solidity `Scattered` as if its base were in another file, and the build info of both.
fn in_two_files() -> (Value, Value) {
    let mut artifact = solidity("Scattered");
    let nodes = artifact["ast"]["nodes"].as_array_mut().unwrap();
    let base = Vec::from_iter(nodes.extract_if(.., |node| node["name"] == "Rated"));
    let contract = json!({
        "evm": { "deployedBytecode": artifact["deployedBytecode"] },
        "storageLayout": artifact["storageLayout"],
    });
    let output = json!({
        "contracts": { "A.sol": { "Scattered": contract } },
        "sources": { "A.sol": { "ast": artifact["ast"] }, "B.sol": { "ast": { "id": 9999, "nodes": base } } },
    });
    (artifact, json!({ "output": output }))
}

#[test]
fn twins_can_replace_each_other() {
    for name in ["Handover", "RoleBook", "SetKeeper", "UupsCoin", "Scattered"] {
        let (rust, solidity) = (rust(name), solidity(name));
        for (old, new) in [(&solidity, &rust), (&rust, &solidity), (&rust, &rust)] {
            assert_eq!(Upgrade::new(old, new).problems(""), NONE, "{name}");
        }
    }
    let unlike = Upgrade::new(&solidity("Handover"), &rust("UupsCoin"));
    assert_eq!(
        unlike.problems(""),
        ["moved _owner", "removed _pendingOwner"]
    );
}

#[test]
fn namespaces_are_read_from_the_syntax_tree() {
    let report = Upgrade::new(&rust("Scattered"), &solidity("Scattered")).report("--strict");
    assert_eq!(
        (&report["success"], &report["compared"]),
        (&json!(true), &json!(16))
    );
    let open = [
        "`guardian` at slot 1000, which the new artifact cannot show",
        "the variants of `Phase`, which must keep their order",
    ];
    assert_eq!(report["notCompared"], json!(open));

    Upgrade::new(&solidity("Scattered"), &with_swapped_rates())
        .check("")
        .fails_saying("`_fee` in `example.rates` at slot 0x");
    let dropped = Upgrade::new(&rust("UupsCoin"), &solidity("Scattered")).problems("");
    assert!(dropped.contains(&"removed balances".into()), "{dropped:?}");
}

#[test]
fn namespaces_that_solc_does_not_list_are_not_passed_in_silence() {
    let upgrade = Upgrade::new(&rust("UupsCoin"), &solidity("UupsCoin"));
    let printed = upgrade.check("").succeeds();
    for part in [
        "Compatible as far as compared: 2 variables",
        "Not compared: in new.json, any ERC-7201 namespaces",
        "Not compared: `token` at slot 0x52c63247e1f47db19d5ce0460030c497f067ca4cebf71ba98eeadabe20bace00",
    ] {
        assert!(printed.contains(part), "{printed}");
    }
    upgrade.check("--strict").fails_saying("could not be read");

    let printed = Upgrade::new(&in_two_files().0, &with_swapped_rates())
        .check("")
        .succeeds();
    assert!(
        printed.contains("any namespaces of its bases in other files"),
        "{printed}"
    );
}

#[test]
fn build_info_is_taken_from_an_option_or_from_beside_the_artifact() {
    let (foundrys, build_info) = in_two_files();
    let hardhats = json!({ "contractName": "Scattered", "deployedBytecode": foundrys["deployedBytecode"]["object"] });
    for artifact in [foundrys, hardhats] {
        let upgrade = Upgrade::new(&artifact, &with_swapped_rates());
        upgrade.0.write("out/build-info/0.json", r#"{ "id": "0" }"#);
        upgrade
            .0
            .write("out/build-info/1.json", build_info.to_string());
        assert_eq!(
            upgrade.problems("--old-build-info out/build-info/1.json"),
            ["swapped _fee"]
        );
        upgrade
            .check("--old-build-info out/build-info/0.json")
            .fails_saying("has no contract with its code");

        upgrade
            .0
            .write("out/src/A.sol/Scattered.json", artifact.to_string());
        let beside = || {
            upgrade
                .0
                .r55(&["check-upgrade", "out/src/A.sol/Scattered.json", "new.json"])
        };
        beside().fails_saying("was swapped with `_limit` in `example.rates`");
        upgrade.0.write(
            "out/build-info/2.json",
            build_info
                .to_string()
                .replace("example.rates", "example.other"),
        );
        beside().fails_saying("has its code with several layouts");
    }
}
