//! The mistakes that the builder refuses, in a project with the manifest that `r55 new` writes.

use std::fs;
use std::path::{Path, PathBuf};

use r55_compile::{Build, BuildOptions, Error};

const REPOSITORY: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const SECOND: &str = "use eth_riscv_runtime::prelude::v2::*;";
const FIRST: &str = "use eth_riscv_runtime::prelude::*;";

/// A contract, and a crate `extra` that its author has added.
struct Project(PathBuf);

impl Project {
    fn new() -> Self {
        let project = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("safety project"));
        let dependency = |name| format!("{name} = {{ path = '{REPOSITORY}/{name}' }}\n");
        let sdk = ["eth-riscv-runtime", "r55-components"]
            .map(dependency)
            .concat();
        let package = "[package]\nname = 'extra'\nversion = '0.1.0'\nedition = '2024'";
        project.write(
            "extra/Cargo.toml",
            &format!("{package}\n[dependencies]\n{sdk}"),
        );
        project.write("Cargo.lock", include_str!("../../../Cargo.lock"));
        project.set_edition("edition = 2");
        project
    }

    fn set_edition(&self, setting: &str) {
        let template = include_str!("../../../r55-cli/template/Cargo.toml.in");
        let (head, rest) = template.split_once("[dev-dependencies]").unwrap();
        let workspace = &rest[rest.find("[workspace]").unwrap()..rest.find("[profile").unwrap()];
        let manifest = format!("{head}extra = {{ path = 'extra' }}\n{workspace}")
            .replace("{{package}}", "mistaken")
            .replace("r55-sdk/", &format!("{REPOSITORY}/"))
            .replace("edition = 2\n", &format!("{setting}\n"));
        self.write("Cargo.toml", &manifest);
    }

    fn write(&self, path: &str, text: &str) {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// The contract's one method calls `extra::run`, which has this body, on its line 5.
    fn build(&self, prelude: &str, body: &str) -> Result<Build, Error> {
        let extra = format!(
            "#![no_std] #![allow(unused_variables, unused_imports, unused_assignments)] {prelude}
            use eth_riscv_runtime::primitives as alloy;
            #[derive(Storable)] pub struct Position {{ pub debt: U256 }}
            pub fn run(state: &mut State, a: U256) -> Result<(), CallError> {{
                {body}
                Ok(())
            }}
            #[storage] pub struct State {{ positions: Mapping<U256, Slot<Position>>, total: Slot<U256> }}
            #[interface] pub trait Token {{ fn pay(&mut self) -> bool; }}"
        );
        let contract = format!(
            "#![no_std] {prelude}
            #[storage] pub struct Mistaken {{ state: extra::State }}
            #[contract] impl Mistaken {{
                pub fn run(&mut self, a: U256) -> Result<(), CallError> {{ extra::run(&mut self.state, a) }}
            }}"
        );
        self.write("extra/src/lib.rs", &extra);
        self.write("src/lib.rs", &contract);
        r55_compile::build(&BuildOptions::new(self.0.join("Cargo.toml")))
    }
}

/// Each with what its error must say. They are in a plain function, which no macro of the SDK sees.
const MISTAKES: [(&str, &str); 8] = [
    (
        "Token::at(msg_sender()).pay().optional().with_ctx(state)?;",
        "drops the callee's answer",
    ),
    (
        "eth_riscv_runtime::sol!(function transfer() returns (bool);); \
         eth_riscv_runtime::call::sol_call(msg_sender(), transferCall {}).with_ctx(state)?;",
        "drops the callee's answer",
    ),
    (
        "Token::at(msg_sender()).pay();",
        "nothing is called until `.with_ctx(self)`",
    ),
    (
        "Token::at(msg_sender()).pay().with_ctx(state);",
        "Result` that must be used",
    ),
    (
        "Token::at(msg_sender()).pay().with_ctx(state)?;",
        "may have answered `false`",
    ),
    ("state.positions.get(a).debt += a;", "store it with `set`"),
    (
        "let mut total = state.total.get(); total += a;",
        "the copy `total`, which is never stored",
    ),
    (
        "state.total.set((alloy::U256::ONE - Into::<alloy::U256>::into(a)).into());",
        "`-` on an integer of alloy's wraps",
    ),
];

/// One test, since the cases share a project whose dependencies are slow to build.
#[test]
fn the_second_edition_refuses_what_the_first_lets_pass() {
    let project = Project::new();
    let careful = "let sum = Into::<alloy::U256>::into(a).wrapping_add(alloy::U256::ONE); \
                   state.total.set(a - U256::from(sum)); \
                   let _ = Token::at(msg_sender()).pay().with_ctx(state);";
    assert_eq!(project.build(SECOND, careful).unwrap().advice(), None);
    for (body, cause) in MISTAKES {
        let error = project.build(SECOND, body).unwrap_err().to_string();
        assert!(error.contains(cause), "{body}\n{error}");
        assert!(error.contains("extra/src/lib.rs:5"), "{body}\n{error}");
    }
    let error = project.build(FIRST, "").unwrap_err().to_string();
    assert!(
        error.contains("import `eth_riscv_runtime::prelude::v2::*`"),
        "{error}"
    );

    let error = project
        .build(SECOND, "use r55_components::Ownable;")
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("components from `r55_components::v2`"),
        "{error}"
    );

    project.set_edition("edition = '2'");
    let error = project.build(SECOND, "").unwrap_err().to_string();
    assert!(
        error.contains("`edition` must be the number 1 or 2"),
        "{error}"
    );

    // Without the setting, each crate is of the edition that it imports.
    project.set_edition("");
    assert!(project.build(SECOND, MISTAKES[0].0).is_err());
    let all = MISTAKES.map(|(body, _)| body).join(" ");
    let build = project.build(FIRST, &all).unwrap();
    let advice = build.advice().unwrap();
    assert!(
        advice.contains("`extra`, `mistaken`") && advice.contains("prelude::v2"),
        "{advice}"
    );
}
