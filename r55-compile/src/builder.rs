//! Building each contract after the contracts that it deploys.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use eth_riscv_syscalls::memory_map::ATTACHMENTS_OFFSET;
use eth_riscv_vm::{ImageError, Version};
use object::{Object, ObjectSection};

use crate::audit::Audit;
use crate::contract_id::ContractId;
use crate::describe::Description;
use crate::fitting::{Draft, Fitting};
use crate::libraries::{Libraries, Library, Request};
use crate::link::{Linked, Program, link_package};
use crate::object_file::Elf;
use crate::pack::{PackError, pack_whole};
use crate::progress::status;
use crate::settings::{OptLevel, opt_level_of};
use crate::toolchain::Toolchain;
use crate::tuning::Tuning;
use crate::workspace::Workspace;
use crate::{BuildOptions, Bytecode, Error, files};

/// A finished contract.
pub(crate) struct Contract {
    pub(crate) id: ContractId,
    /// The manifest of its package.
    pub(crate) manifest: PathBuf,
    pub(crate) tuning: Tuning,
    pub(crate) elf: Vec<u8>,
    pub(crate) bytecode: Bytecode,
    /// The build in which `debug_print!` prints, if it has any.
    pub(crate) printing: Option<Bytecode>,
    /// The build in which each panic has its whole message, if the deployed one lacks any.
    pub(crate) unabridged: Option<Bytecode>,
    pub(crate) description: Description,
    pub(crate) children: Vec<ContractId>,
}

/// The contracts, and the directory of each package by the name that line tables have for it.
pub(crate) fn build_all(
    workspace: &Workspace,
    toolchain: &Toolchain,
    options: &BuildOptions,
    audit: &mut Audit,
) -> Result<(Vec<Contract>, BTreeMap<String, PathBuf>), Error> {
    let mut builder = Builder {
        workspace,
        toolchain,
        options,
        audit,
        runs: BTreeMap::new(),
        latest_run: None,
        fitting: Fitting::default(),
        parents: Vec::new(),
        finished: Vec::new(),
    };
    // What has been compiled and linked is kept, so starting again costs little.
    while let Err(error) = builder.build_selected() {
        if !matches!(error, Error::TooLarge { part, .. } if builder.fitting.make_room(part)) {
            return Err(error);
        }
    }
    let sources = builder.runs.values().flat_map(|run| run.sources.0.clone());
    Ok((builder.finished, sources.collect()))
}

struct Builder<'a> {
    workspace: &'a Workspace,
    toolchain: &'a Toolchain,
    options: &'a BuildOptions,
    audit: &'a mut Audit,
    runs: BTreeMap<Request, Rc<Libraries>>,
    latest_run: Option<Request>,
    fitting: Fitting,
    /// The contracts that wait for their children, outermost first.
    parents: Vec<ContractId>,
    finished: Vec<Contract>,
}

impl Builder<'_> {
    fn build_selected(&mut self) -> Result<(), Error> {
        self.parents.clear();
        self.finished.clear();
        for member in &self.workspace.selected {
            let libraries = self.libraries(Request {
                tuning: Tuning::first(member.opt_level),
                roots: self.selected_at(member.opt_level),
                prints: false,
            })?;
            let library = libraries
                .all
                .iter()
                .find(|library| library.package_id == member.id);
            let library = library.ok_or_else(|| Error::MissingContract(member.name.clone()))?;
            let work_dir = self.workspace.work_dir();
            for linked in link_package(self.toolchain, &work_dir, &libraries, library)? {
                self.finish(linked, &libraries)?;
            }
        }
        Ok(())
    }

    /// The packages to ask cargo for at this level.
    fn selected_at(&self, level: Option<OptLevel>) -> Vec<String> {
        // Cargo must see the whole selection to tell which package each feature is for.
        let takes_all = self.options.chooses_features();
        let members = self
            .workspace
            .selected
            .iter()
            .filter(|member| takes_all || member.opt_level == level);
        members.map(|member| member.id.clone()).collect()
    }

    fn libraries(&mut self, request: Request) -> Result<Rc<Libraries>, Error> {
        let is_latest = self.latest_run.as_ref() == Some(&request);
        let earlier = self.runs.get(&request);
        if !earlier.is_some_and(|run| is_latest || run.outlast_other_runs()) {
            let libraries = Libraries::compile(
                self.workspace,
                self.toolchain,
                self.options,
                request.clone(),
            )?;
            self.audit.check_sources(self.workspace, &libraries)?;
            self.latest_run = Some(request.clone());
            self.runs.insert(request.clone(), Rc::new(libraries));
        }
        let libraries = self.runs[&request].clone();
        // Only cargo can say which SDK the packages have.
        let tuning = request.tuning.for_original_sdk();
        if tuning != request.tuning && libraries.have_original_sdk() {
            return self.libraries(Request { tuning, ..request });
        }
        Ok(libraries)
    }

    fn link(&self, id: &ContractId, libraries: &Libraries) -> Result<Linked, Error> {
        let (work_dir, library) = (self.workspace.work_dir(), library_of(id, libraries)?);
        link_package(self.toolchain, &work_dir, libraries, library)?
            .into_iter()
            .find(|linked| linked.id == *id)
            .ok_or_else(|| Error::MissingContract(id.to_string()))
    }

    /// Builds a contract that one of `parent_libraries` deploys, and returns its index.
    fn child(&mut self, id: &ContractId, parent_libraries: &Libraries) -> Result<usize, Error> {
        let library = library_of(id, parent_libraries)?;
        let level = opt_level_of(&library.manifest)?;
        // Only its dependants can tell cargo which features a package outside the selection has.
        let selected = self.selected_at(level);
        let roots = if selected.contains(&library.package_id) {
            selected
        } else {
            parent_libraries.request.roots.clone()
        };
        let prints = false;
        let libraries = self.libraries(Request {
            tuning: Tuning::first(level),
            roots,
            prints,
        })?;
        let linked = self.link(id, &libraries)?;
        self.finish(linked, &libraries)
    }

    fn printing_build(
        &mut self,
        id: &ContractId,
        libraries: &Libraries,
        places: &Places,
    ) -> Result<Option<Bytecode>, Error> {
        let libraries = self.libraries(Request {
            prints: true,
            ..libraries.request.clone()
        })?;
        let version = libraries.request.tuning.sdk.version();
        stand_in(id, &self.link(id, &libraries)?.deployed, version, places)
    }

    /// The first build of a contract, or the one that the builder prefers after seeing that.
    fn retuned(
        &mut self,
        first: Linked,
        libraries: &Libraries,
    ) -> Result<(Linked, Rc<Libraries>), Error> {
        let tuning = match self.fitting.tuning(&first.id) {
            Some(tuning) => tuning,
            None if first.computes && libraries.request.tuning == Tuning::SMALL => Tuning::FASTEST,
            None => libraries.request.tuning,
        };
        let libraries = self.libraries(Request {
            tuning,
            ..libraries.request.clone()
        })?;
        Ok((self.link(&first.id, &libraries)?, libraries))
    }

    /// Attaches a contract's children and packs it, and returns its index.
    fn finish(&mut self, linked: Linked, libraries: &Libraries) -> Result<usize, Error> {
        let id = linked.id.clone();
        if let Some(index) = self.finished.iter().position(|contract| contract.id == id) {
            return Ok(index);
        }
        if let Some(start) = self.parents.iter().position(|parent| *parent == id) {
            let cycle = self.parents[start..].iter().chain([&id]);
            return Err(Error::Cycle(cycle.map(|id| id.name().to_owned()).collect()));
        }

        self.audit.check_operators(&linked.wrapping)?;
        let small = linked.deployed.elf.clone();
        let (linked, libraries) = self.retuned(linked, libraries)?;
        let (mut attachments, mut places, mut parts) = (Vec::new(), Places::new(), Vec::new());
        self.parents.push(id.clone());
        for child in linked.deployed.children.keys() {
            let index = self.child(child, &libraries)?;
            let code = self.finished[index].bytecode.creation();
            let offset = ATTACHMENTS_OFFSET + attachments.len() as u64;
            places.insert(child.clone(), offset | (code.len() as u64) << 32);
            attachments.extend_from_slice(code);
            parts.extend_from_slice(self.finished[index].bytecode.parts());
        }
        self.parents.pop();
        let elf = with_places(&linked.deployed, &places)?;

        if let Some(other) = self
            .finished
            .iter()
            .find(|other| other.id.name() == id.name())
        {
            return Err(Error::DuplicateName(other.id.to_string(), id.to_string()));
        }
        let (tuning, children) = (
            libraries.request.tuning,
            Vec::from_iter(places.keys().cloned()),
        );
        let draft = Draft {
            id: &id,
            tuning,
            elf: &elf,
            small: &small,
            children: &children,
            attachments: &attachments,
        };
        let mut bytecode = draft.pack(&mut self.fitting)?;
        bytecode.add_parts(&parts);
        let printing = match linked.prints {
            true => self.printing_build(&id, &libraries, &places)?,
            false => None,
        };
        let unabridged = match &linked.unabridged {
            Some(program) => stand_in(&id, program, bytecode.version(), &places)?,
            None => None,
        };
        self.finished.push(Contract {
            manifest: library_of(&id, &libraries)?.manifest.clone(),
            id,
            tuning,
            elf,
            bytecode,
            printing,
            unabridged,
            description: linked.description,
            children,
        });
        Ok(self.finished.len() - 1)
    }
}

fn library_of<'a>(id: &ContractId, libraries: &'a Libraries) -> Result<&'a Library, Error> {
    let library = libraries.all.iter().find(|library| library.defines(id));
    library.ok_or_else(|| Error::MissingContract(id.to_string()))
}

/// Where each child's code is in its parent's: the offset in the low half, the length in the high.
type Places = BTreeMap<ContractId, u64>;

/// A build that runs in place of the deployed one, and reads its children from that one's code.
/// It never goes on chain, so it needs no parts.
fn stand_in(
    id: &ContractId,
    program: &Program,
    version: Version,
    places: &Places,
) -> Result<Option<Bytecode>, Error> {
    match pack_whole(&with_places(program, places)?, version, &[]) {
        Ok(bytecode) => Ok(Some(bytecode)),
        Err(PackError::Image(ImageError::CodeTooLarge(_))) => {
            let name = id.name();
            status(
                "Skipping",
                format_args!("a debugging build of {name}, which has too much code to run"),
            );
            Ok(None)
        }
        Err(cause) => Err(Error::Pack(id.to_string(), cause)),
    }
}

/// A contract's ELF file, which now knows where its children are.
fn with_places(program: &Program, places: &Places) -> Result<Vec<u8>, Error> {
    let mut elf = files::read(&program.elf)?;
    for (child, &place) in places {
        for &slot in program.children.get(child).into_iter().flatten() {
            fill_slot(&mut elf, slot, place)?;
        }
    }
    Ok(elf)
}

fn fill_slot(elf: &mut [u8], address: u64, value: u64) -> object::Result<()> {
    let position = Elf::parse(&*elf)?.sections().find_map(|section| {
        let offset = address
            .checked_sub(section.address())
            .filter(|offset| *offset < section.size())?;
        Some((section.file_range()?.0 + offset) as usize)
    });
    if let Some(position) = position {
        elf[position..][..8].copy_from_slice(&value.to_le_bytes());
    }
    Ok(())
}
