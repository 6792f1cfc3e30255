//! The parsers of deployed code and of creation data.

use std::sync::Arc;

use eth_riscv_vm::{CreationCode, Exit, Image, Machine, Program};

/// What parses is written back as the same bytes, and loads and runs. What does not, is refused.
pub fn check(bytes: &[u8]) -> bool {
    let mut programs = Vec::new();
    if let Ok(image) = Image::parse(bytes) {
        assert_eq!(image.to_bytes().as_deref(), Ok(bytes));
        assert_eq!(image.encoded_len(), bytes.len());
        programs.push(Program::new(&image));
    }
    if let Ok(creation) = CreationCode::parse(bytes) {
        assert_eq!(
            creation.to_bytes().as_deref(),
            Ok(&bytes[..creation.encoded_len()])
        );
        assert_eq!(
            Image::parse(&bytes[..creation.image.encoded_len()]),
            Ok(creation.image)
        );
        programs.push(Program::constructor(&creation));
    }
    let parses = !programs.is_empty();
    for program in programs {
        let mut machine = Machine::default();
        machine.set_fuel(20_000);
        let _ = machine.start(Arc::new(program.expect("it parsed")), 1 << 20);
        while machine.run() == Exit::Syscall {}
    }
    parses
}
