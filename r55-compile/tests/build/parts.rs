//! Contracts that are too large for one image.

use eth_riscv_vm::Image;

use crate::project::{Project, fails_saying};

const MOST_IN_PARTS: usize = 512 << 10;

/// A contract that returns the byte at an index of its table, in which each is `fill`.
fn with_table(name: &str, len: usize, fill: u8) -> String {
    format!(
        "static {name}_TABLE: [u8; {len}] = [{fill}; {len}];
        contract!({name}, |index| black_box(&{name}_TABLE[..])[index as usize].into());"
    )
}

/// A contract that runs through so many bytes of `nop`, and returns 1.
fn with_code(len: usize) -> String {
    let nops = format!(
        r#"unsafe {{ core::arch::asm!(".fill {}, 2, 1") }}"#,
        len / 2
    );
    format!("contract!(A, |_| {{ {nops}; 1 }});")
}

#[test]
fn a_contract_is_split_from_its_first_byte_over_the_limit() {
    let project = Project::new();
    let build = |len| {
        project.member("a", "", &with_table("A", len, 7));
        project.build()
    };
    build(65_000);
    let room = 65_000 + 65_536 - project.deployed("A").len();
    assert!(!build(room).stdout.contains("Parts"));
    assert_eq!(project.deployed("A").len(), 65_536);
    assert_eq!(project.artifact("A").get("parts"), None);

    let run = build(room + 1);
    assert!(!run.stderr.contains("Shrinking"), "{}", run.stderr);
    assert_eq!(project.call("A", room as u64), Ok(7));
    // Two of the three parts are equal, and so share an account.
    let parts = project.parts("A");
    assert_eq!((parts.len(), &parts[0]), (3, &parts[1]));
    let row = run.stdout.lines().nth(1).unwrap().split_whitespace();
    let bytes = (parts[1].len() + parts[2].len()).to_string();
    assert_eq!(Vec::from_iter(row)[4..], ["2", &bytes]);
}

#[test]
fn data_has_an_exact_limit() {
    let project = Project::new();
    project.member("a", "", &with_table("A", 100_000, 7));
    project.build();
    let in_parts = Image::parse(&project.deployed("A")).unwrap().parts.data_len;
    let room = 100_000 + MOST_IN_PARTS - in_parts as usize;
    let settings = "[package.metadata.r55]\nopt-level = 's'";
    project.member("a", settings, &with_table("A", room, 7));
    project.build();
    project.member("a", settings, &with_table("A", room + 1, 7));
    let message = "the data in the parts of A is 524289 bytes, 1 over the limit of 524288";
    fails_saying(&mut project.command(), &[message, "a::A_TABLE"]);
}

#[test]
fn code_shrinks_only_past_what_parts_can_hold() {
    let project = Project::new();
    project.member("a", "", &with_code(MOST_IN_PARTS - 100));
    assert!(!project.build().stderr.contains("Shrinking"));
    assert!(project.deployed("A").len() <= 48 << 10);
    assert_eq!(project.call("A", 0), Ok(1));

    // The second is also more than the memory map has room for.
    for len in [MOST_IN_PARTS, 3 * MOST_IN_PARTS] {
        project.member("a", "", &with_code(len));
        let said = [
            "Shrinking A to opt-level z",
            "the code of A is",
            "over the limit of 524288",
        ];
        fails_saying(&mut project.command(), &said);
    }
}

#[test]
fn a_parent_in_parts_keeps_room_for_its_own_code() {
    let project = Project::new();
    let parent = with_code(20_000).replace("; 1 }", "; B::deploy() }");
    project.member("a", "", &(with_table("B", 60_000, 1) + &parent));
    project.build();
    assert!(project.parts("A").is_empty() && !project.parts("B").is_empty());
    assert_eq!(project.child_code("A", 0), project.creation("B"));
}

#[test]
fn children_go_in_parts_if_their_parent_has_no_room_for_them() {
    let project = Project::new();
    let children = [with_table("B", 40_000, 1), with_table("C", 39_000, 2)].concat();
    let parent = "contract!(A, |x| if x == 0 { B::deploy() } else { C::deploy() });";
    project.member("a", "", &(children + parent));
    let said = project.build().stderr;
    assert!(said.contains("Splitting B, since A has no room"), "{said}");
    assert_eq!(project.artifact("C").get("parts"), None);
    assert_eq!(
        project.artifact("A")["parts"],
        project.artifact("B")["parts"]
    );
    for (input, name) in [(0, "B"), (1, "C")] {
        assert_eq!(project.child_code("A", input), project.creation(name));
        assert_eq!(project.call(name, 38_000), Ok(input + 1));
    }
}
