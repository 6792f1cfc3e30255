//! The packer of ELF files.

use eth_riscv_vm::{CreationCode, Image};

/// It refuses a file in words that are safe to print, or makes code that a chain accepts.
pub fn check(bytes: &[u8]) -> bool {
    match r55_compile::pack(bytes) {
        Ok(bytecode) => {
            let creation = CreationCode::parse(bytecode.creation()).expect("it was packed");
            assert_eq!(creation.encoded_len(), bytecode.creation().len());
            assert_eq!(Image::parse(bytecode.deployed()), Ok(creation.image));
            true
        }
        Err(error) => {
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
            false
        }
    }
}
