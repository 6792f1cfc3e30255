//! The whole token and the whole vault that the guide shows.

const GUIDE: &str = include_str!("../../../../docs/tokens.md");

/// Each is a contract that the other tests run, so `cargo fmt` decides its lines.
#[test]
fn the_guides_token_and_vault_take_at_most_25_lines() {
    for source in [
        include_str!("../../../library/erc20/src/coin.rs"),
        include_str!("../../../library/erc20/src/vault.rs"),
    ] {
        let (_comment, code) = source.split_once("\n\n").unwrap();
        let block = format!("```rust\n{code}```\n");
        assert!(GUIDE.contains(&block), "docs/tokens.md lacks\n{block}");
        assert!(code.lines().count() <= 25, "this is too long:\n{code}");
    }
}
