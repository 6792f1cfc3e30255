//! The same Rust, compiled for this machine and loaded as a shared library.

#![allow(unsafe_code)]

use super::Peer;
use anyhow::{Result, ensure};
use libloading::Library;
use std::env::consts::DLL_SUFFIX;
use std::{fs, ptr, slice};
use tempfile::TempPath;

/// The length of the guest's buffer.
const BUFFER_LEN: usize = 64 << 10;

pub struct Host {
    buffer: *mut u8,
    run: extern "C" fn(u32) -> u32,
    _library: Library,
    _file: TempPath,
}

impl Host {
    /// Loads what [`for_host`](crate::portable_guest::for_host) built.
    pub fn new(code: Vec<u8>) -> Result<Self> {
        // The loader knows a library by its path, so each needs its own.
        let directory = crate::benches_dir().join("target");
        let file = tempfile::NamedTempFile::with_suffix_in(DLL_SUFFIX, directory)?.into_temp_path();
        fs::write(&file, code)?;
        // SAFETY: this is `portable-guest`, which has no initialiser and these two functions.
        // They are called only while `_library` keeps them loaded.
        unsafe {
            let library = Library::new(file.as_os_str())?;
            let buffer = library.get::<extern "C" fn() -> u64>("buffer")?();
            Ok(Self {
                buffer: ptr::with_exposed_provenance_mut(buffer.try_into()?),
                run: *library.get("run")?,
                _library: library,
                _file: file,
            })
        }
    }
}

impl Peer for Host {
    fn call(&mut self, input: &[u8]) -> Result<Vec<u8>> {
        ensure!(input.len() <= BUFFER_LEN, "the input is too long");
        // SAFETY: the input fits, the guest checks that its output does, and no other `Host` has
        // this copy of the library.
        unsafe {
            self.buffer.copy_from(input.as_ptr(), input.len());
            let len = (self.run)(input.len() as u32);
            Ok(slice::from_raw_parts(self.buffer, len as usize).into())
        }
    }
}
