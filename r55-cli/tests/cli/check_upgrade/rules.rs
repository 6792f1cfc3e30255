//! Each rule, on layouts that are written here.

use serde_json::{Value, json};

use super::{NONE, Upgrade};
use crate::support::Run;

/// Variables written as `name:type@slot` or `name:type@slot.offset`.
fn variables(text: &str) -> Vec<Value> {
    let variable = |word: &str| {
        let parts = Vec::from_iter(word.split([':', '@', '.']));
        let offset: u8 = parts.get(3).map_or(0, |it| it.parse().unwrap());
        json!({ "label": parts[0], "type": parts[1], "slot": parts[2], "offset": offset })
    };
    text.split_whitespace().map(variable).collect()
}

/// A Rust artifact, in which the struct `S` has these `fields`, of a slot each.
fn with_struct(storage: &str, fields: &str) -> Value {
    let ty = |label: &str, encoding: &str, size: usize, mut parts: Value| {
        (parts["label"], parts["encoding"]) = (label.into(), encoding.into());
        parts["numberOfBytes"] = size.to_string().into();
        parts
    };
    let value = |label, size| ty(label, "inplace", size, json!({}));
    let array = |len: usize| {
        ty(
            &format!("uint256[{len}]"),
            "inplace",
            32 * len,
            json!({ "base": "uint" }),
        )
    };
    let map = |key: &str| {
        ty(
            &format!("mapping({key} => S)"),
            "mapping",
            32,
            json!({ "key": key, "value": "S" }),
        )
    };
    let (members, size) = (variables(fields), 32 * variables(fields).len());
    let types = json!({
        "uint": value("uint256", 32),
        "int": value("int256", 32),
        "u64": value("uint64", 8),
        "address": value("address", 20),
        "token": value("contract IERC20", 20),
        "t_enumA": value("enum Vault.Phase", 1),
        "t_enumB": value("enum Side", 1),
        "t_userDefinedValueType": value("Price", 8),
        "two": array(2),
        "three": array(3),
        "S": ty("struct S", "inplace", size, json!({ "members": members })),
        "list": ty("struct S[]", "dynamic_array", 32, json!({ "base": "S" })),
        "pair": ty("struct S[2]", "inplace", 2 * size, json!({ "base": "S" })),
        "map": map("address"),
        "by_number": map("uint"),
    });
    json!({
        "compiler": { "r55-compile": "0.1.0", "rustc": "1" },
        "storageLayout": { "storage": variables(storage), "types": types },
        "storageNamespaces": { "namespaces": [], "types": {} },
    })
}

fn artifact(storage: &str) -> Value {
    with_struct(storage, "a:uint@0")
}

fn with_namespaces(storage: &str, namespaces: &[(&str, &str)]) -> Value {
    let mut artifact = artifact(storage);
    let namespace = |&(label, storage): &(&str, &str)| json!({ "label": label, "slot": variables(storage)[0]["slot"], "storage": variables(storage) });
    artifact["storageNamespaces"]["namespaces"] = namespaces.iter().map(namespace).collect();
    artifact
}

fn upgrade(old: &str, new: &str) -> Upgrade {
    Upgrade::new(&artifact(old), &artifact(new))
}

#[test]
fn variables_may_be_appended_restyled_or_put_in_a_gap() {
    for (old, new) in [
        ("", "a:uint@0"),
        ("a:u64@0", "a:u64@0 b:u64@0.8 c:uint@1"),
        ("a:u64@0 c:uint@1", "a:u64@0 b:u64@0.8 c:uint@1"),
        (
            "_totalSupply:uint@0 $MAX:uint@1",
            "total_supply:uint@0 $max:uint@1",
        ),
        ("a:token@0", "a:address@0"),
        ("__gap:three@0 z:uint@3", "a:uint@0 __gap:two@1 z:uint@3"),
        ("__gap:two@0 z:uint@2", "a:uint@0 b:uint@1 z:uint@2"),
        ("a:two@0", "a:three@0"),
    ] {
        assert_eq!(upgrade(old, new).problems(""), NONE, "{old} to {new}");
    }
    let printed = upgrade("a:uint@0 b:uint@1", "a:uint@0 b:uint@1")
        .check("--strict")
        .succeeds();
    assert_eq!(printed, "Compatible: 2 variables kept in place\n");
}

#[test]
fn each_variable_that_is_swapped_moved_removed_or_retyped_is_named() {
    for (old, new, expected) in [
        (
            "fee:uint@0 limit:uint@1",
            "limit:uint@0 fee:uint@1",
            &["swapped fee"][..],
        ),
        (
            "fee:u64@0 _fee:u64@0.8",
            "_fee:u64@0 fee:u64@0.8",
            &["swapped fee"],
        ),
        (
            "a:uint@0 b:uint@1",
            "new:uint@0 a:uint@1 b:uint@2",
            &["moved a", "moved b"],
        ),
        ("a:uint@0 b:uint@1", "b:uint@0", &["removed a", "moved b"]),
        ("a:uint@0 b:uint@1", "a:uint@0", &["removed b"]),
        ("a:two@0", "__gap:two@0", &["removed a"]),
        ("gap:two@0", "", &["removed gap"]),
        (
            "__gap:two@0 z:uint@2",
            "a:uint@0 __gap:two@1 z:uint@3",
            &["moved z"],
        ),
        (
            "a:uint@0 b:u64@1",
            "a:int@0 b:uint@1",
            &["retyped a", "retyped b"],
        ),
        ("a:map@0", "a:by_number@0", &["retyped a"]),
        ("a:three@0", "a:two@0", &["retyped a"]),
        (
            "a:two@0 b:uint@2",
            "a:three@0 b:uint@3",
            &["resized a", "moved b"],
        ),
        ("a:t_enumA@0", "a:t_enumB@0", &["retyped a"]),
    ] {
        assert_eq!(upgrade(old, new).problems(""), expected, "{old} to {new}");
    }
    upgrade("fee:u64@0 limit:u64@0.8", "limit:u64@0 fee:u64@0.8")
        .check("")
        .fails_saying("`fee` at slot 0 was swapped with `limit` at slot 0, offset 8");
}

#[test]
fn a_rename_is_accepted_only_by_name_and_in_place() {
    let renamed = upgrade("_fee:uint@0", "entry_fee:uint@0");
    renamed
        .check("")
        .fails_saying("pass --rename _fee=entry_fee");
    assert_eq!(renamed.problems("--rename _fee=entry_fee"), NONE);
    assert_eq!(renamed.problems("--rename fee=other"), ["renamed _fee"]);
    renamed.check("--rename fee").fails_saying("two bare names");
    assert_eq!(
        upgrade("a:uint@0", "b:int@0").problems("--rename a=b"),
        ["retyped a"]
    );
    assert_eq!(
        upgrade("a:uint@0", "b:uint@1").problems("--rename a=b"),
        ["moved a"]
    );
    assert_eq!(
        upgrade("a:t_enumA@0", "a:t_enumB@0").problems("--rename Phase=Side"),
        NONE
    );
}

#[test]
fn a_struct_may_grow_only_where_that_moves_nothing() {
    let grown = |old, new| {
        Upgrade::new(
            &with_struct(old, "a:uint@0"),
            &with_struct(new, "a:uint@0 b:uint@1"),
        )
        .problems("")
    };
    assert_eq!(grown("m:map@0 s:S@1", "m:map@0 s:S@1"), NONE);
    assert_eq!(
        grown("s:S@0 __gap:three@1 z:uint@4", "s:S@0 __gap:two@2 z:uint@4"),
        NONE
    );
    assert_eq!(
        grown("s:S@0 z:uint@1", "s:S@0 z:uint@2"),
        ["resized s", "moved z"]
    );
    assert_eq!(grown("l:list@0", "l:list@0"), ["resized l"]);
    assert_eq!(grown("p:pair@0", "p:pair@0"), ["resized p"]);
}

#[test]
fn fields_are_compared_as_variables_are_even_in_a_struct_that_holds_itself() {
    let storage = "m:map@0 l:list@1";
    let old = with_struct(storage, "a:uint@0 b:uint@1 children:map@2");
    let new = with_struct(storage, "b:uint@0 a:uint@1 children:map@2");
    assert_eq!(
        Upgrade::new(&old, &new).problems(""),
        ["swapped m[key].a", "swapped l[index].a"]
    );
}

#[test]
fn namespaces_may_be_added_or_relabelled_but_not_moved_dropped_or_overlaid() {
    let old = with_namespaces("", &[("x", "n:uint@100"), ("y", "n:uint@200")]);
    let problems = |storage, namespaces: &[_]| {
        Upgrade::new(&old, &with_namespaces(storage, namespaces)).problems("")
    };
    let (x, y) = (("x", "n:uint@100"), ("y", "n:uint@200"));
    assert_eq!(
        problems(
            "",
            &[y, ("w", "n:uint@100 o:uint@101"), ("z", "n:uint@300")]
        ),
        NONE
    );
    assert_eq!(problems("__gap:three@0 n:uint@100", &[y]), NONE);
    assert_eq!(
        problems("", &[("x", "n:uint@200"), ("y", "n:uint@100")]),
        ["swapped n"]
    );
    assert_eq!(problems("n:uint@0", &[y]), ["moved n"]);
    assert_eq!(problems("", &[x]), ["removed n"]);
    assert_eq!(
        problems("", &[x, y, ("z", "wide:three@99")]),
        ["overlaps n"]
    );
}

#[test]
fn what_an_artifact_leaves_open_is_said() {
    let says = |upgrade: Upgrade, part: &str| {
        let printed = upgrade.check("").succeeds();
        assert!(
            printed.starts_with("Compatible as far as compared") && printed.contains(part),
            "{printed}"
        );
    };
    says(
        upgrade("a:t_enumA@0", "a:t_enumA@0"),
        "Not compared: the variants of `Phase`",
    );
    says(
        upgrade("a:t_userDefinedValueType@0", "a:u64@0"),
        "Not compared: `Price` with `uint64`",
    );
    says(
        upgrade("a:uint@0 a:uint@1", "a:uint@0 a:uint@1"),
        "the order of the variables `a`",
    );
    let mut older = artifact("");
    older["storageNamespaces"].take();
    says(
        Upgrade::new(&older, &artifact("")),
        "in old.json, any namespaces and chosen slots",
    );
}

#[test]
fn bad_input_is_named() {
    let packed =
        json!({ "compiler": { "r55-compile": "0.1.0" }, "storageLayout": { "storage": [] } });
    for (new, message) in [
        (
            json!({ "abi": [] }),
            "new.json: it has no \"storageLayout\"",
        ),
        (json!(7), "new.json: not what a compiler writes"),
        (packed, "new.json: `r55 pack` made it"),
        (
            artifact("a:lost@0"),
            "new.json: its storage layout does not define the type \"lost\"",
        ),
        (
            artifact("a:uint@first"),
            "new.json: its storage layout has \"first\" for a number",
        ),
        (artifact("\x1b[2J:uint@0"), "was replaced by"),
    ] {
        let upgrade = Upgrade::new(&artifact("a:uint@0"), &new);
        upgrade.check("").fails_saying(message);
        assert!(
            upgrade.report("")["error"]
                .as_str()
                .unwrap()
                .contains(message)
        );
    }
    let upgrade = upgrade("", "");
    upgrade.0.write("old.json", "{");
    upgrade.check("").fails_saying("old.json: not valid JSON");
    upgrade
        .0
        .r55(&["check-upgrade", "-", "-"])
        .fails_saying("only one artifact");

    let mut endless = artifact("l:list@0");
    endless["storageLayout"]["types"]["list"]["base"] = "list".into();
    Upgrade::new(&endless, &endless)
        .check("")
        .fails_saying("nest more than 127 deep");
}
