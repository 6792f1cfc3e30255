//! The guide's examples need a contract, so they are the tests of the project from `r55 new`.

#[test]
fn the_guides_code_is_the_templates() {
    let guide = include_str!("../../../docs/testing-contracts.md");
    let tests = include_str!("../../../r55-cli/template/tests/counter.rs");
    let tests = tests.replace("{{crate}}", "counter");
    let examples = Vec::from_iter(guide.split("```rust\n").skip(1));
    assert_eq!(examples.len(), 3);
    for example in examples {
        let (code, _) = example.split_once("```").unwrap();
        assert!(tests.contains(code), "{code}");
    }
}
