//! The state file: a redb database with three tables. `docs/saved-chains.md` has the format.

use std::{
    fs::{File, OpenOptions, TryLockError},
    io,
    path::{Path, PathBuf},
};

use redb::{
    Database, DatabaseError, ReadableDatabase, ReadableTable, StorageError, TableDefinition,
    TableError,
};
use tempfile::{NamedTempFile, TempPath};

use super::{Key, Records, held_file::HeldFile};
use crate::error::{ReadError, StateFileError};

const FORMAT_VERSION: u32 = 1;
const CACHE_BYTES: usize = 8 << 20;

const CHAIN: TableDefinition<'_, &str, &[u8]> = TableDefinition::new("r55-chain");
const NODES: TableDefinition<'_, u64, &[u8]> = TableDefinition::new("nodes");
const NAMED: TableDefinition<'_, &[u8], &[u8]> = TableDefinition::new("named");

pub(super) struct StateFile {
    /// `None` once it is closed.
    database: Option<Database>,
    file: HeldFile,
    head: Option<Vec<u8>>,
    draft: Option<Draft>,
}

/// A new file is written beside its place, so that a crash never leaves half of one there.
struct Draft {
    path: TempPath,
    destination: PathBuf,
    /// The empty file, whose lock keeps other nodes off until the draft replaces it.
    placeholder: File,
}

impl Draft {
    fn put_in_place(self) -> io::Result<()> {
        self.path.persist(&self.destination)?;
        // The new name is in the folder, which a power cut could otherwise take back.
        if let Some(folder) = self.destination.parent().filter(|_| cfg!(unix)) {
            File::open(folder)?.sync_all()?;
        }
        drop(self.placeholder);
        Ok(())
    }
}

impl StateFile {
    pub(super) fn open(path: &Path) -> Result<Self, StateFileError> {
        let mut options = OpenOptions::new();
        options.read(true).write(true).create(true).truncate(false);
        let mut file = locked(options.open(path)?)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(StateFileError::Foreign);
        }
        let mut draft = None;
        if metadata.len() == 0 {
            let destination = path.canonicalize()?;
            // Another node has just put its own draft here.
            if destination.metadata()?.len() != 0 {
                return Err(StateFileError::InUse);
            }
            let folder = destination.parent().unwrap_or(&destination);
            let (new_file, path) = NamedTempFile::new_in(folder)?.into_parts();
            new_file.set_permissions(metadata.permissions())?;
            let placeholder = std::mem::replace(&mut file, locked(new_file)?);
            draft = Some(Draft {
                path,
                destination,
                placeholder,
            });
        }

        let file = HeldFile::new(file);
        let database = Database::builder()
            .set_cache_size(CACHE_BYTES)
            .set_check_integrity_on_open(true)
            .create_with_backend(file.clone())
            .map_err(unreadable)?;
        let head = match draft {
            Some(_) => None,
            None => Some(read_head(&database)?),
        };
        Ok(Self {
            database: Some(database),
            file,
            head,
            draft,
        })
    }

    pub(super) fn head(&self) -> Option<&[u8]> {
        self.head.as_deref()
    }

    /// Whether a commit of this head would add nothing that a restart needs.
    pub(super) fn is_up_to_date(&self, head: &[u8]) -> bool {
        self.head() == Some(head) && !self.file.is_held()
    }

    pub(super) fn node_count(&self) -> Result<u64, StateFileError> {
        if self.draft.is_some() {
            return Ok(0);
        }
        let count = || -> Result<u64, redb::Error> {
            let table = self.database()?.begin_read()?.open_table(NODES)?;
            Ok(table.last()?.map_or(0, |(id, _)| id.value()))
        };
        count().map_err(StateFileError::damaged)
    }

    pub(super) fn node<T>(
        &self,
        id: u64,
        decode: impl FnOnce(&mut &[u8]) -> T,
    ) -> Result<Option<T>, redb::Error> {
        let table = self.database()?.begin_read()?.open_table(NODES)?;
        Ok(table.get(id)?.map(|record| decode(&mut record.value())))
    }

    pub(super) fn get<T>(
        &self,
        key: Key,
        decode: impl FnOnce(&mut &[u8]) -> T,
    ) -> Result<Option<T>, redb::Error> {
        let table = match self.database()?.begin_read()?.open_table(NAMED) {
            Err(TableError::TableDoesNotExist(_)) if self.draft.is_some() => return Ok(None),
            table => table?,
        };
        let record = table.get(&key_bytes(key)[..])?;
        Ok(record.map(|record| decode(&mut record.value())))
    }

    /// Returns once all of it is on the disk. If it fails, none of it is.
    pub(super) fn write(
        &mut self,
        records: &Records,
        head: Option<Vec<u8>>,
    ) -> Result<(), ReadError> {
        self.file.release().map_err(redb::Error::from)?;
        self.write_transaction(records, head.as_deref())?;
        if head.is_some() {
            self.head = head;
            if let Some(draft) = self.draft.take() {
                draft.put_in_place().map_err(redb::Error::from)?;
            }
        }
        Ok(())
    }

    pub(super) fn close(&mut self) {
        self.database = None;
        self.file.unlock();
    }

    fn write_transaction(&self, records: &Records, head: Option<&[u8]>) -> Result<(), redb::Error> {
        let mut transaction = self.database()?.begin_write()?;
        // With one phase, redb would take damage to the last commit for a crash, and drop it unseen.
        transaction.set_two_phase_commit(true);
        {
            let mut nodes = transaction.open_table(NODES)?;
            for (record, id) in records.nodes.iter().zip(records.nodes_before + 1..) {
                nodes.insert(id, &record[..])?;
            }
            let mut named = transaction.open_table(NAMED)?;
            for (&key, record) in &records.named {
                named.insert(&key_bytes(key)[..], &record[..])?;
            }
            if let Some(head) = head {
                let mut chain = transaction.open_table(CHAIN)?;
                chain.insert("format", &FORMAT_VERSION.to_be_bytes()[..])?;
                chain.insert("head", head)?;
            }
        }
        Ok(transaction.commit()?)
    }

    fn database(&self) -> Result<&Database, StorageError> {
        self.database.as_ref().ok_or(StorageError::DatabaseClosed)
    }
}

fn locked(file: File) -> Result<File, StateFileError> {
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(StateFileError::InUse),
        Err(TryLockError::Error(error)) => Err(error.into()),
    }
}

fn read_head(database: &Database) -> Result<Vec<u8>, StateFileError> {
    let transaction = database.begin_read().map_err(StateFileError::damaged)?;
    let chain = transaction.open_table(CHAIN).map_err(|error| match error {
        TableError::Storage(error) => StateFileError::damaged(error),
        _ => StateFileError::Foreign,
    })?;
    let entry = |name: &str| -> Result<Vec<u8>, StateFileError> {
        let record = chain.get(name).map_err(StateFileError::damaged)?;
        Ok(record.ok_or(StateFileError::Foreign)?.value().to_vec())
    };
    let version = entry("format")?.try_into().map(u32::from_be_bytes);
    match version.map_err(|_| StateFileError::Foreign)? {
        FORMAT_VERSION => entry("head"),
        found => Err(StateFileError::Version {
            found,
            known: FORMAT_VERSION,
        }),
    }
}

fn unreadable(error: DatabaseError) -> StateFileError {
    match error {
        DatabaseError::Storage(StorageError::Io(error)) => match error.kind() {
            // redb's word for a file without its magic number.
            io::ErrorKind::InvalidData => StateFileError::Foreign,
            io::ErrorKind::UnexpectedEof => StateFileError::damaged("it is cut short"),
            _ => error.into(),
        },
        other => StateFileError::damaged(other),
    }
}

fn key_bytes(key: Key) -> Vec<u8> {
    match key {
        Key::Block { branch, number } => {
            [&b"b"[..], &branch.to_be_bytes(), &number.to_be_bytes()].concat()
        }
        Key::Location(hash) => [&b"l"[..], hash.as_slice()].concat(),
        Key::Code(hash) => [&b"c"[..], hash.as_slice()].concat(),
        Key::Fetched(hash) => [&b"f"[..], hash.as_slice()].concat(),
    }
}
