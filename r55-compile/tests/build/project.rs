//! A scratch workspace, and a way to run what it builds.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use alloy_primitives::hex;
use eth_riscv_syscalls::Syscall;
use eth_riscv_syscalls::memory_map::MAX_MEMORY_SIZE;
use eth_riscv_vm::{Exit, Image, Machine, Parts, Program, Reg};
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const SDK: &str = "eth-riscv-runtime = { path = '../sdk' }\n";

/// Its members are the packages in `members/`, where the SDK is too. Its path has a space.
pub(crate) struct Project {
    directory: TempDir,
}

/// What a run of the builder printed.
pub(crate) struct Run {
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Project {
    pub(crate) fn new() -> Self {
        let project = Self {
            directory: TempDir::with_prefix("r55 project ").unwrap(),
        };
        project.workspace("");
        project.package(
            "members/sdk",
            "eth-riscv-runtime",
            "[package.metadata.r55-sdk]\nrevision = 2",
            include_str!("fixtures/sdk.rs"),
        );
        project
    }

    /// Makes the SDK one that the builder takes for the first release's.
    pub(crate) fn use_original_sdk(&self) {
        self.package(
            "members/sdk",
            "eth-riscv-runtime",
            "",
            include_str!("fixtures/sdk.rs"),
        );
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.directory.path().join(path)
    }

    pub(crate) fn write(&self, path: &str, contents: &str) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub(crate) fn workspace(&self, more: &str) {
        let manifest =
            "[workspace]\nresolver = '3'\nmembers = ['members/*']\nexclude = ['outside']";
        self.write("Cargo.toml", &format!("{manifest}\n{more}"));
    }

    pub(crate) fn package(&self, directory: &str, name: &str, dependencies: &str, source: &str) {
        let package = format!("[package]\nname = '{name}'\nversion = '0.1.0'\nedition = '2024'");
        self.write(
            &format!("{directory}/Cargo.toml"),
            &format!("{package}\n[dependencies]\n{dependencies}"),
        );
        self.write(&format!("{directory}/src/lib.rs"), source);
    }

    /// A member that depends on the SDK. `manifest` continues its dependencies.
    pub(crate) fn member(&self, name: &str, manifest: &str, source: &str) {
        self.package(
            &format!("members/{name}"),
            name,
            &format!("{SDK}{manifest}"),
            &with_prelude(source),
        );
    }

    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_r55-compile"));
        command
            .current_dir(self.path(""))
            .env("CARGO_TARGET_DIR", self.path("out put"));
        command
    }

    #[track_caller]
    pub(crate) fn build(&self) -> Run {
        succeeds(&mut self.command())
    }

    pub(crate) fn artifact_path(&self, file: &str) -> PathBuf {
        self.path("out put/r55").join(file)
    }

    pub(crate) fn artifact_files(&self) -> Vec<String> {
        file_names(&self.artifact_path(""))
    }

    pub(crate) fn artifact(&self, name: &str) -> Value {
        serde_json::from_slice(&fs::read(self.artifact_path(&format!("{name}.json"))).unwrap())
            .unwrap()
    }

    pub(crate) fn creation(&self, name: &str) -> Vec<u8> {
        hex::decode(self.artifact(name)["bytecode"]["object"].as_str().unwrap()).unwrap()
    }

    pub(crate) fn deployed(&self, name: &str) -> Vec<u8> {
        hex::decode(
            self.artifact(name)["deployedBytecode"]["object"]
                .as_str()
                .unwrap(),
        )
        .unwrap()
    }

    /// The code of each part that the contract's image names, from its artifact.
    pub(crate) fn parts(&self, name: &str) -> Vec<Vec<u8>> {
        let (artifact, deployed) = (self.artifact(name), self.deployed(name));
        let parts = Image::parse(&deployed).unwrap().parts.iter().map(|part| {
            let mut listed = artifact["parts"].as_array().unwrap().iter();
            let listed = listed.find(|it| it["codeHash"] == hex::encode_prefixed(part.hash));
            let data = hex::decode(listed.unwrap()["data"].as_str().unwrap()).unwrap();
            data[data.len() - part.len..].to_vec()
        });
        parts.collect()
    }

    /// What the contract returns for `input`, or the code that it reverts with.
    pub(crate) fn call(&self, name: &str, input: u64) -> Result<u64, u64> {
        let deployed = self.deployed(name);
        let image = Image::parse(&deployed).unwrap();
        let (code, data) = &image.join(&self.parts(name)).unwrap();
        let whole = Image {
            code,
            data,
            parts: Parts::default(),
            ..image
        };
        match run(Program::new(&whole).unwrap(), input) {
            (Syscall::Return, output) => Ok(output),
            (Syscall::Revert, code) => Err(code),
            other => panic!("{name} ended with {other:?}"),
        }
    }

    /// The code that the slot which `factory` returns for `input` points to.
    pub(crate) fn child_code(&self, factory: &str, input: u64) -> Vec<u8> {
        let slot = self.call(factory, input).unwrap();
        self.deployed(factory)[slot as u32 as usize..][..(slot >> 32) as usize].to_vec()
    }
}

/// The stand-in SDK has no editions. Under its own name, its macro would pass for the first's.
pub(crate) fn with_prelude(source: &str) -> String {
    format!(
        "#![no_std]\npub use core::hint::black_box;\npub use eth_riscv_runtime as sdk; pub use sdk::contract;\n{source}"
    )
}

pub(crate) fn file_names(directory: &Path) -> Vec<String> {
    let entries = fs::read_dir(directory).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Runs to the first syscall, and returns it with its first argument.
pub(crate) fn run(program: Program, input: u64) -> (Syscall, u64) {
    let mut machine = Machine::default();
    machine.set_fuel(1 << 30);
    machine.start(Arc::new(program), MAX_MEMORY_SIZE).unwrap();
    machine.set_register(Reg::A0, input);
    assert_eq!(machine.run(), Exit::Syscall);
    (
        Syscall::from_number(machine.register(Reg::T0)).unwrap(),
        machine.register(Reg::A0),
    )
}

#[track_caller]
fn ends_with(command: &mut Command, code: i32) -> Run {
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert_eq!(output.status.code(), Some(code), "{stderr}");
    // Cargo says this whenever another test's build holds the lock on its home.
    let lines = stderr.split_inclusive('\n');
    let stderr = lines
        .filter(|line| line.trim() != "Blocking waiting for file lock on package cache")
        .collect();
    Run { stdout, stderr }
}

#[track_caller]
pub(crate) fn succeeds(command: &mut Command) -> Run {
    ends_with(command, 0)
}

#[track_caller]
pub(crate) fn fails_saying(command: &mut Command, parts: &[&str]) -> String {
    let stderr = ends_with(command, 1).stderr;
    for part in parts {
        assert!(stderr.contains(part), "{part:?} is not in:\n{stderr}");
    }
    stderr
}
