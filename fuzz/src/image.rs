//! The parsers of deployed code and of creation data.

use std::sync::Arc;

use eth_riscv_vm::{CreationCode, Exit, Image, Machine, Part, Program};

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
        let parts = Vec::from_iter(creation.image.parts.iter().map(|it| made_up(bytes, &it)));
        programs.push(Program::constructor_with_parts(&creation, &parts));
    }
    let parses = !programs.is_empty();
    for program in programs {
        let mut machine = Machine::default();
        machine.set_fuel(100_000);
        let _ = machine.start(Arc::new(program.expect("it parsed")), 1 << 20);
        loop {
            match (machine.run(), machine.wanted_part()) {
                (Exit::Trap(_), _) => break,
                (Exit::NeedsPart, part) => {
                    let part = part.expect("it says which");
                    _ = machine.provide_part(&part, &made_up(bytes, &part).into());
                }
                (Exit::Syscall, _) => {}
            }
        }
    }
    parses
}

/// A part of the right shape, whose contents need not agree with its neighbours'.
fn made_up(bytes: &[u8], part: &Part) -> Vec<u8> {
    let contents = bytes.iter().copied().cycle().skip(part.hash[1].into());
    let code = [0, part.hash[0] % 2].into_iter().chain(contents);
    code.take(part.len).collect()
}
