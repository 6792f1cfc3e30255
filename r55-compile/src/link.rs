//! From a package's library to one linked program a contract.
//!
//! The results are kept until the library changes, which makes a repeated build quick.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use alloy_primitives::{hex, keccak256};
use object::{Object, ObjectSymbol};
use serde::{Deserialize, Serialize};

use crate::contract_id::ContractId;
use crate::describe::{Description, describe};
use crate::libraries::{Libraries, Library, flags};
use crate::object_file::{self, Elf};
use crate::origin::Origins;
use crate::pack::CONSTRUCTOR_SYMBOL;
use crate::process::{self, status};
use crate::toolchain::{TARGET, Toolchain};
use crate::{Error, LINKER_SCRIPT, files, panics, survey};

/// Results kept by a builder made from other sources must not be reused.
const RECIPE: &str = env!("R55_RECIPE");

/// A contract that lacks only the code of its children.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Linked {
    pub(crate) id: ContractId,
    pub(crate) elf: PathBuf,
    pub(crate) description: Description,
    /// Whom it deploys, and the addresses at which it looks up where their code is.
    pub(crate) children: BTreeMap<ContractId, Vec<u64>>,
    /// Whether its package, or a dependency, has a `debug_print!`.
    pub(crate) prints: bool,
    /// Whether it would gain from fast code.
    pub(crate) computes: bool,
}

/// The contracts that `library` defines.
pub(crate) fn link_package(
    toolchain: &Toolchain,
    work_dir: &Path,
    libraries: &Libraries,
    library: &Library,
) -> Result<Vec<Linked>, Error> {
    let directory = work_dir
        .join("contracts")
        .join(library.rlib.file_stem().unwrap_or_default());
    // Cargo rewrites a library whenever it, a dependency, a flag or the compiler changes.
    let modified = fs::metadata(&library.rlib)
        .and_then(|file| file.modified())
        .map_err(files::at(&library.rlib))?;
    let inputs = keccak256(format!("{:?}", (modified, &directory, RECIPE)));
    let record = directory
        .join(hex::encode(&inputs[..16]))
        .with_extension("json");
    let kept: Option<Vec<Linked>> = files::read_json(&record);
    if let Some(contracts) = kept.filter(|kept| kept.iter().all(|linked| linked.elf.is_file())) {
        return Ok(contracts);
    }

    status(
        "Linking",
        format_args!("{} v{}", library.crate_name, library.version()),
    );
    files::remove(&directory)?;
    let linker = Linker {
        toolchain,
        directory: &directory,
        origins: libraries.origins(),
    };
    let object = panics::shrink(&linker.optimise(libraries, library)?)?;
    let contracts = object_file::contracts(&object)?
        .into_iter()
        .filter(|id| id.is_in(library))
        .enumerate()
        .map(|(index, id)| linker.link_contract(&object, id, &format!("{index}.elf")))
        .collect::<Result<Vec<_>, _>>()?;
    files::remove(&directory.join("libentry.a"))?;
    files::write(&record, serde_json::json!(contracts).to_string())?;
    Ok(contracts)
}

struct Linker<'a> {
    toolchain: &'a Toolchain,
    directory: &'a Path,
    origins: Origins,
}

impl Linker<'_> {
    /// Optimises the library with all that it depends on, as one object file. The archive beside
    /// it has what is not Rust: the compiler's built-in functions, and any C.
    fn optimise(&self, libraries: &Libraries, library: &Library) -> Result<Vec<u8>, Error> {
        let joined =
            |prefix: &str, path: &Path| OsString::from_iter([prefix.as_ref(), path.as_os_str()]);
        let mut rustc = self.toolchain.rustc();
        rustc
            .current_dir(self.directory)
            .args([
                "entry.rs",
                "--edition=2024",
                "--crate-type=staticlib",
                "--emit=obj,link",
            ])
            .args(["-Clto=fat", "--target", TARGET])
            .args(flags(self.toolchain, libraries.request.tuning))
            .args([
                "--remap-path-prefix".into(),
                OsString::from_iter([self.directory.as_os_str(), "=.".as_ref()]),
            ])
            .args(
                libraries
                    .search_path
                    .iter()
                    .map(|path| joined("-Ldependency=", path)),
            )
            .arg(joined("--extern=contracts=", &library.rlib));
        let mut source = "#![no_std]\nextern crate contracts;\n".to_owned();
        // The SDK has the panic handler, which is needed even if the library never names the SDK.
        let mut sdks = libraries
            .all
            .iter()
            .filter(|library| library.crate_name == "eth_riscv_runtime");
        if let (Some(sdk), None) = (sdks.next(), sdks.next()) {
            rustc.arg(joined("--extern=sdk=", &sdk.rlib));
            source.push_str("extern crate sdk;\n");
        }
        files::write(&self.directory.join("entry.rs"), source)?;
        files::write(&self.directory.join("r55.ld"), LINKER_SCRIPT)?;
        process::output(&mut rustc)?;
        Ok(files::read(&self.directory.join("entry.o"))?)
    }

    fn link_contract(
        &self,
        object: &[u8],
        id: ContractId,
        file_name: &str,
    ) -> Result<Linked, Error> {
        let describer = self.link(
            &object_file::with_own_markers(object, &id)?,
            "describe.elf",
            &[format!("--entry={}", id.describe_symbol())],
        )?;
        let description =
            describe(&describer).map_err(|cause| Error::Describe(id.to_string(), cause))?;

        let constructor = id.construct_symbol();
        let roots = [
            format!("--entry={}", id.call_symbol()),
            format!("--undefined={constructor}"),
            format!("--defsym={CONSTRUCTOR_SYMBOL}=\"{constructor}\""),
        ];
        let isolated =
            object_file::isolate_constructor(&object_file::without_markers(object)?, &id)?;
        let mut program = self.link(&panics::without_formatting(&isolated)?, file_name, &roots)?;
        if panics::formats(&program)? {
            program = self.link(&isolated, file_name, &roots)?;
        }

        // A slot survives the link only if this contract can reach the `deploy` that reads it.
        let program = Elf::parse(&*program)?;
        let mut children = BTreeMap::<_, Vec<_>>::new();
        for (slot, child) in object_file::child_slots(object)? {
            if let Some(slot) = program.symbol_by_name(&slot) {
                children.entry(child).or_default().push(slot.address());
            }
        }
        Ok(Linked {
            id,
            elf: self.directory.join(file_name),
            description,
            children,
            prints: object_file::has_prints(object)?,
            computes: survey::computes(&program, &self.origins)?,
        })
    }

    fn link(&self, object: &[u8], file_name: &str, roots: &[String]) -> Result<Vec<u8>, Error> {
        files::write(&self.directory.join("contract.o"), object)?;
        let mut linker = self.toolchain.linker();
        linker
            .current_dir(self.directory)
            .args([
                "--script=r55.ld",
                "--gc-sections",
                "--icf=all",
                "--nmagic",
                "--discard-locals",
                "-O2",
            ])
            .args(roots)
            .args(["contract.o", "libentry.a", "-o", file_name]);
        process::output(&mut linker)?;
        Ok(files::read(&self.directory.join(file_name))?)
    }
}
