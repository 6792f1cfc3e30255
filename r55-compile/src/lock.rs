//! A lock on a directory that lasts for as long as anything we started may write there.
//!
//! The system releases a lock when the last process closes its file. Each tool gets that file as
//! its standard input, so a tool that outlives a killed builder still keeps the next one out.

use std::cell::RefCell;
use std::fs::{File, TryLockError};
use std::io;
use std::marker::PhantomData;
use std::path::Path;
use std::process::Stdio;

use crate::files::{FileError, at, create_dir};
use crate::progress::status;

thread_local! {
    /// The files that this thread has locked, innermost last.
    static HELD: RefCell<Vec<File>> = const { RefCell::new(Vec::new()) };
}

/// Keeps other threads and processes out of a directory. It stays on the thread that took it.
pub(crate) struct Lock(PhantomData<*const ()>);

impl Lock {
    pub(crate) fn take(directory: &Path) -> Result<Self, FileError> {
        create_dir(directory)?;
        let path = directory.join("lock");
        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(true)
            .open(&path)
            .map_err(at(&path))?;
        match file.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                status(
                    "Waiting",
                    format_args!("for another build to finish with {}", directory.display()),
                );
                file.lock().map_err(at(&path))?;
            }
            Err(TryLockError::Error(error)) => return Err(at(&path)(error)),
        }
        HELD.with_borrow_mut(|held| held.push(file));
        Ok(Self(PhantomData))
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        if let Some(file) = HELD.with_borrow_mut(Vec::pop) {
            // A daemon that a tool left may have the file open. Closing is the only other remedy.
            let _ = file.unlock();
        }
    }
}

/// An empty standard input that carries this thread's lock, if it has one.
pub(crate) fn child_input() -> io::Result<Stdio> {
    HELD.with_borrow(|held| match held.last() {
        Some(file) => file.try_clone().map(Stdio::from),
        None => Ok(Stdio::null()),
    })
}
