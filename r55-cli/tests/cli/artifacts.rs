//! Each command, and the test chain, takes an artifact in any shape that another takes.

use alloy_primitives::hex;
use r55::testing::Chain;
use serde_json::json;

use crate::support::{CONSTRUCTOR, DEPLOYED, Run, Scratch, abi, artifact, encodings};

fn shapes() -> Vec<Vec<u8>> {
    let mut foundrys = artifact();
    foundrys["storageLayout"] = json!({ "storage": [], "types": null });
    let hardhats = |creation: String, deployed: String| {
        let mut artifact = foundrys.clone();
        artifact["bytecode"] = creation.into();
        artifact["deployedBytecode"] = deployed.into();
        artifact.to_string()
    };
    let upper_case = DEPLOYED.to_uppercase();
    let deep_tree = format!("{}{}", "[".repeat(500), "]".repeat(500));
    let texts = [
        hardhats(
            format!("0x{DEPLOYED}{CONSTRUCTOR}"),
            format!("0x{DEPLOYED}"),
        ),
        hardhats(format!("0X{upper_case}\n{CONSTRUCTOR}\n"), upper_case),
        // Deeper than serde_json parses, at the top and beside the code.
        foundrys
            .to_string()
            .replacen('{', &format!("{{\"legacyAST\":{deep_tree},"), 1)
            .replace(
                "\"object\"",
                &format!("\"generatedSources\":{deep_tree},\"object\""),
            ),
    ];
    let mut shapes = encodings(&format!("{foundrys:#}"));
    shapes.extend(texts.map(String::into_bytes));
    shapes
}

#[test]
fn every_shape_is_read_everywhere() {
    let scratch = Scratch::new();
    scratch.write("Packed.elf", crate::support::elf());
    for shape in shapes() {
        scratch.write("A.json", shape);

        let mut chain = Chain::with_artifacts(scratch.path(""));
        let address = chain.deploy("A", ()).unwrap();
        assert_eq!(hex::encode(chain.code(address)), DEPLOYED);

        let traced = r55_debug::Contract::read(&scratch.path("A.json")).unwrap();
        assert!(traced.is_deployed_as(&chain.code(address)));

        let shown = scratch.r55(&["inspect", "A.json"]).succeeds();
        assert!(shown.contains("balanceOf"), "{shown}");
        let shown = scratch.r55(&["run", "A.json"]).succeeds();
        assert!(shown.contains(&format!("deployed at {address}")), "{shown}");
        scratch
            .r55(&["check-upgrade", "A.json", "A.json"])
            .succeeds();
        scratch
            .r55(&["pack", "Packed.elf", "--abi=A.json"])
            .succeeds();
        assert_eq!(scratch.json("target/r55/Packed.json")["abi"], abi());
    }
}

#[test]
fn unlinked_libraries_stop_only_what_needs_the_code() {
    let scratch = Scratch::new();
    let code = format!("0x73__${}$__", "ab".repeat(17));
    let layout = json!({ "storage": [], "types": null });
    let unlinked = json!({ "bytecode": code, "deployedBytecode": code, "storageLayout": layout });
    scratch.write("A.json", unlinked.to_string());
    scratch
        .r55(&["check-upgrade", "A.json", "A.json"])
        .succeeds();

    let advice = "link its Solidity libraries";
    for command in ["inspect", "run"] {
        scratch.r55(&[command, "A.json"]).fails_saying(advice);
    }
    let error = Chain::with_artifacts(scratch.path("")).deploy("A", ());
    assert!(error.unwrap_err().to_string().contains(advice));
}
