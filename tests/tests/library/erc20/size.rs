//! A contract pays for no code that it does not use.

use std::{collections::BTreeSet, fs};

use addr2line::gimli::{Dwarf, EndianSlice, LittleEndian};
use object::{Object, ObjectSection, SectionKind};
use r55_tests::library_artifacts;

/// The components' files that any of the contract's instructions came from, inlined or not.
fn components_in(contract: &str) -> BTreeSet<String> {
    let bytes = fs::read(library_artifacts("erc20").join(format!("{contract}.elf"))).unwrap();
    let elf = object::File::parse(&*bytes).unwrap();
    let dwarf = Dwarf::load(|id| {
        let data = elf.section_by_name(id.name()).map(|section| section.data());
        Ok::<_, object::Error>(EndianSlice::new(
            data.transpose()?.unwrap_or_default(),
            LittleEndian,
        ))
    });
    let lines = addr2line::Context::from_dwarf(dwarf.unwrap()).unwrap();

    let code = elf
        .sections()
        .filter(|section| section.kind() == SectionKind::Text);
    let mut files = BTreeSet::new();
    for address in code.flat_map(|it| (it.address()..it.address() + it.size()).step_by(2)) {
        let mut frames = lines.find_frames(address).skip_all_loads().unwrap();
        while let Some(frame) = frames.next().unwrap() {
            let path = frame.location.and_then(|it| it.file).unwrap_or_default();
            let file = path
                .split_once("r55-components")
                .and_then(|(_, rest)| rest.split_once("/src/v2/"));
            files.extend(file.map(|(_, file)| file.to_owned()));
        }
    }
    files
}

#[test]
fn a_plain_token_has_no_bytes_of_the_extensions() {
    let plain = components_in("PlainToken");
    let own = ["erc20/abi.rs", "erc20/token.rs", "initializing.rs"];
    assert!(plain.contains("erc20/token.rs"), "{plain:?}");
    assert!(
        plain.iter().all(|file| own.contains(&file.as_str())),
        "{plain:?}"
    );

    // The same search finds an extension where there is one.
    let managed = components_in("ManagedToken");
    for file in ["erc20/burnable.rs", "erc20/capped.rs", "erc20/pausable.rs"] {
        assert!(managed.contains(file), "{managed:?}");
    }
}
