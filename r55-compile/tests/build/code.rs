//! What ends up in the bytecode, and what does not.

use eth_riscv_syscalls::Syscall;
use eth_riscv_vm::{CreationCode, Image, Program};

use crate::project::{Project, run};

/// Expressions that panic, by the code that Solidity has for the same fault.
const PANICS: [(u64, &[&str]); 5] = [
    (
        0x11,
        &[
            "max + 1",
            "zero - 1",
            "max * 2",
            "-min",
            "min / black_box(-1)",
            "1u64 << max",
            "max.pow(black_box(2))",
            "min.abs()",
        ],
    ),
    (0x12, &["max / zero", "max % zero"]),
    (
        0x32,
        &[
            "bytes[2]",
            "&bytes[1..3]",
            "[0].copy_from_slice(bytes)",
            "empty.remove(0)",
            "empty.swap_remove(0)",
            "empty.insert(1, 0)",
            "empty.split_off(1)",
        ],
    ),
    (
        0x41,
        &[
            "empty.reserve(max as usize)",
            "empty.push(1)",
            "alloc::boxed::Box::new(max)",
        ],
    ),
    (
        0x01,
        &["black_box(None::<u8>).unwrap()", "assert!(zero > 0)"],
    ),
];

const NO_MEMORY: &str = "
    extern crate alloc;
    struct Full;
    unsafe impl alloc::alloc::GlobalAlloc for Full {
        unsafe fn alloc(&self, _: core::alloc::Layout) -> *mut u8 { black_box(core::ptr::null_mut()) }
        unsafe fn dealloc(&self, _: *mut u8, _: core::alloc::Layout) {}
    }
    #[global_allocator]
    static FULL: Full = Full;";

#[test]
fn panics_have_soliditys_codes_at_every_level() {
    let cases = PANICS
        .iter()
        .flat_map(|(code, sources)| sources.iter().map(move |source| (*code, source)));
    let cases: Vec<_> = (0..).zip(cases).collect();
    let arms = cases
        .iter()
        .map(|(case, (_, source))| format!("{case} => _ = black_box({source}),"));
    let source = format!(
        "{NO_MEMORY}
        contract!(A, |case| {{
            let (max, min, zero, bytes) = black_box((u64::MAX, i64::MIN, 0u64, &[1u8, 2][..]));
            let mut empty = black_box(alloc::vec::Vec::<u8>::new());
            match case {{ {} _ => {{}} }}
            max - 1
        }});",
        arms.collect::<String>()
    );

    let project = Project::new();
    for level in ["1", "3", "s", "z"] {
        project.member(
            "a",
            &format!("[package.metadata.r55]\nopt-level = '{level}'"),
            &source,
        );
        project.build();
        assert_eq!(project.artifact("A")["compiler"]["optLevel"], level);
        for (case, (code, source)) in &cases {
            assert_eq!(project.call("A", *case), Err(*code), "{source} at {level}");
        }
        assert_eq!(project.call("A", 99), Ok(u64::MAX - 1));
        let is_formatted = project
            .deployed("A")
            .windows(8)
            .any(|text| text == b"00010203");
        assert!(
            !is_formatted,
            "the table for printing numbers is linked at {level}"
        );
    }
}

#[test]
fn source_locations_are_blank_and_lookalikes_are_not() {
    let project = Project::new();
    let source = r#"
        contract!(A, |case| {
            let location = black_box(core::panic::Location::caller());
            let lookalikes = black_box([&("a.rs", 1u32, 2u32), &("b.rs\0", 3, 4)]);
            match case {
                0 => location.file().len() as u64 + u64::from(location.line()),
                _ => lookalikes.iter().map(|it| it.0.len() as u64 + u64::from(it.1 + it.2)).sum(),
            }
        });"#;
    project.member("a", "", source);
    project.build();
    assert_eq!(project.call("A", 0), Ok(0));
    assert_eq!(project.call("A", 1), Ok(19));
    assert!(
        !project
            .deployed("A")
            .windows(6)
            .any(|text| text == b"lib.rs")
    );
}

#[test]
fn what_only_the_constructor_needs_is_not_deployed() {
    let project = Project::new();
    let source = "
        #[inline(never)]
        fn set_up() { unsafe { core::arch::asm!(\".rept 500\", \"nop\", \".endr\") } }
        #[inline(never)]
        fn shared(x: u64) -> u64 { black_box(x) ^ 1 }
        contract!(A, shared, || { set_up(); black_box(shared(0)); }, \"[]\");";
    project.member("a", "", source);
    project.build();
    let creation = project.creation("A");
    let creation = CreationCode::parse(&creation).unwrap();
    assert!(creation.image.code.len() < 100 && creation.constructor_code.len() > 1000);
    assert_eq!(
        run(Program::constructor(&creation).unwrap(), 0).0,
        Syscall::Deploy
    );
    assert_eq!(project.call("A", 6), Ok(7));
}

#[test]
fn statics_keep_their_values_and_zeros_take_no_room() {
    let project = Project::new();
    let source = "
        use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
        static SEVEN: AtomicU64 = AtomicU64::new(7);
        static ZEROS: [AtomicU64; 1000] = [const { AtomicU64::new(0) }; 1000];
        contract!(A, |_| black_box(&SEVEN).load(Relaxed) | black_box(&ZEROS)[999].load(Relaxed));";
    project.member("a", "", source);
    project.build();
    assert_eq!(project.call("A", 0), Ok(7));
    assert_eq!(Image::parse(&project.deployed("A")).unwrap().data, [7]);
}
