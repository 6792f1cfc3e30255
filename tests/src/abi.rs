//! Calls, events and errors, read from the Solidity sources, so that no test takes them from the
//! Rust that it tests.

macro_rules! bindings {
    ($($path:tt),* $(,)?) => {
        $(alloy_sol_types::sol!(#![sol(all_derives)] $path);)*
    };
}

bindings!(
    "solidity/src/Counter.sol",
    "solidity/src/CountingWallet.sol",
    "solidity/src/Deployer.sol",
    "solidity/src/ERC20.sol",
    "solidity/src/ERC20Factory.sol",
    "solidity/src/EvmCaller.sol",
    "solidity/src/LargeWallet.sol",
    "solidity/src/Launchpad.sol",
    "solidity/src/Payer.sol",
    "solidity/src/TokenClient.sol",
    "solidity/src/ValueStore.sol",
    "solidity/src/Vault.sol",
    "solidity/src/VaultFactory.sol",
);
