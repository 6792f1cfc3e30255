//! Comparing the code on a chain with what was built, for `r55 verify` and `r55 deploy`.

use alloy_primitives::{Address, hex, keccak256};
use anyhow::Context;
use eth_riscv_vm::{Image, PART_ENTRY_LEN};

use crate::rpc::Rpc;

/// Deployed code without what a deployer chooses: the values of its immutables, and the addresses
/// of its parts. Their hashes stay.
pub(crate) fn essence(deployed: &[u8]) -> Vec<u8> {
    let mut essence = deployed.to_vec();
    if let Ok(image) = Image::parse(deployed) {
        essence[image.immutables()].fill(0);
        let table = &mut essence[deployed.len() - image.parts.table.len()..];
        for entry in table.chunks_mut(PART_ENTRY_LEN) {
            entry[..Address::len_bytes()].fill(0);
        }
    }
    essence
}

pub(crate) fn check_parts(image: &Image<'_>, rpc: &Rpc) -> anyhow::Result<()> {
    image.parts.iter().try_for_each(|part| {
        let address = Address::from(part.address);
        let code = rpc.code(address)?;
        let checked = part.check(&code, &keccak256(&code));
        checked.with_context(|| format!("its part at {address}"))
    })
}

pub(crate) fn remarks(image: &Image<'_>) -> String {
    let (parts, immutables) = (
        image.parts.count(),
        &image.data[..image.immutables_len as usize],
    );
    let mut remarks = String::new();
    if parts > 0 {
        remarks += &format!("\nParts, which match too: {parts}");
    }
    if !immutables.is_empty() {
        remarks += &format!(
            "\nImmutables, which are not compared: {}",
            hex::encode_prefixed(immutables)
        );
    }
    remarks
}

pub(crate) fn summary(code: &[u8]) -> String {
    format!("{} bytes, hash {}", code.len(), keccak256(code))
}
