//! Which compiler is chosen, with every tool replaced by a script.

use std::os::unix::fs::symlink;
use std::process::Command;
use std::{env, fs, thread};

use crate::project::{Project, fails_saying, file_names};

const SCRIPT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/build/fixtures/tool.sh");
const OWN_COMPILER: &str = "mock/sysroot/bin/rustc";
const DEBIAN_COMPILER: &str = "cache/r55/debian/usr/bin/rustc";
const RUSTLIB: &str = "mock/sysroot/lib/rustlib";
const LIBRARIES: &str = "riscv64imac-unknown-none-elf/lib";
const REMEDY: &str = "rustup target add riscv64imac-unknown-none-elf";

/// A machine whose Rust lacks the target.
struct Machine(Project);

impl Machine {
    fn new() -> Self {
        let project = Project::new();
        project.member("a", "", "");
        project.write("mock/log", "");
        for tool in ["apt-cache", "apt-get", "cargo", "dpkg", "rustc", "rustup"] {
            symlink(SCRIPT, project.path("mock").join(tool)).unwrap();
        }
        Self(project)
    }

    fn command(&self, variables: &[(&str, &str)]) -> Command {
        let (mock, path) = (self.0.path("mock"), env::var("PATH").unwrap());
        let mut command = self.0.command();
        for name in [
            "CARGO",
            "CARGO_NET_OFFLINE",
            "R55_CACHE_DIR",
            "R55_OFFLINE",
            "R55_STALL_SECONDS",
            "RUSTC",
        ] {
            command.env_remove(name);
        }
        command
            .envs([("MOCK_SCRIPT", SCRIPT), ("REAL_CARGO", env!("CARGO"))])
            .env("PATH", format!("{}:{path}", mock.display()))
            .env("MOCK", mock)
            .env("RUSTUP_HOME", self.0.path("rustup"))
            .env("XDG_CACHE_HOME", self.0.path("cache"))
            .envs(variables.iter().copied());
        command
    }

    #[track_caller]
    fn chooses(&self, compiler: &str, variables: &[(&str, &str)]) -> String {
        fails_saying(
            &mut self.command(variables),
            &[&format!("chose {}", self.0.path(compiler).display())],
        )
    }

    fn calls(&self, tool: &str) -> Vec<String> {
        let log = fs::read_to_string(self.0.path("mock/log")).unwrap();
        log.lines()
            .filter(|line| line.starts_with(tool))
            .map(String::from)
            .collect()
    }
}

#[test]
fn rustup_comes_first_and_an_installed_target_needs_nothing() {
    let machine = Machine::new();
    machine.chooses(OWN_COMPILER, &[("MOCK_RUSTUP", "works")]);
    machine.chooses(OWN_COMPILER, &[]);
    machine.chooses(OWN_COMPILER, &[("R55_OFFLINE", "1")]);
    assert_eq!(machine.calls("rustup"), [REMEDY]);
    assert!(machine.calls("apt").is_empty());
}

#[test]
fn a_slow_download_may_outlast_the_stall_limit() {
    Machine::new().chooses(
        OWN_COMPILER,
        &[("MOCK_RUSTUP", "slow"), ("R55_STALL_SECONDS", "3")],
    );
}

#[test]
fn a_silent_rustup_is_waited_for_only_once() {
    let machine = Machine::new();
    let variables = [("MOCK_RUSTUP", "hangs"), ("R55_STALL_SECONDS", "2")];
    assert!(
        machine
            .chooses(DEBIAN_COMPILER, &variables)
            .contains("no progress for 2 s")
    );
    machine.chooses(DEBIAN_COMPILER, &variables);
    machine.chooses(DEBIAN_COMPILER, &[("R55_OFFLINE", "1")]);
    assert_eq!(
        (machine.calls("rustup").len(), machine.calls("dpkg").len()),
        (1, 1)
    );
}

#[test]
fn apt_only_downloads_and_also_what_is_installed() {
    let machine = Machine::new();
    machine.chooses("mine/debian/usr/bin/rustc", &[("R55_CACHE_DIR", "mine")]);
    let calls = machine.calls("apt");
    let private = format!("Dir::State::Lists={}", machine.0.path("mine").display());
    assert!(calls.iter().all(|call| call.contains(&private)));
    let install = calls
        .iter()
        .find(|call| call.contains(" install "))
        .unwrap();
    assert!(install.contains("--download-only --reinstall"));
    assert!(
        install.ends_with(" rustc-web rust-web-src libstd-rust-web-dev lld-22"),
        "{install}"
    );
    assert_eq!(file_names(&machine.0.path("mine")), ["debian", "lock"]);
}

#[test]
fn each_switch_forbids_downloads() {
    let machine = Machine::new();
    fails_saying(
        machine.command(&[]).arg("--offline"),
        &["forbidden", REMEDY],
    );
    fails_saying(
        &mut machine.command(&[("R55_OFFLINE", "1")]),
        &["forbidden", REMEDY],
    );
    fails_saying(
        &mut machine.command(&[("CARGO_NET_OFFLINE", "true")]),
        &["forbidden", REMEDY],
    );
    assert!(machine.calls("rustup").is_empty() && machine.calls("apt").is_empty());
    machine.chooses(
        DEBIAN_COMPILER,
        &[("R55_OFFLINE", "0"), ("CARGO_NET_OFFLINE", "false")],
    );
}

#[test]
fn when_nothing_works_both_causes_and_the_remedy_are_named() {
    let machine = Machine::new();
    let parts = [
        "from rustup: `rustup` failed",
        "from Debian: `apt-get` failed",
        "Unable to locate",
        REMEDY,
    ];
    fails_saying(&mut machine.command(&[("MOCK_DEBIAN", "fails")]), &parts);
    fails_saying(
        &mut machine.command(&[("R55_STALL_SECONDS", "soon")]),
        &["not \"soon\""],
    );
}

#[test]
fn an_interrupted_or_damaged_cache_is_made_again() {
    let machine = Machine::new();
    let killed = machine
        .command(&[("MOCK_DEBIAN", "interrupted")])
        .output()
        .unwrap();
    assert_eq!(killed.status.code(), None);
    fails_saying(machine.command(&[]).arg("--offline"), &["forbidden"]);
    machine.chooses(DEBIAN_COMPILER, &[]);

    fs::remove_dir_all(machine.0.path("cache/r55/debian/usr/lib/rustlib")).unwrap();
    machine.chooses(DEBIAN_COMPILER, &[]);
    assert_eq!(machine.calls("dpkg").len(), 3);
}

#[test]
fn a_half_installed_target_is_installed_again() {
    let machine = Machine::new();
    let works = [("MOCK_RUSTUP", "works")];
    machine
        .0
        .write(&format!("{RUSTLIB}/multirust-config.toml"), "");
    machine.chooses(OWN_COMPILER, &works);
    let libraries = machine.0.path(&format!("{RUSTLIB}/{LIBRARIES}"));
    for file in file_names(&libraries) {
        fs::remove_file(libraries.join(file)).unwrap();
        fails_saying(machine.command(&[]).arg("--offline"), &["forbidden"]);
        machine.chooses(OWN_COMPILER, &works);
    }
    assert_eq!(machine.calls("rustup").len(), 7);
}

#[test]
fn only_what_rustup_left_unrecorded_is_removed() {
    for record in [None, Some("target = 'riscv64imac-unknown-none-elf'")] {
        let machine = Machine::new();
        if let Some(record) = record {
            machine
                .0
                .write(&format!("{RUSTLIB}/multirust-config.toml"), record);
        }
        let core = format!("{RUSTLIB}/{LIBRARIES}/libcore-0.rlib");
        machine.0.write(&core, "");
        machine.chooses(DEBIAN_COMPILER, &[]);
        assert!(machine.0.path(&core).exists());
    }
}

#[test]
fn a_tool_that_outlives_the_builder_keeps_the_lock() {
    let machine = Machine::new();
    machine.0.write("mock/hold", "");
    let killed = machine
        .command(&[("MOCK_DEBIAN", "orphaned")])
        .output()
        .unwrap();
    assert_eq!(killed.status.code(), None);
    let lock = fs::File::open(machine.0.path("cache/r55/lock")).unwrap();
    assert!(matches!(lock.try_lock(), Err(fs::TryLockError::WouldBlock)));

    fs::remove_file(machine.0.path("mock/hold")).unwrap();
    machine.chooses(DEBIAN_COMPILER, &[]);
}

#[test]
fn runs_at_once_fetch_once() {
    let machine = Machine::new();
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| machine.chooses(DEBIAN_COMPILER, &[]));
        }
    });
    assert_eq!(
        (machine.calls("rustup").len(), machine.calls("dpkg").len()),
        (1, 1)
    );
}
