//! What ends up in the bytecode, and what does not.

use eth_riscv_syscalls::Syscall;
use eth_riscv_vm::{CreationCode, Image, Program};

use crate::project::{Project, run};

const PANICKY: &str = "contract!(A, |case| {
    let (max, min, zero, bytes) = black_box((u64::MAX, i64::MIN, 0u64, &[1u8, 2][..]));
    match case {
        0 => max + 1,
        1 => zero - 1,
        2 => max * 2,
        3 => -min as u64,
        4 => (min / black_box(-1)) as u64,
        5 => 1 << max,
        6 => max.pow(black_box(2)),
        7 => min.abs() as u64,
        8 => max / zero,
        9 => max % zero,
        10 => bytes[2].into(),
        11 => bytes[1..3].len() as u64,
        12 => black_box(None).unwrap(),
        13 => panic!(),
        _ => max - 1,
    }
});";

#[test]
fn panics_have_soliditys_codes_at_every_level() {
    let project = Project::new();
    for level in ["1", "3", "'s'", "'z'"] {
        project.member(
            "a",
            &format!("[package.metadata.r55]\nopt-level = {level}"),
            PANICKY,
        );
        project.build();
        assert_eq!(
            project.artifact("A")["compiler"]["optLevel"],
            level.trim_matches('\'')
        );
        let codes: Vec<_> = (0..14)
            .map(|case| project.call("A", case).unwrap_err())
            .collect();
        assert_eq!(
            codes,
            [&[0x11; 8][..], &[0x12; 2], &[0x32; 2], &[0x01; 2]].concat(),
            "{level}"
        );
        assert_eq!(project.call("A", 14), Ok(u64::MAX - 1));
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
