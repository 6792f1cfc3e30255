//! The `cfg` setting, whose entries go to rustc as `--cfg`.

use serde::{Deserialize, Serialize};

/// The builder's own names start with this. One of them would deploy a debugging build.
const RESERVED_PREFIX: &str = "r55_";

/// `name` or `name="value"`
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Cfg(String);

impl Cfg {
    pub(crate) fn flag(&self) -> String {
        format!("--cfg={}", self.0)
    }
}

impl TryFrom<String> for Cfg {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (name, value) = match text.split_once('=') {
            Some((name, value)) => (name.trim(), Some(value.trim())),
            None => (text.trim(), None),
        };
        if !is_name(name) || !value.is_none_or(is_quoted) {
            return Err(format!(
                r#"each `cfg` must be 'name' or 'name="value"', not '{}'"#,
                text.escape_debug().to_string().replace("\\\"", "\"")
            ));
        }
        if name.starts_with(RESERVED_PREFIX) {
            return Err(format!(
                "`{name}` cannot be a `cfg`: names that start with `{RESERVED_PREFIX}` are the builder's"
            ));
        }
        Ok(Self(match value {
            Some(value) => format!("{name}={value}"),
            None => name.to_owned(),
        }))
    }
}

fn is_name(text: &str) -> bool {
    text.starts_with(|it: char| !it.is_ascii_digit())
        && text.chars().all(|it| it.is_alphanumeric() || it == '_')
}

/// A control character could be the one that separates flags on their way to cargo.
fn is_quoted(text: &str) -> bool {
    let inside = text.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    inside.is_some_and(|it| !it.contains(|it: char| it.is_control() || it == '"' || it == '\\'))
}
