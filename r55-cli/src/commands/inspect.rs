//! `r55 inspect`.

use std::path::PathBuf;

use alloy_json_abi::AbiItem;
use alloy_primitives::{Address, keccak256};
use eth_riscv_vm::{DEFAULT_MAX_IMAGE_SIZE, Image};
use r55_debug::{Sizes, joined, text::one_line};

use crate::input::code::{Code, CodeFile};
use crate::terminal;

/// How many functions and crates are named.
const LARGEST: usize = 15;

/// Show the version, sizes, parts and functions of a contract's code
///
/// Takes creation code or deployed code. Only an artifact has an ABI, and so a list of functions.
/// With the contract's ELF file beside it, it also shows which functions and crates take the bytes.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  r55 inspect target/r55/Counter.json\n  cast code ADDRESS | r55 inspect -"
)]
pub(crate) struct Inspect {
    /// An artifact, hex or binary code; `-` for standard input
    file: PathBuf,
}

impl Inspect {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let file = CodeFile::read(&self.file)?;
        let Code {
            image,
            deployed,
            creation,
        } = Code::parse(&file.bytes)?;
        let bytes = |count: usize| format!("{count} bytes");
        let mut rows = vec![
            ("R55 version", image.version.to_string()),
            ("Code hash", keccak256(deployed).to_string()),
            (
                "Deployed code",
                format!("{} bytes of {DEFAULT_MAX_IMAGE_SIZE}", deployed.len()),
            ),
            ("  Instructions", bytes(image.code.len())),
            ("  Data", bytes(image.data.len())),
            ("  Attachments", bytes(image.attachments.len())),
            ("Zeroed memory", bytes(image.zeroed_len as usize)),
        ];
        rows.extend(immutables(&image).map(|place| ("Immutables", place)));
        rows.extend(parts(&image, &file));
        if let Some(creation) = creation {
            rows.extend([
                ("Creation code", bytes(creation.encoded_len())),
                ("  Constructor", bytes(creation.constructor_code.len())),
                (
                    "Arguments",
                    bytes(file.bytes.len() - creation.encoded_len()),
                ),
            ]);
        }
        rows.extend(file.rustc.map(|rustc| ("Compiler", rustc)));

        let mut lines: Vec<_> = rows
            .iter()
            .map(|(label, value)| format!("{label:16}{}", one_line(value)))
            .collect();
        match &file.abi {
            Some(abi) => {
                let functions: Vec<_> = abi.iter().filter_map(function).collect();
                lines.push(format!("Functions       {}", functions.len()));
                lines.extend(functions.iter().map(|function| one_line(function)));
            }
            None => lines.push("Functions       unknown, since code holds no ABI".into()),
        }
        if let Some((code, _)) = joined(&image, &file.parts)
            && let Some(sizes) = Sizes::of(&code, &self.file.with_extension("elf"))
        {
            lines.extend(largest("Bytes by function", &sizes.functions));
            lines.extend(largest("Bytes by crate", &sizes.crates));
        }
        terminal::print(lines.join("\n"))
    }
}

fn immutables(image: &Image<'_>) -> Option<String> {
    let range = Some(image.immutables()).filter(|range| !range.is_empty())?;
    Some(format!(
        "{} bytes of the data, at offset {}",
        range.len(),
        range.start
    ))
}

/// The image's own parts, and how many more its artifact has for the contracts that it deploys.
fn parts(image: &Image<'_>, file: &CodeFile) -> Vec<(&'static str, String)> {
    let (own, mut rows) = (image.parts, Vec::new());
    if own.count() > 0 {
        let (count, code, data) = (own.count(), own.code_len, own.data_len);
        rows.push((
            "Parts",
            format!("{count}, with {code} bytes of instructions and {data} of data"),
        ));
    }
    rows.extend(own.iter().map(|part| {
        let label = if part.is_code {
            "  Instructions"
        } else {
            "  Data"
        };
        (
            label,
            format!("{} bytes at {}", part.len, Address::from(part.address)),
        )
    }));
    let is_own = |address| own.iter().any(|part| address == part.address);
    let others = file.parts.iter().filter(|it| !is_own(it.address)).count();
    rows.extend((others > 0).then(|| ("Child parts", others.to_string())));
    rows
}

fn largest(title: &str, sizes: &[(String, usize)]) -> Vec<String> {
    let sum = |sizes: &[(String, usize)]| sizes.iter().map(|(_, bytes)| bytes).sum::<usize>();
    let (named, rest) = sizes.split_at(LARGEST.min(sizes.len()));
    let rest = (!rest.is_empty()).then(|| (format!("{} more", rest.len()), sum(rest)));
    let rows = named.iter().chain(&rest).map(|(name, bytes)| {
        let share = *bytes as f64 * 100.0 / sum(sizes) as f64;
        format!("{bytes:8} {share:5.1}%  {}", one_line(name))
    });
    [title.to_owned()].into_iter().chain(rows).collect()
}

fn function(item: &AbiItem<'_>) -> Option<String> {
    let (selector, signature) = match item {
        AbiItem::Function(function) => (function.selector().to_string(), function.signature()),
        AbiItem::Fallback(_) | AbiItem::Receive(_) => {
            (String::new(), format!("{}()", item.json_type()))
        }
        _ => return None,
    };
    let mutability = item.state_mutability()?.as_str().unwrap_or_default();
    Some(
        format!("  {selector:14}{signature} {mutability}")
            .trim_end()
            .to_owned(),
    )
}
