//! Rust names for what an ABI names.

use std::collections::BTreeSet;

use quote::format_ident;
use syn::Ident;

use super::file::Param;

/// What every handle has already.
const TAKEN_IN_HANDLES: [&str; 2] = ["address", "at"];

/// One that syn does not know.
const NEW_KEYWORD: &str = "gen";

/// Gives out distinct identifiers in snake_case.
#[derive(Default)]
pub(super) struct Names {
    /// The plain names that some function is still to get. No overload may take one.
    promised: BTreeSet<String>,
    taken: BTreeSet<String>,
    reserved: &'static [&'static str],
}

impl Names {
    pub(super) fn of_methods<'a>(functions: impl Iterator<Item = &'a str>) -> Self {
        Self {
            promised: functions.map(snake_case).collect(),
            taken: BTreeSet::new(),
            reserved: &TAKEN_IN_HANDLES,
        }
    }

    /// The second to claim a name gets `_2` after it, and so on. A keyword gets `_`.
    pub(super) fn claim(&mut self, name: &str) -> Ident {
        let plain = snake_case(name);
        let is_free = syn::parse_str::<Ident>(&plain).is_ok()
            && plain != NEW_KEYWORD
            && !self.reserved.contains(&plain.as_str());
        let mut name = if is_free {
            plain.clone()
        } else {
            format!("{plain}_")
        };
        let mut number = 1;
        while number > 1 && self.promised.contains(&name) || !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{plain}_{number}");
        }
        format_ident!("{name}")
    }
}

/// For the parameters of a function, or the fields of a struct.
pub(super) fn of_values(params: &[Param]) -> Vec<Ident> {
    let mut names = Names::default();
    let name = |(index, param): (usize, &Param)| match param.name.trim_start_matches('_') {
        "" => names.claim(&format!("value_{index}")),
        name => names.claim(name),
    };
    params.iter().enumerate().map(name).collect()
}

/// `onERC721Received` becomes `on_erc721_received`. Any text gives an identifier or a keyword.
pub(super) fn snake_case(name: &str) -> String {
    let letters = Vec::from_iter(name.chars());
    let mut snake = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let before = letters[..index]
            .last()
            .filter(|it| it.is_ascii_alphanumeric());
        let after = letters.get(index + 1);
        let starts_word = letter.is_ascii_uppercase()
            && before.is_some_and(|before| {
                !before.is_ascii_uppercase() || after.is_some_and(char::is_ascii_lowercase)
            });
        if starts_word || index == 0 && letter.is_ascii_digit() {
            snake.push('_');
        }
        snake.push(match letter.is_ascii_alphanumeric() {
            true => letter.to_ascii_lowercase(),
            false => '_',
        });
    }
    if snake.is_empty() { "_".into() } else { snake }
}

/// `pool_key` becomes `PoolKey`, and `Pool.Key` too.
pub(super) fn pascal_case(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let capitalised = words.filter_map(|word| word.split_at_checked(1));
    capitalised
        .map(|(first, rest)| first.to_ascii_uppercase() + rest)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn names_become_distinct_and_snake_case() {
        let cases = [
            ("onERC721Received", "on_erc721_received"),
            ("tokenURI", "token_uri"),
            ("DOMAIN_SEPARATOR", "domain_separator"),
            ("price0CumulativeLast", "price0_cumulative_last"),
            ("move", "move_"),
            ("self", "self_"),
            ("at", "at_"),
            ("$", "__"),
            ("mint", "mint"),
            ("mint", "mint_3"),
            ("mint_2", "mint_2"),
        ];
        let mut names = Names::of_methods(cases.iter().map(|case| case.0));
        for (solidity, rust) in cases {
            assert_eq!(names.claim(solidity), rust);
        }
    }
}
