//! Libraries that set `crate-type`, as those from Wasm chains do.

use crate::project::{Project, SDK, fails_saying};

#[test]
fn a_library_with_other_crate_types_builds_and_has_its_source_checked() {
    let project = Project::new();
    let source = "use eth_riscv_runtime::contract as first_edition; first_edition!(A, |_| 1);";
    project.member("a", "[lib]\ncrate-type = ['cdylib', 'rlib']", source);
    let stderr = project.build().stderr;
    assert!(
        stderr.contains("first edition is in use in `a`"),
        "{stderr}"
    );
    assert!(!stderr.contains("crate type"), "{stderr}");
    assert_eq!(project.call("A", 0), Ok(1));
}

#[test]
fn a_second_crate_type_changes_no_bytes_when_levels_alternate() {
    let project = Project::new();
    let sum = "|x| (0..x).map(|it| black_box(it) * 3).sum()";
    let build_with = |library: &str| {
        project.member("a", "", "contract!(A, |_| 1);");
        project.member(
            "b",
            "[package.metadata.r55]\nopt-level = 3\n[dependencies.c]\npath = '../c'",
            "contract!(B, |_| 2);",
        );
        project.member("c", library, &format!("contract!(C, {sum});"));
        project.build();
        project.creation("C")
    };
    assert!(build_with("") == build_with("[lib]\ncrate-type = ['lib', 'cdylib']"));
}

#[test]
fn a_contract_that_is_no_rust_library_is_refused_by_name() {
    let project = Project::new();
    for kind in ["cdylib", "staticlib", "dylib"] {
        let library = format!("[lib]\ncrate-type = ['{kind}']");
        project.member("a", &library, "contract!(A, |_| 1);");
        fails_saying(
            &mut project.command(),
            &["`crate-type`", "a/Cargo.toml", "add \"lib\""],
        );
    }
    project.member("b", "", "contract!(B, |_| 2);");
    fails_saying(&mut project.command(), &["`crate-type`", "a/Cargo.toml"]);

    let bindings = format!("{SDK}[lib]\ncrate-type = ['cdylib']");
    project.package("members/a", "a", &bindings, "pub use std::fs;");
    project.build();
    assert_eq!(project.call("B", 0), Ok(2));
    fails_saying(project.command().args(["-p", "a"]), &["`crate-type`"]);
}
