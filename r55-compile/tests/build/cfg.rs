//! The `cfg` setting, and the flags that it replaces.

use serde_json::json;

use crate::project::{Project, fails_saying, succeeds, with_prelude};

const SETTING: &str = "[workspace.metadata.r55]";

#[test]
fn the_setting_reaches_dependencies_and_rustflags_do_not() {
    let project = Project::new();
    let source = r#"#![no_std] #![allow(unexpected_cfgs)]
        #[cfg(backend = "a b")] pub const N: u64 = 7;
        #[cfg(not(backend = "a b"))] compile_error!("choose a backend");"#;
    project.package("outside/random", "random", "", source);
    let dependency = "random = { path = '../../outside/random' }";
    project.member("a", dependency, "contract!(A, |_| random::N);");
    let mut with_flag = project.command();
    with_flag.env("CARGO_ENCODED_RUSTFLAGS", "--cfg\x1fbackend=\"a b\"");
    fails_saying(
        &mut with_flag,
        &[
            "flags of CARGO_ENCODED_RUSTFLAGS",
            SETTING,
            "choose a backend",
            "a -> random",
        ],
    );

    project.workspace(&format!("{SETTING}\ncfg = ['backend = \"a b\"']"));
    let stderr = succeeds(&mut with_flag).stderr;
    assert!(!stderr.contains("warning"), "{stderr}");
    assert_eq!(project.call("A", 0), Ok(7));
    assert_eq!(
        project.artifact("A")["compiler"]["cfg"],
        json!(["backend=\"a b\""])
    );
}

#[test]
fn a_root_package_may_set_it_and_another_member_may_not() {
    let project = Project::new();
    let setting = "[package.metadata.r55]\ncfg = ['quick']";
    let source = "contract!(A, |_| cfg!(quick) as u64);";
    project.member("a", setting, source);
    fails_saying(
        &mut project.command(),
        &["a/Cargo.toml", "move it to", SETTING],
    );

    let manifest = format!("eth-riscv-runtime = {{ path = 'members/sdk' }}\n{setting}");
    project.package(".", "root", &manifest, &with_prelude(source));
    project.build();
    assert_eq!(project.call("A", 0), Ok(1));
}

#[test]
fn a_malformed_setting_is_named() {
    let project = Project::new();
    project.member("a", "", "");
    for (value, cause) in [
        ("'quick'", "expected a sequence"),
        ("['backend=custom']", "not 'backend=custom'"),
        ("['-Copt-level=0']", "not '-Copt-level=0'"),
        (r#"["a=\"\u001f-g\""]"#, "must be"),
        ("['']", "must be"),
        ("['r55_prints']", "the builder's"),
    ] {
        project.workspace(&format!("{SETTING}\ncfg = {value}"));
        fails_saying(&mut project.command(), &["bad `cfg`", cause]);
    }
}

#[test]
fn only_flags_that_cargo_would_pass_for_riscv_are_warned_of() {
    let project = Project::new();
    project.member("a", "", "contract!(A, |_| 1);");
    for (table, is_ignored) in [
        ("build", true),
        ("target.riscv64imac-unknown-none-elf", true),
        ("target.'cfg(target_os = \"none\")'", true),
        ("target.'cfg(unix)'", false),
        ("target.wasm32-unknown-unknown", false),
    ] {
        project.write(
            ".cargo/config.toml",
            &format!("[{table}]\nrustflags = ['--cfg', 'x']"),
        );
        let stderr = project.build().stderr;
        let is_named = stderr.contains("config.toml") && stderr.contains(SETTING);
        assert_eq!(is_named, is_ignored, "{table}: {stderr}");
    }
    let stderr = succeeds(project.command().env("RUSTFLAGS", "-g")).stderr;
    assert!(stderr.contains("flags of RUSTFLAGS"), "{stderr}");
}
