//! The SDK's 256-bit operations use syscalls because that is cheaper than RISC-V code.

use alloy_primitives::{Address, U256, hex};
use alloy_sol_types::{SolCall, sol};
use r55_tests::Twins;

use crate::ALICE;

sol! {
    function mul(uint256 a, uint256 b);
    function div(uint256 a, uint256 b);
    function mulMod(uint256 a, uint256 b, uint256 modulus);
    function pow(uint256 a, uint256 b);
}

#[test]
fn syscalls_agree_with_ruint_and_cost_less() {
    let mut chain = Twins::default().rust;
    let contracts = ["HostMath", "GuestMath"].map(|name| chain.deploy(name, ()).unwrap());
    let [host, guest] = contracts.map(|contract| chain.code(contract).len());
    println!("bytes: {host} with syscalls, {guest} without");
    assert!(host < guest);

    let (a, b) = (U256::MAX / U256::from(7), U256::from(u128::MAX / 3));
    for (name, data) in [
        ("mul", mulCall::new((b, b)).abi_encode()),
        ("div", divCall::new((a, b)).abi_encode()),
        ("mulmod", mulModCall::new((a, a, b)).abi_encode()),
        ("exp", powCall::new((a, b)).abi_encode()),
    ] {
        let [host, guest] = contracts.map(|to| {
            // From a contract, since a transaction's floor on calldata would hide the cost.
            chain.set_code(ALICE, meter(to));
            chain
                .tx()
                .send_raw(ALICE, &data)
                .unwrap()
                .success()
                .unwrap()
                .output
        });
        let [host_gas, guest_gas] =
            [&host, &guest].map(|output| U256::from_be_slice(&output[32..]));
        println!("{name}: {host_gas} gas with syscalls, {guest_gas} without");
        assert_eq!(host[..32], guest[..32]);
        assert!(host_gas < guest_gas);
    }
}

/// Passes its calldata on to `to`, and returns the answer's first word and the gas of the call.
fn meter(to: Address) -> Vec<u8> {
    let (before, after) = (
        hex!("36 5f 5f 37 5a 6020 5f 36 5f 73"),
        hex!("5a fa 50 5a 90 03 6020 52 6040 5f f3"),
    );
    [&before[..], to.as_slice(), &after].concat()
}
