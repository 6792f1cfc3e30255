//! The names by which the SDK marks a contract in compiled code.

use std::fmt;

use serde::{Deserialize, Serialize};

/// `<module path>::<Name>-<package version>`
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct ContractId(String);

impl ContractId {
    pub(crate) fn of_call_symbol(symbol: &str) -> Option<Self> {
        symbol
            .strip_prefix("r55_call.")
            .map(|id| Self(id.to_owned()))
    }

    pub(crate) fn of_child_section(section: &str) -> Option<Self> {
        section
            .strip_prefix(".r55.child.")
            .map(|id| Self(id.to_owned()))
    }

    pub(crate) fn call_symbol(&self) -> String {
        format!("r55_call.{}", self.0)
    }

    pub(crate) fn construct_symbol(&self) -> String {
        format!("r55_construct.{}", self.0)
    }

    pub(crate) fn describe_symbol(&self) -> String {
        format!("r55_describe.{}", self.0)
    }

    pub(crate) fn name(&self) -> &str {
        self.path_and_version()
            .0
            .rsplit("::")
            .next()
            .unwrap_or_default()
    }

    pub(crate) fn crate_and_version(&self) -> (&str, &str) {
        let (path, version) = self.path_and_version();
        (path.split("::").next().unwrap_or_default(), version)
    }

    fn path_and_version(&self) -> (&str, &str) {
        self.0.split_once('-').unwrap_or((&self.0, ""))
    }
}

impl fmt::Display for ContractId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, version) = self.path_and_version();
        write!(f, "{path} (v{version})")
    }
}
