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

use crate::audit::wrapping::{self, Wrapping};
use crate::contract_id::ContractId;
use crate::describe::{Description, describe};
use crate::libraries::{Libraries, Library, flags};
use crate::object_file::{self, Elf};
use crate::origin::Origins;
use crate::pack::CONSTRUCTOR_SYMBOL;
use crate::process;
use crate::progress::status;
use crate::toolchain::{TARGET, Toolchain};
use crate::tuning::Sdk;
use crate::{Error, LINKER_SCRIPT, files, layout, library_panics, panics, survey};

/// Results kept by a builder made from other sources must not be reused.
const RECIPE: &str = env!("R55_RECIPE");

const PROLOGUES: &str = include_str!("prologues.s");
const ORIGINAL_SDK_SCRIPT: &str = include_str!("original_sdk.ld");

/// A contract that lacks only the code of its children.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Linked {
    pub(crate) id: ContractId,
    pub(crate) description: Description,
    pub(crate) deployed: Program,
    /// The same with every panic's whole message, if the deployed program lacks any.
    pub(crate) unabridged: Option<Program>,
    /// Whether its package, or a dependency, has a `debug_print!`.
    pub(crate) prints: bool,
    /// Whether it would gain from fast code.
    pub(crate) computes: bool,
    pub(crate) wrapping: Vec<Wrapping>,
}

/// One link of a contract.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Program {
    pub(crate) elf: PathBuf,
    /// Whom it deploys, and the addresses at which it looks up where their code is.
    pub(crate) children: BTreeMap<ContractId, Vec<u64>>,
}

impl Linked {
    fn is_on_disk(&self) -> bool {
        self.unabridged
            .iter()
            .chain([&self.deployed])
            .all(|program| program.elf.is_file())
    }
}

/// The contracts that `library` defines.
pub(crate) fn link_package(
    toolchain: &Toolchain,
    work_dir: &Path,
    libraries: &Libraries,
    library: &Library,
) -> Result<Vec<Linked>, Error> {
    let mut name = library.rlib.file_stem().unwrap_or_default().to_owned();
    if library.is_overwritten {
        let request = keccak256(format!("{:?}", libraries.request));
        name.push(format!("-{}", hex::encode(&request[..8])));
    }
    let directory = work_dir.join("contracts").join(name);
    // Cargo rewrites a library whenever it, a dependency, a flag or the compiler changes.
    let modified = fs::metadata(&library.rlib)
        .and_then(|file| file.modified())
        .map_err(files::at(&library.rlib))?;
    let inputs = keccak256(format!("{:?}", (modified, &directory, RECIPE)));
    let record = directory
        .join(hex::encode(&inputs[..16]))
        .with_extension("json");
    let kept: Option<Vec<Linked>> = files::read_json(&record);
    if let Some(contracts) = kept.filter(|kept| kept.iter().all(Linked::is_on_disk)) {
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
        sdk: libraries.request.tuning.sdk,
    };
    let object = panics::shrink(&linker.optimise(libraries, library)?)?;
    let contracts = object_file::contracts(&object)?
        .into_iter()
        .filter(|id| library.defines(id))
        .enumerate()
        .map(|(index, id)| linker.link_contract(&object, id, index))
        .collect::<Result<Vec<_>, _>>()?;
    files::remove(&directory.join("libentry.a"))?;
    files::write(&record, serde_json::json!(contracts).to_string())?;
    Ok(contracts)
}

struct Linker<'a> {
    toolchain: &'a Toolchain,
    directory: &'a Path,
    origins: Origins,
    sdk: Sdk,
}

impl Linker<'_> {
    /// Optimises the library with all that it depends on, as one object file. The archive beside
    /// it has what is not Rust: the compiler's built-in functions, and any C.
    fn optimise(&self, libraries: &Libraries, library: &Library) -> Result<Vec<u8>, Error> {
        let joined =
            |prefix: &str, path: &Path| OsString::from_iter([prefix.as_ref(), path.as_os_str()]);
        let (mut rustc, tuning) = (self.toolchain.rustc(), libraries.request.tuning);
        rustc
            .current_dir(self.directory)
            .args([
                "entry.rs",
                "--edition=2024",
                "--crate-type=staticlib",
                "--emit=obj,link",
            ])
            .args(["-Clto=fat", "--target", TARGET])
            .args(flags(self.toolchain, tuning))
            .args(
                self.toolchain
                    .known_llvm_flags(tuning.whole_program_options()),
            )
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
        let mut sdks = libraries.sdks();
        if let (Some(sdk), None) = (sdks.next(), sdks.next()) {
            rustc.arg(joined("--extern=sdk=", &sdk.rlib));
            source.push_str("extern crate sdk;\n");
        }
        let script = if self.sdk.is_original() {
            ORIGINAL_SDK_SCRIPT
        } else {
            source.push_str("core::arch::global_asm!(include_str!(\"prologues.s\"));\n");
            files::write(&self.directory.join("prologues.s"), PROLOGUES)?;
            LINKER_SCRIPT
        };
        files::write(&self.directory.join("entry.rs"), source)?;
        files::write(&self.directory.join("r55.ld"), script)?;
        process::output(&mut rustc)?;
        Ok(files::read(&self.directory.join("entry.o"))?)
    }

    fn link_contract(&self, object: &[u8], id: ContractId, index: usize) -> Result<Linked, Error> {
        let describer = self.link(
            &object_file::with_own_markers(object, &id)?,
            &[format!("--entry={}", id.describe_symbol())],
        )?;
        let description = describe(&describer, self.sdk.version())
            .map_err(|cause| Error::Describe(id.to_string(), cause))?;

        let unmarked = object_file::without_markers(object)?;
        let (deployed, unabridged) = match self.sdk.is_original() {
            true => (self.link_as_released(&unmarked, &id)?, None),
            false => self.link_both(&unmarked, &id)?,
        };
        Ok(Linked {
            description,
            prints: object_file::has_prints(object)?,
            computes: survey::computes(&Elf::parse(&*deployed)?, &self.origins)?,
            wrapping: wrapping::find(&Elf::parse(&*deployed)?, &self.origins),
            deployed: self.keep(&deployed, object, &format!("{index}.elf"))?,
            unabridged: unabridged
                .map(|program| self.keep(&program, object, &format!("{index}.unabridged.elf")))
                .transpose()?,
            id,
        })
    }

    /// The program to deploy, and the one with every panic's whole message if that differs.
    fn link_both(
        &self,
        object: &[u8],
        id: &ContractId,
    ) -> Result<(Vec<u8>, Option<Vec<u8>>), Error> {
        let plain = self.link_entries(&panics::without_formatting(object)?, id, &[])?;
        if !panics::formats(&plain)? {
            return Ok((plain, None));
        }
        let whole = self.link_entries(object, id, &[])?;
        let deployed = self.link_abridged(object, id)?;
        let unabridged = (whole != deployed).then_some(whole);
        Ok((deployed, unabridged))
    }

    /// For the original SDK. The order of the two edits decides where its panic handler goes.
    fn link_as_released(&self, object: &[u8], id: &ContractId) -> Result<Vec<u8>, Error> {
        let isolated = object_file::isolate_constructor(object, id)?;
        let plain = self.link(
            &panics::without_formatting(&isolated)?,
            &entry_arguments(id),
        )?;
        match panics::formats(&plain)? {
            true => self.link(&isolated, &entry_arguments(id)),
            false => Ok(plain),
        }
    }

    /// Links a contract that formats, without what only the panics of libraries need.
    fn link_abridged(&self, object: &[u8], id: &ContractId) -> Result<Vec<u8>, Error> {
        let object = panics::without_unwrapped_errors(object)?;
        let verbatim = self.link_entries(&object, id, &["--no-relax", "--icf=none"])?;
        let doomed = library_panics::doomed(&object, &verbatim, &self.origins)?;
        let link = |object: &[u8]| {
            let entries = [id.call_symbol(), id.construct_symbol()];
            self.link_entries(
                &panics::without_library_messages(object, &entries, &doomed)?,
                id,
                &[],
            )
        };
        let program = link(&panics::without_formatting(&object)?)?;
        if panics::formats(&program)? {
            link(&object)
        } else {
            Ok(program)
        }
    }

    /// Links what a contract's calls and its constructor reach.
    fn link_entries(
        &self,
        object: &[u8],
        id: &ContractId,
        options: &[&str],
    ) -> Result<Vec<u8>, Error> {
        let mut arguments = entry_arguments(id);
        arguments.extend(options.iter().map(|&option| option.to_owned()));
        let object = object_file::isolate_constructor(object, id)?;
        let program = self.link(&object, &arguments)?;
        match layout::needs_parts(&program)? {
            true => self.link(&layout::for_parts(&object)?, &arguments),
            false => Ok(program),
        }
    }

    fn link(&self, object: &[u8], arguments: &[String]) -> Result<Vec<u8>, Error> {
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
            .args(arguments)
            .args(["contract.o", "libentry.a", "-o", "contract.elf"]);
        process::output(&mut linker)?;
        Ok(files::read(&self.directory.join("contract.elf"))?)
    }

    /// Saves a program that was linked from `object`.
    fn keep(&self, program: &[u8], object: &[u8], file_name: &str) -> Result<Program, Error> {
        let elf = self.directory.join(file_name);
        files::write(&elf, program)?;
        // A slot survives the link only if this contract can reach the `deploy` that reads it.
        let program = Elf::parse(program)?;
        let mut children = BTreeMap::<_, Vec<_>>::new();
        for (slot, child) in object_file::child_slots(object)? {
            if let Some(slot) = program.symbol_by_name(&slot) {
                children.entry(child).or_default().push(slot.address());
            }
        }
        Ok(Program { elf, children })
    }
}

fn entry_arguments(id: &ContractId) -> Vec<String> {
    let constructor = id.construct_symbol();
    vec![
        format!("--entry={}", id.call_symbol()),
        format!("--undefined={constructor}"),
        format!("--defsym={CONSTRUCTOR_SYMBOL}=\"{constructor}\""),
    ]
}
