//! Ed25519 verification: the example contract, and the `ed25519` workload on the host.

use crate::contract::{Contract, rust_code};
use crate::engines::{Host, Peer};
use crate::portable_guest::{Contents, for_host};
use crate::report::{Report, print_table};
use crate::timing::race;
use alloy_sol_types::{SolValue, sol};
use anyhow::{Result, ensure};
use ed25519_dalek::{Signer, SigningKey};
use r55::Engine;

sol! {
    function verify(bytes32 publicKey, bytes message, bytes signature) returns (bool);
}

/// The example contract, and a call with a valid signature of 32 bytes.
pub fn verifier_and_call() -> Result<(Contract, verifyCall)> {
    let (signer, message) = (SigningKey::from_bytes(&[55; 32]), [0xA5; 32]);
    let (key, signature) = (signer.verifying_key().to_bytes(), signer.sign(&message));
    let code = rust_code(crate::repository(), "ed25519-verifier", "Ed25519Verifier")?;
    let call = verifyCall::from((key.into(), message.into(), signature.to_bytes().into()));
    Ok((Contract::deploy(&code, ())?, call))
}

pub fn measure(report: &mut Report) -> Result<()> {
    let (verifier, call) = verifier_and_call()?;
    let record = [&call.publicKey[..], &call.signature, &[32], &call.message].concat();
    let on_host = Host::new(for_host(Contents::Workload("ed25519"))?)?.contender(&record, &[1]);

    let (outcome, interpreted) = verifier.on_r55(Engine::Interpreter, &call)?;
    let (tiered, compiled) = verifier.on_r55(Engine::Tiered, &call)?;
    ensure!(tiered == outcome, "the engines differ");
    ensure!(
        outcome.result.output() == Some(&true.abi_encode().into()),
        "it did not verify"
    );

    let times = race(&mut [on_host, compiled, interpreted])?;
    let rows = ["Host", "R55 compiler", "R55 interpreter"]
        .iter()
        .zip(&times)
        .map(|(name, time)| {
            vec![
                name.to_string(),
                format!("{:.0}", time * 1e6),
                format!("{:.2}", time / times[0]),
            ]
        });
    print_table(
        "An Ed25519 verification",
        &["Engine", "µs", "Against the host"],
        rows.collect(),
    );
    report.add(
        "ed25519_transaction_gas",
        outcome.result.tx_gas_used(),
        None,
    );
    report.add("ed25519_time_vs_host", times[1] / times[0], None);
    report.add("ed25519_code_bytes", verifier.code_len(), None);
    Ok(())
}
