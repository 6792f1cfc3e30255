//! A file whose writes are held back until it is known to be sound.
//!
//! redb writes to a file as it opens it, to mark it in use and to recover from a crash. A file that
//! then proves damaged, foreign or another chain's must be left exactly as it was.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    sync::{Arc, Mutex},
};

use redb::{BackendError, StorageBackend};

use crate::lock;

#[derive(Clone, Debug)]
pub(super) struct HeldFile(Arc<Mutex<Inner>>);

#[derive(Debug)]
struct Inner {
    file: File,
    /// `None` once writes go straight through.
    held: Option<Vec<Change>>,
}

#[derive(Debug)]
enum Change {
    Write(u64, Vec<u8>),
    SetLength(u64),
    /// Replayed in its place, since redb's safety in a crash rests on the order.
    Sync,
}

impl HeldFile {
    pub(super) fn new(file: File) -> Self {
        let held = Some(Vec::new());
        Self(Arc::new(Mutex::new(Inner { file, held })))
    }

    pub(super) fn is_held(&self) -> bool {
        lock(&self.0).held.is_some()
    }

    /// Makes the changes that were held, and lets later ones through.
    pub(super) fn release(&self) -> io::Result<()> {
        let mut inner = lock(&self.0);
        for change in inner.held.take().unwrap_or_default() {
            inner.change(change)?;
        }
        Ok(())
    }

    pub(super) fn unlock(&self) {
        // If this fails, the lock still ends when the file is dropped.
        let _ = lock(&self.0).file.unlock();
    }
}

impl Inner {
    fn change(&mut self, change: Change) -> io::Result<()> {
        match (&mut self.held, change) {
            (Some(held), change) => held.push(change),
            (None, Change::Write(offset, bytes)) => {
                self.file.seek(SeekFrom::Start(offset))?;
                self.file.write_all(&bytes)?;
            }
            (None, Change::SetLength(length)) => self.file.set_len(length)?,
            (None, Change::Sync) => self.file.sync_data()?,
        }
        Ok(())
    }

    fn length(&self) -> io::Result<u64> {
        let mut length = self.file.metadata()?.len();
        for change in self.held.iter().flatten() {
            match change {
                Change::Write(offset, bytes) => length = length.max(offset + bytes.len() as u64),
                Change::SetLength(new_length) => length = *new_length,
                Change::Sync => {}
            }
        }
        Ok(length)
    }

    fn read(&mut self, start: u64, out: &mut [u8]) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(start))?;
        let Some(held) = &self.held else {
            return self.file.read_exact(out);
        };
        let (end, length) = (start.saturating_add(out.len() as u64), self.length()?);
        if end > length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let on_disk = self.file.metadata()?.len().clamp(start, end) - start;
        let (present, absent) = out.split_at_mut(on_disk as usize);
        self.file.read_exact(present)?;
        absent.fill(0);

        let index = |position: u64| (position.clamp(start, end) - start) as usize;
        for change in held {
            match change {
                Change::Write(offset, bytes) => {
                    let overlap = &mut out[index(*offset)..index(offset + bytes.len() as u64)];
                    if !overlap.is_empty() {
                        let skipped = start.saturating_sub(*offset) as usize;
                        overlap.copy_from_slice(&bytes[skipped..][..overlap.len()]);
                    }
                }
                Change::SetLength(length) => out[index(*length)..].fill(0),
                Change::Sync => {}
            }
        }
        Ok(())
    }
}

impl StorageBackend for HeldFile {
    fn len(&self) -> Result<u64, BackendError> {
        Ok(lock(&self.0).length()?)
    }

    fn read(&self, offset: u64, out: &mut [u8]) -> Result<(), BackendError> {
        Ok(lock(&self.0).read(offset, out)?)
    }

    fn set_len(&self, length: u64) -> Result<(), BackendError> {
        Ok(lock(&self.0).change(Change::SetLength(length))?)
    }

    fn sync_data(&self) -> Result<(), BackendError> {
        Ok(lock(&self.0).change(Change::Sync)?)
    }

    fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), BackendError> {
        Ok(lock(&self.0).change(Change::Write(offset, bytes.to_vec()))?)
    }
}
