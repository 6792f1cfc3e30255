//! `r55 verify`.

use std::path::PathBuf;

use alloy_primitives::Address;
use anyhow::{Context, bail, ensure};
use eth_riscv_vm::Version;
use r55_compile::BuildArguments;
use r55_debug::text::one_line;

use crate::input::code::{Code, CodeFile};
use crate::input::text;
use crate::matching::{check_parts, essence, remarks, summary};
use crate::rpc::RpcArguments;
use crate::terminal;

/// Check that the code at an address is what this source builds
///
/// Builds the project, and compares its deployed code byte for byte with the node's, and so the
/// parts of a large contract. The exit status is 0 only for a match. Storage, the values of
/// immutables and the constructor are not compared.
#[derive(clap::Args)]
pub(crate) struct Verify {
    /// The contract's address
    #[arg(value_parser = text::address)]
    address: Address,
    /// The contract that should be there [default: any that the project builds]
    contract: Option<String>,
    #[command(flatten)]
    node: RpcArguments,
    /// Compare with this artifact, hex or binary code, and build nothing
    #[arg(long, value_name = "FILE", conflicts_with_all = ["contract", "BuildArguments"])]
    artifact: Option<PathBuf>,
    #[command(flatten)]
    build: BuildArguments,
}

/// Code that might be at the address.
struct Candidate {
    name: String,
    deployed: Vec<u8>,
    rustc: Option<String>,
}

impl Verify {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let address = self.address;
        // First, so that a wrong address or node does not cost a build.
        let rpc = self.node.connect()?;
        let found = rpc.code(address)?;
        let image = Code::parse(&found)
            .with_context(|| format!("no match at {address}"))?
            .image;

        let candidates = match self.artifact {
            Some(path) => vec![Candidate::read(path.display().to_string(), path)?],
            None => build(self.build)?,
        };
        let (wanted, others): (Vec<_>, Vec<_>) = candidates.iter().partition(|candidate| {
            self.contract
                .as_ref()
                .is_none_or(|name| *name == candidate.name)
        });
        ensure!(
            !wanted.is_empty(),
            "this source has no contract {:?}; it builds {}",
            self.contract.unwrap_or_default(),
            names(&others)
        );

        let matching = |candidates: &[&Candidate]| {
            let mut same = candidates.to_vec();
            same.retain(|candidate| essence(&candidate.deployed) == essence(&found));
            (!same.is_empty()).then(|| names(&same))
        };
        match (matching(&wanted), matching(&others)) {
            (Some(name), _) => {
                check_parts(&image, &rpc).with_context(|| format!("no match at {address}"))?;
                terminal::print(format_args!(
                    "Match: the code at {address} is {name} ({}){}",
                    summary(&found),
                    remarks(&image)
                ))
            }
            (_, Some(other)) => bail!(
                "no match at {address}: this is {other}, not {}",
                names(&wanted)
            ),
            _ => bail!("no match at {address}: {}", difference(&found, &wanted)),
        }
    }
}

impl Candidate {
    fn read(name: String, path: PathBuf) -> anyhow::Result<Self> {
        let file = CodeFile::read(&path)?;
        let deployed = Code::parse(&file.bytes)?.deployed.to_vec();
        Ok(Self {
            name,
            deployed,
            rustc: file.rustc,
        })
    }
}

fn build(arguments: BuildArguments) -> anyhow::Result<Vec<Candidate>> {
    let build = r55_compile::build(&arguments.into())?;
    let candidates = build.contracts().iter().map(|contract| {
        let path = build.artifact_dir().join(format!("{}.json", contract.name));
        Candidate::read(contract.name.clone(), path)
    });
    candidates.collect()
}

fn difference(found: &[u8], wanted: &[&Candidate]) -> String {
    let mut lines = vec![
        "this is other R55 code".to_owned(),
        format!("  on chain: {}", summary(found)),
    ];
    for Candidate { name, deployed, .. } in wanted {
        lines.push(format!("  {name}: {}", summary(deployed)));
    }
    if let Some(version) = Version::of_code(found)
        && wanted
            .iter()
            .all(|it| Version::of_code(&it.deployed) != Some(version))
    {
        lines.push(format!(
            "help: only the code on chain is of version {version}. Build with the SDK that it was \
             built with, or pack with --image-version {version}"
        ));
    }
    if let Some(rustc) = wanted.iter().find_map(|candidate| candidate.rustc.as_ref()) {
        lines.push(format!(
            "help: the same source gives other bytes with another compiler, Cargo.lock, \
             --features or -p. This build used {}; compare \"compiler\" in the artifact that was deployed",
            one_line(rustc)
        ));
    }
    lines.join("\n")
}

fn names(candidates: &[&Candidate]) -> String {
    let names: Vec<_> = candidates.iter().map(|it| it.name.as_str()).collect();
    names.join(", ")
}
