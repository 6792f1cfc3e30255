//! Building each contract after the contracts that it deploys.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use eth_riscv_syscalls::memory_map::ATTACHMENTS_OFFSET;
use object::{Object, ObjectSection};

use crate::contract_id::ContractId;
use crate::describe::Description;
use crate::libraries::{Libraries, Library};
use crate::link::{Linked, link_package};
use crate::object_file::Elf;
use crate::pack::{Bytecode, pack_with};
use crate::toolchain::Toolchain;
use crate::workspace::{OptLevel, Workspace, opt_level_of};
use crate::{BuildOptions, Error, files, sizes};

/// A finished contract.
pub(crate) struct Contract {
    pub(crate) id: ContractId,
    /// The manifest of its package.
    pub(crate) manifest: PathBuf,
    pub(crate) opt_level: OptLevel,
    pub(crate) elf: Vec<u8>,
    pub(crate) bytecode: Bytecode,
    pub(crate) description: Description,
    pub(crate) children: Vec<ContractId>,
}

pub(crate) fn build_all(
    workspace: &Workspace,
    toolchain: &Toolchain,
    options: &BuildOptions,
) -> Result<Vec<Contract>, Error> {
    let mut builder = Builder {
        workspace,
        toolchain,
        options,
        runs: BTreeMap::new(),
        parents: Vec::new(),
        finished: Vec::new(),
    };
    for member in &workspace.selected {
        let libraries =
            builder.libraries(member.opt_level, builder.selected_at(member.opt_level))?;
        let library = libraries
            .all
            .iter()
            .find(|library| library.package_id == member.id);
        let library = library.ok_or_else(|| Error::MissingContract(member.name.clone()))?;
        for linked in link_package(toolchain, &workspace.work_dir(), &libraries, library)? {
            builder.finish(linked, &libraries, library)?;
        }
    }
    Ok(builder.finished)
}

struct Builder<'a> {
    workspace: &'a Workspace,
    toolchain: &'a Toolchain,
    options: &'a BuildOptions,
    runs: BTreeMap<(OptLevel, Vec<String>), Rc<Libraries>>,
    /// The contracts that wait for their children, outermost first.
    parents: Vec<ContractId>,
    finished: Vec<Contract>,
}

impl Builder<'_> {
    fn selected_at(&self, level: OptLevel) -> Vec<String> {
        let members = self
            .workspace
            .selected
            .iter()
            .filter(|member| member.opt_level == level);
        members.map(|member| member.id.clone()).collect()
    }

    fn libraries(&mut self, level: OptLevel, roots: Vec<String>) -> Result<Rc<Libraries>, Error> {
        let key = (level, roots.clone());
        if !self.runs.contains_key(&key) {
            let libraries =
                Libraries::compile(self.workspace, self.toolchain, self.options, level, roots)?;
            self.runs.insert(key.clone(), Rc::new(libraries));
        }
        Ok(self.runs[&key].clone())
    }

    /// Builds a contract that one of `parent_libraries` deploys, and returns its index.
    fn child(&mut self, id: &ContractId, parent_libraries: &Libraries) -> Result<usize, Error> {
        let missing = || Error::MissingContract(id.to_string());
        let library = parent_libraries
            .all
            .iter()
            .find(|library| id.is_in(library))
            .ok_or_else(missing)?;
        let level = opt_level_of(&library.manifest)?;
        // Only its dependants can tell cargo which features a package outside the selection has.
        let selected = self.selected_at(level);
        let roots = if selected.contains(&library.package_id) {
            selected
        } else {
            parent_libraries.roots.clone()
        };
        let libraries = self.libraries(level, roots)?;
        let library = libraries
            .all
            .iter()
            .find(|library| id.is_in(library))
            .ok_or_else(missing)?;
        let contracts = link_package(
            self.toolchain,
            &self.workspace.work_dir(),
            &libraries,
            library,
        )?;
        let linked = contracts
            .into_iter()
            .find(|linked| linked.id == *id)
            .ok_or_else(missing)?;
        self.finish(linked, &libraries, library)
    }

    /// Attaches a contract's children and packs it, and returns its index.
    fn finish(
        &mut self,
        linked: Linked,
        libraries: &Libraries,
        library: &Library,
    ) -> Result<usize, Error> {
        let Linked {
            id,
            elf,
            description,
            children,
        } = linked;
        if let Some(index) = self.finished.iter().position(|contract| contract.id == id) {
            return Ok(index);
        }
        if let Some(start) = self.parents.iter().position(|parent| *parent == id) {
            let cycle = self.parents[start..].iter().chain([&id]);
            return Err(Error::Cycle(cycle.map(|id| id.name().to_owned()).collect()));
        }

        let mut elf = files::read(&elf)?;
        let mut attachments = Vec::new();
        self.parents.push(id.clone());
        for (child, slots) in &children {
            let index = self.child(child, libraries)?;
            let code = self.finished[index].bytecode.creation();
            let offset = ATTACHMENTS_OFFSET + attachments.len() as u64;
            for &slot in slots {
                fill_slot(&mut elf, slot, offset | (code.len() as u64) << 32)?;
            }
            attachments.extend_from_slice(code);
        }
        self.parents.pop();

        if let Some(other) = self
            .finished
            .iter()
            .find(|other| other.id.name() == id.name())
        {
            return Err(Error::DuplicateName(other.id.to_string(), id.to_string()));
        }
        let contract = Contract {
            bytecode: pack_with(&elf, &attachments)
                .map_err(|cause| Error::Pack(id.to_string(), cause))?,
            id,
            manifest: library.manifest.clone(),
            opt_level: libraries.level,
            elf,
            description,
            children: children.into_keys().collect(),
        };
        contract.size().check(|| sizes::advice(&contract))?;
        self.finished.push(contract);
        Ok(self.finished.len() - 1)
    }
}

/// Tells a parent where its child's code is: the offset in the low half, the length in the high.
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
