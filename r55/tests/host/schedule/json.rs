//! Reading, writing, checking and hashing a schedule.

use r55::revm::primitives::keccak256;
use r55::schedule::{Action, Cause, Change, Moment, Prices, Status};
use r55::{Config, Schedule, Version};
use serde_json::json;

const WRITTEN: &str = concat!(
    r#"[{"block":5,"version":1,"action":"activate"},"#,
    r#"{"timestamp":1000,"version":2,"action":"activate"},"#,
    r#"{"timestamp":1000,"version":1,"action":"close"},"#,
    r#"{"timestamp":2000,"version":2,"action":"reprice","#,
    r#""prices":{"divide":96,"memoryRate":[[32,100],[64,200]],"entry":300}},"#,
    r#"{"timestamp":3000,"version":2,"action":"stop"},"#,
    r#"{"timestamp":4000,"version":2,"action":"resume"},"#,
    r#"{"timestamp":5000,"version":1,"action":"reopen"}]"#,
);

fn read(text: &str) -> Schedule {
    serde_json::from_str(text).unwrap()
}

#[test]
fn it_is_written_as_it_was_read_and_its_hash_is_of_that_text() {
    let schedule = read(WRITTEN);
    assert_eq!(serde_json::to_string(&schedule).unwrap(), WRITTEN);
    assert_eq!(schedule.hash(), keccak256(WRITTEN));
    assert_eq!(read("[]").hash(), keccak256("[]"));
}

/// Nodes of different releases compare hashes, so neither a name nor its place may change.
#[test]
fn every_price_keeps_its_name_and_its_place() {
    let text = concat!(
        r#"[{"block":0,"version":2,"action":"activate"},"#,
        r#"{"block":0,"version":2,"action":"reprice","prices":{"#,
        r#""arithmetic":2,"multiply":3,"count":4,"divide":5,"load":6,"store":7,"atomic":8,"#,
        r#""branch":9,"jump":10,"indirectJump":11,"memoryRate":[[1,100]],"codeRate":[[2,100]],"#,
        r#""interpretingPercent":12,"fund":13,"fundPerPage":14,"fundPerInstruction":15,"#,
        r#""fundPerAccessOrJump":16,"rebatePerStorageGas":1,"syscall":18,"entry":19,"#,
        r#""entryPerPage":20,"lookupPerPage":21,"newCodePage":22,"knownCodePage":23,"#,
        r#""freeCodePages":24,"loadGasPerKib":25,"memoryPage":26,"memoryPageRise":27}}]"#,
    );
    assert_eq!(read(text).hash(), keccak256(text));
}

#[test]
fn layout_the_order_of_fields_and_the_form_of_numbers_do_not_matter() {
    let plain = read(r#"[{"block":255,"version":2,"action":"activate"}]"#);
    for text in [
        "[\r\n\t{ \"action\": \"activate\", \"version\": 2,\r\n \"block\": 255 }\r\n]",
        r#"[{"block":"0xff","version":"2","action":"activate"}]"#,
        r#"[{"block":"255","timestamp":null,"version":2,"action":"activate"}]"#,
    ] {
        assert_eq!(
            (read(text).hash(), read(text)),
            (plain.hash(), plain.clone())
        );
    }
}

#[test]
fn one_made_in_code_equals_one_that_was_read() {
    let mut prices = Prices::default();
    prices.divide = Some(96);
    let made = Schedule::new([
        Change::new(Moment::Block(1), Version::V2, Action::Activate),
        Change::new(
            Moment::Timestamp(2),
            Version::V2,
            Action::Reprice(prices.into()),
        ),
    ]);
    let read = serde_json::from_value(json!([
        { "block": 1, "version": 2, "action": "activate" },
        { "timestamp": 2, "version": 2, "action": "reprice", "prices": { "divide": 96 } },
    ]));
    assert_eq!(made.unwrap(), read.unwrap());

    let error = Schedule::new([Change::new(Moment::Block(1), Version::V2, Action::Stop)]);
    let error = error.unwrap_err();
    assert_eq!((error.index, error.cause), (0, Cause::NotActive));
}

#[test]
fn one_that_makes_no_sense_is_refused_with_its_cause() {
    let at = |block: u64, action| json!({ "block": block, "version": 2, "action": action });
    let on = || at(10, "activate");
    let priced =
        |prices| json!({ "block": 20, "version": 2, "action": "reprice", "prices": prices });
    let first = |fields| json!([fields]);
    #[rustfmt::skip]
    let cases = [
        (json!([at(1, "close")]), "change 1 of the R55 schedule, for version 2 at block 1: no earlier change activates"),
        (json!([priced(json!({}))]), "no earlier change activates"),
        (json!([on(), at(9, "close")]), "change 2 of the R55 schedule, for version 2 at block 9: it is listed after a change at block 10"),
        (json!([{ "timestamp": 1, "version": 2, "action": "activate" }, at(9, "close")]), "after a change at timestamp 1"),
        (json!([on(), at(11, "activate")]), "already active"),
        (json!([on(), at(11, "close"), at(12, "close")]), "already closed"),
        (json!([on(), at(11, "reopen")]), "already open"),
        (json!([on(), at(11, "stop"), at(12, "stop")]), "already stopped"),
        (json!([on(), at(11, "resume")]), "already running"),
        (json!([on(), at(11, "stop"), at(11, "close"), at(11, "resume")]), "undoes change 2"),
        (json!([on(), priced(json!({})), priced(json!({ "load": 9 }))]), "undoes change 2"),
        (json!([on(), at(11, "stop"), { "timestamp": 1, "version": 2, "action": "resume" }]), "undoes change 2, which is by block"),
        (json!([on(), priced(json!({})), { "timestamp": 1, "version": 2, "action": "reprice", "prices": {} }]), "both by block, or both by timestamp"),
        (json!([on(), priced(json!({ "branch": 0 }))]), "`branch` has 0, but must be from 2 to 250"),
        (json!([on(), priced(json!({ "atomic": 501 }))]), "`atomic` has 501, but must be from 2 to 500"),
        (json!([on(), priced(json!({ "memoryPage": 0 }))]), "`memoryPage` has 0"),
        (json!([on(), priced(json!({ "memoryRate": [] }))]), "`memoryRate` must have 1 to 16 points"),
        (json!([on(), priced(json!({ "codeRate": [[5, 100], [5, 200]] }))]), "amounts that rise"),
        (json!([on(), priced(json!({ "codeRate": [[5, 200], [6, 100]] }))]), "do not fall"),
        (json!([on(), priced(json!({ "codeRate": [[5, 0]] }))]), "`codeRate` has 0"),
        (json!([on(), priced(json!({ "devide": 9 }))]), "unknown field `devide`"),
        (json!([{ "block": 1, "version": 1, "action": "activate" }, { "block": 1, "version": 1, "action": "reprice", "prices": { "fund": 1 } }]), "`fund` is a price of the warm-up"),
        (json!([on(), at(11, "reprice")]), "change 2 of the R55 schedule: `reprice` needs a table"),
        (first(json!({ "block": 1, "version": 2, "action": "activate", "prices": {} })), "only the action `reprice`"),
        (first(json!({ "version": 2, "action": "activate" })), "either `block` or `timestamp`"),
        (first(json!({ "block": 1, "timestamp": 1, "version": 2, "action": "activate" })), "either `block` or `timestamp`"),
        (first(json!({ "block": 1, "version": 258, "action": "activate" })), "it names version 258, but this release has versions 1 to 2"),
        (first(json!({ "block": -1, "version": 2, "action": "activate" })), "a whole number from 0"),
        (first(json!({ "block": 1.5, "version": 2, "action": "activate" })), "a whole number from 0"),
        (first(json!({ "block": "soon", "version": 2, "action": "activate" })), "a whole number from 0"),
        (first(json!({ "blok": 1, "version": 2, "action": "activate" })), "unknown field `blok`"),
        (json!([at(1, "start")]), "unknown variant `start`"),
    ];
    for (schedule, cause) in cases {
        let error = serde_json::from_value::<Schedule>(schedule.clone()).unwrap_err();
        assert!(error.to_string().contains(cause), "{schedule}: {error}");
    }
}

#[test]
fn the_hash_at_a_block_changes_only_if_that_blocks_past_does() {
    let old = read(r#"[{"block":5,"version":1,"action":"activate"}]"#);
    let new = read(WRITTEN);
    assert_ne!(old.hash(), new.hash());
    assert_eq!(old.hash_at(7, 999), new.hash_at(7, 999));
    assert_ne!(old.hash_at(7, 1000), new.hash_at(7, 1000));
}

#[test]
fn the_consensus_hash_covers_the_rules_and_not_a_nodes_own_choices() {
    let hash_after = |change: fn(&mut Config)| {
        let mut config = Config::for_new_chain();
        change(&mut config);
        config.consensus_hash()
    };
    let hashes = std::collections::BTreeSet::from([
        hash_after(|_| ()),
        hash_after(|it| it.schedule = read(WRITTEN)),
        hash_after(|it| it.max_code_size += 1),
        hash_after(|it| it.max_creation_size += 1),
        hash_after(|it| it.max_frame_memory -= 1),
        hash_after(|it| it.max_total_memory += 1),
    ]);
    assert_eq!(hashes.len(), 6);
    let local = hash_after(|it| {
        (it.engine, it.cache) = (r55::Engine::Interpreter, r55::ProgramCache::new(0));
    });
    assert_eq!(local, hash_after(|_| ()));
}

#[test]
fn a_new_chain_has_only_the_latest_version_and_the_default_has_both() {
    let at_genesis =
        |config: Config| [Version::V1, Version::V2].map(|it| config.schedule.status(it, 0, 0));
    assert_eq!(at_genesis(Config::default()), [Status::Open; 2]);
    assert_eq!(
        at_genesis(Config::for_new_chain()),
        [Status::Inactive, Status::Open]
    );
}
