//! Compiles the Rust column of the tables in `docs/contracts.md`.

#[expect(unreachable_pub, reason = "`pub` is what exposes a method")]
mod rows;

#[test]
fn each_row_of_the_tables_is_compiled() {
    let squeezed = |code: &str| code.split_whitespace().collect::<String>();
    let compiled = squeezed(include_str!("guide/rows.rs"));
    let (_, tables) = include_str!("../../../docs/contracts.md")
        .split_once("## From Solidity")
        .unwrap();
    let cells = tables.lines().filter_map(|line| line.split('|').nth(2));
    let snippets: Vec<_> = cells
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .collect();
    assert!(snippets.len() > 40);
    for snippet in snippets {
        assert!(
            compiled.contains(&squeezed(snippet)),
            "{snippet} is not in guide/rows.rs"
        );
    }
}
