use std::cell::Cell;

use super::*;

fn toolchain() -> Toolchain {
    toolchain::find_or_fetch(toolchain::offline_by_environment()).unwrap()
}

/// The object as it would be if the standard library had renamed a function.
fn renamed(object: &[u8], name: &str) -> Vec<u8> {
    let mut edited = object.to_vec();
    for (start, window) in object.windows(name.len()).enumerate() {
        if window == name.as_bytes() {
            edited[start] = b'x';
        }
    }
    edited
}

#[test]
fn a_renamed_panic_function_is_reported_with_what_it_breaks() {
    let (toolchain, directory) = (toolchain(), tempfile::tempdir().unwrap());
    let object = compile(&toolchain, directory.path(), Tuning::SMALL).unwrap();
    check(&toolchain, directory.path(), &object).unwrap();

    for (name, complaint) in [
        (
            "panic_const_add_overflow",
            "+ 1` gives Error(string), not Panic(0x11)",
        ),
        (
            "panic_const_rem_by_zero",
            "gives Error(string), not Panic(0x12)",
        ),
        (
            "panic_bounds_check",
            "`vec![][0]` gives Error(string), not Panic(0x32)",
        ),
        ("handle_alloc_error", "gives Error(string), not Panic(0x41)"),
    ] {
        let error = check(&toolchain, directory.path(), &renamed(&object, name)).unwrap_err();
        let message = error.to_string();
        assert!(message.contains(complaint), "{message}");
        assert!(message.contains(&toolchain.version), "{message}");
    }
}

#[test]
fn each_compiler_is_checked_until_it_has_passed_once() {
    let (mut toolchain, root) = (toolchain(), tempfile::tempdir().unwrap());
    let is_checked = |toolchain: &Toolchain, project: &str, cache: &str, passes: bool| {
        let (work_dir, cache) = (root.path().join(project), root.path().join(cache));
        let has_run = Cell::new(false);
        let outcome = unless_passed(toolchain, &work_dir, Some(&cache), || {
            has_run.set(true);
            passes.then_some(()).ok_or(Error::BadName(String::new()))
        });
        assert_eq!(outcome.is_ok(), passes);
        has_run.get()
    };
    assert!(is_checked(&toolchain, "a", "cache", false));
    assert!(is_checked(&toolchain, "a", "cache", true));
    assert!(!is_checked(&toolchain, "b", "cache", true));

    toolchain.version += " and newer";
    files::write(&root.path().join("unwritable"), "").unwrap();
    assert!(is_checked(&toolchain, "a", "unwritable", true));
    assert!(!is_checked(&toolchain, "a", "unwritable", true));
    assert!(is_checked(&toolchain, "b", "cache", true));
}
