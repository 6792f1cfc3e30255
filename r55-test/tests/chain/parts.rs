//! Large contracts need nothing more of a test than small ones do.

use large_contracts::{Atlas, AtlasPress, Maze, atlas_entry, expected_of_room};
use r55_test::prelude::*;

#[test]
fn parts_are_deployed_with_their_contract_or_its_factory() -> TestResult {
    let mut chain = Chain::from_manifest("../tests/large/Cargo.toml")?;
    let maze = chain.deploy(Maze::deploy(1))?;
    assert_eq!(chain.view(maze.room18(2))?, expected_of_room(18, 2));
    let error = chain.view(maze.descend(300)).unwrap_err().to_string();
    assert!(error.contains("large_contracts::cellar"), "{error}");

    let press = chain.deploy(AtlasPress::deploy())?;
    let atlas = Atlas::at(chain.send(press.print())?.returned);
    assert_eq!(chain.view(atlas.entry(9_000))?, atlas_entry(9_000));
    Ok(())
}
