//! Which new variable stands for each old one.

use std::str::FromStr;

use super::layout::Variable;

/// A change of name that the user intends.
#[derive(Clone)]
pub(crate) struct Rename {
    old: String,
    new: String,
}

impl FromStr for Rename {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_name = |name: &str| {
            !name.is_empty()
                && name
                    .chars()
                    .all(|it| it.is_alphanumeric() || "_$".contains(it))
        };
        match text.split_once('=') {
            Some((old, new)) if is_name(old) && is_name(new) => Ok(Self {
                old: old.into(),
                new: new.into(),
            }),
            _ => Err("write the two bare names, as in `fee=entry_fee`"),
        }
    }
}

pub(super) fn is_renamed(renames: &[Rename], old: &str, new: &str) -> bool {
    renames
        .iter()
        .any(|it| are_alike(&it.old, old) && are_alike(&it.new, new))
}

/// Whether two names differ only in style, as `total_supply` and `_totalSupply` do.
pub(super) fn are_alike(one: &str, other: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes()
            .filter(|it| *it != b'_')
            .map(|it| it.to_ascii_lowercase())
    }
    letters(one).eq(letters(other))
}

/// For each old variable, the index of its new one. No new one is given twice.
pub(super) fn pair(old: &[&Variable], new: &[&Variable], renames: &[Rename]) -> Vec<Option<usize>> {
    fn label(variable: &Variable) -> Option<&str> {
        variable.namespace.as_ref().map(|it| &*it.label)
    }
    type Rule<'a> = &'a dyn Fn(&Variable, &Variable) -> bool;
    let same_name: Rule<'_> = &|old, new| old.name == new.name && label(old) == label(new);
    let renamed: Rule<'_> = &|old, new| is_renamed(renames, &old.name, &new.name);
    let alike: Rule<'_> = &|old, new| are_alike(&old.name, &new.name);
    // The surest come first. An exact name elsewhere beats a like one in place, or `fee` and `_fee`
    // could trade places unseen, and so could two namespaces with the same fields.
    let rules: [Rule<'_>; 5] = [
        &|old, new| old.start == new.start && (same_name(old, new) || renamed(old, new)),
        same_name,
        &|old, new| old.start == new.start && alike(old, new),
        &|old, new| {
            old.namespace.as_ref().map(|it| it.slot) == new.namespace.as_ref().map(|it| it.slot)
                && alike(old, new)
        },
        &|old, new| alike(old, new) || renamed(old, new),
    ];
    let (mut pairs, mut is_taken) = (vec![None; old.len()], vec![false; new.len()]);
    for rule in rules {
        for (old, pair) in old
            .iter()
            .zip(&mut pairs)
            .filter(|(_, pair)| pair.is_none())
        {
            *pair = (0..new.len()).find(|&index| !is_taken[index] && rule(old, new[index]));
            if let Some(index) = *pair {
                is_taken[index] = true;
            }
        }
    }
    pairs
}
