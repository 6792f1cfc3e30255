//! Contracts' sizes against the limits of a chain.

use std::cmp::Reverse;
use std::fmt;

use eth_riscv_vm::{DEFAULT_MAX_CREATION_SIZE, DEFAULT_MAX_IMAGE_SIZE, Image};
use object::{Object, ObjectSymbol};

use crate::builder::Contract;
use crate::object_file::Elf;
use crate::{Build, Bytecode, Error};

/// How large a contract is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ContractSize {
    /// The name of the contract, and so of its artifacts.
    pub name: String,
    /// The bytes of deployed code.
    pub deployed: usize,
    /// The bytes of creation code, without arguments.
    pub creation: usize,
}

impl Contract {
    pub(crate) fn size(&self) -> ContractSize {
        ContractSize::of(self.id.name(), &self.bytecode)
    }

    /// The bytes of its children's code.
    fn attached_size(&self) -> usize {
        Image::parse(self.bytecode.deployed()).map_or(0, |image| image.attachments.len())
    }

    /// The bytes of its creation code, without its children's.
    pub(crate) fn own_size(&self) -> usize {
        self.bytecode.creation().len() - self.attached_size()
    }
}

/// A table of the contracts' sizes.
impl fmt::Display for Build {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self
            .contracts
            .iter()
            .map(|contract| contract.name.chars().count());
        let width = names.fold("Contract".len(), usize::max);
        writeln!(
            f,
            "{:width$}  Deployed bytes  Of {DEFAULT_MAX_IMAGE_SIZE}  Creation bytes",
            "Contract"
        )?;
        for ContractSize {
            name,
            deployed,
            creation,
        } in &self.contracts
        {
            let share = *deployed as f64 * 100.0 / DEFAULT_MAX_IMAGE_SIZE as f64;
            writeln!(
                f,
                "{name:width$}  {deployed:14}  {share:7.1}%  {creation:14}"
            )?;
        }
        write!(f, "Artifacts are in {}", self.artifact_dir.display())
    }
}

impl ContractSize {
    pub(crate) fn of(name: &str, bytecode: &Bytecode) -> Self {
        Self {
            name: name.to_owned(),
            deployed: bytecode.deployed().len(),
            creation: bytecode.creation().len(),
        }
    }

    pub(crate) fn check(
        &self,
        advice: impl FnOnce() -> Result<String, Error>,
    ) -> Result<(), Error> {
        let parts = [
            ("deployed code", self.deployed, DEFAULT_MAX_IMAGE_SIZE),
            ("creation code", self.creation, DEFAULT_MAX_CREATION_SIZE),
        ];
        match parts.into_iter().find(|(_, size, limit)| size > limit) {
            Some((part, size, limit)) => Err(Error::TooLarge {
                contract: self.name.clone(),
                part,
                size,
                limit,
                advice: advice()?,
            }),
            None => Ok(()),
        }
    }
}

const SPLIT_UP: &str =
    "move logic or tables into another contract, or drop formatting and large dependencies";

pub(crate) fn advice_for_any_language(elf: &[u8]) -> Result<String, Error> {
    Ok(format!("{SPLIT_UP}\n{}", largest_parts(elf)?))
}

pub(crate) fn advice(contract: &Contract) -> Result<String, Error> {
    let mut lines = vec![SPLIT_UP.to_owned()];
    if contract.tuning.level.0 != "z" {
        lines.push(
            r#"help: `opt-level = "z"` under [package.metadata.r55] trades speed for size"#.into(),
        );
    } else {
        lines.push(r#"note: this is at `opt-level = "z"`, the smallest"#.into());
    }
    let attached = contract.attached_size();
    if attached > 0 {
        let names: Vec<_> = contract.children.iter().map(|child| child.name()).collect();
        lines.push(format!(
            "help: {attached} bytes are the code of {}, which a separate factory could deploy",
            names.join(", ")
        ));
    }
    lines.push(largest_parts(&contract.elf)?);
    Ok(lines.join("\n"))
}

fn largest_parts(elf: &[u8]) -> Result<String, Error> {
    let elf = Elf::parse(elf)?;
    let mut symbols: Vec<_> = elf.symbols().filter(|symbol| symbol.size() > 0).collect();
    symbols.sort_by_key(|symbol| Reverse(symbol.size()));
    let mut lines = vec!["note: the largest named parts, in bytes:".to_owned()];
    for symbol in symbols.iter().take(5) {
        lines.push(format!(
            "{:8}  {:#}",
            symbol.size(),
            rustc_demangle::demangle(symbol.name()?)
        ));
    }
    Ok(lines.join("\n"))
}
