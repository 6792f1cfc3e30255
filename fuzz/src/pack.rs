//! The packer of ELF files.

use eth_riscv_vm::{CreationCode, Image};

/// It refuses a file in words that are safe to print, or makes code that a chain accepts.
pub fn check(bytes: &[u8]) -> bool {
    match r55_compile::pack(bytes) {
        Ok(bytecode) => {
            let creation = CreationCode::parse(bytecode.creation()).expect("it was packed");
            assert_eq!(creation.encoded_len(), bytecode.creation().len());
            assert_eq!(Image::parse(bytecode.deployed()), Ok(creation.image));
            for part in creation.image.parts.iter() {
                let mut listed = bytecode.parts().iter();
                let listed = listed
                    .find(|it| it.address() == part.address)
                    .expect("it is listed");
                assert_eq!(part.check(listed.code(), &listed.code_hash()), Ok(()));
            }
            true
        }
        Err(error) => {
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
            false
        }
    }
}
