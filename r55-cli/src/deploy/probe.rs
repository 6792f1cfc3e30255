//! Finding out, with calls that cost nothing, whether a chain can take a deployment.

use alloy_primitives::{Address, Bytes, hex};
use anyhow::{bail, ensure};
use eth_riscv_vm::{CreationCode, Image, Version};
use serde_json::json;

use super::Chain;
use super::plan::{FACTORY, Plan};

/// `li t0, 0; ecall`
const STOP: [u8; 8] = hex!("93020000 73000000");
/// `li t0, 0x101; ecall`
const DEPLOY: [u8; 8] = hex!("93021010 73000000");

/// EVM init code that creates what follows it, and returns the new address, or zero. It succeeds
/// on any chain, so a node's failure is never taken for a lack of R55.
///
/// `codecopy(0, 23, codesize - 23); mstore(0, create(0, 0, codesize - 23)); return(0, 32)`
const CREATOR: [u8; 23] = hex!("60173803 80 6017 6000 39 6000 6000 f0 6000 52 6020 6000 f3");

pub(super) fn check_r55(chain: &Chain, plan: &Plan) -> anyhow::Result<()> {
    let Some(version) = plan.version() else {
        return Ok(());
    };
    if deploys(chain, plan.sender, version)? {
        return Ok(());
    }
    let (id, name) = (chain.id, &plan.contract.name);
    for &other in Version::ALL.iter().rev().filter(|it| **it != version) {
        ensure!(
            !deploys(chain, plan.sender, other)?,
            "chain {id} takes R55 code of version {other}, but {name} is of version {version}. \
             Nothing was sent"
        );
    }
    bail!(
        "chain {id}, at {}, has no R55, so it cannot run {name}. Nothing was sent. `r55 node` runs \
         a chain that has",
        chain.rpc.client.host()
    )
}

pub(super) fn check_factory(chain: &Chain) -> anyhow::Result<()> {
    ensure!(
        chain.has_code(FACTORY)?,
        "chain {} has no CREATE2 factory at {FACTORY}, which --salt and the parts of a large \
         contract need. Nothing was sent. Deploy Arachnid/deterministic-deployment-proxy there first",
        chain.id
    );
    Ok(())
}

fn deploys(chain: &Chain, sender: Address, version: Version) -> anyhow::Result<bool> {
    let smallest = CreationCode {
        image: Image {
            version,
            code: &STOP,
            ..Image::default()
        },
        constructor_entry: STOP.len() as u32,
        constructor_code: &DEPLOY,
    };
    let data = Bytes::from([&CREATOR[..], &smallest.to_bytes()?].concat());
    let params = json!([{ "from": sender, "data": data }, "latest"]);
    let created: Bytes = (chain.rpc).get("a trial of R55 code", "eth_call", params)?;
    Ok(created.iter().any(|byte| *byte != 0))
}
