//! Running `r55` in a scratch directory, and the files to give it.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use alloy_primitives::hex;
use serde_json::{Value, json};
use tempfile::TempDir;

/// `li t0, 0; ecall` and the data `01 02 03`, laid out as docs/image-format.md says.
pub(crate) const DEPLOYED: &str =
    "ef5235350100000000080000000300000005000000000000000102039302000073000000";

/// The constructor `li t0, 0x101; ecall`, which follows the deployed code in creation code.
pub(crate) const CONSTRUCTOR: &str = "08000000080000009302101073000000";

pub(crate) fn abi() -> Value {
    json!([{
        "type": "function",
        "name": "balanceOf",
        "inputs": [{ "name": "owner", "type": "address" }],
        "outputs": [{ "name": "", "type": "uint256" }],
        "stateMutability": "view",
    }])
}

pub(crate) fn artifact() -> Value {
    json!({
        "abi": abi(),
        "bytecode": { "object": format!("0x{DEPLOYED}{CONSTRUCTOR}") },
        "deployedBytecode": { "object": format!("0x{DEPLOYED}") },
    })
}

/// A program with the instructions of [`DEPLOYED`], laid out as the ELF specification says.
pub(crate) fn elf() -> Vec<u8> {
    let words = |words: &[u64]| words.iter().flat_map(|word| word.to_le_bytes()).collect();
    let parts: [Vec<u8>; 7] = [
        hex!("7f454c46 02010100 0000000000000000 0200 f300 01000000").into(),
        words(&[0x10000, 0, 80]),
        hex!("00000000 4000 0000 0000 4000 0300 0200").into(),
        hex!("9302000073000000 002e746578740000").into(),
        words(&[0; 8]),
        words(&[1 << 32 | 1, 6, 0x10000, 64, 8, 0, 2, 0]),
        words(&[3 << 32, 0, 0, 72, 8, 0, 1, 0]),
    ];
    parts.concat()
}

/// The text in each encoding that editors and shells save.
pub(crate) fn encodings(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("{text}\n").replace('\n', "\r\n");
    let texts = [text.to_owned(), format!("\u{FEFF}{windows}"), windows];
    let encode = |text: &String| {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        [
            text.clone().into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ]
    };
    texts.iter().flat_map(encode).collect()
}

pub(crate) struct Scratch(TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(TempDir::with_prefix("r55 cli ").unwrap())
    }

    pub(crate) fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub(crate) fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub(crate) fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    pub(crate) fn json(&self, file: &str) -> Value {
        serde_json::from_str(&self.read(file)).unwrap()
    }

    pub(crate) fn r55(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_r55"));
        command.args(arguments).current_dir(self.path(""));
        command.env("CARGO_TARGET_DIR", self.path("target"));
        command
    }
}

pub(crate) trait Run {
    /// Gives the standard output.
    fn succeeds(&mut self) -> String;

    /// Also checks that the message has nothing that a terminal would obey.
    fn fails_saying(&mut self, part: &str) -> String;
}

impl Run for Command {
    #[track_caller]
    fn succeeds(&mut self) -> String {
        let output = self.output().unwrap();
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn fails_saying(&mut self, part: &str) -> String {
        let output = self.output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "{stderr}");
        assert!(stderr.contains(part), "{part:?} is not in:\n{stderr}");
        assert!(!stderr.contains(['\x1b', '\r']), "{stderr:?}");
        stderr
    }
}
