//! Calls, events and errors, read from the Solidity sources, so that no test takes them from the
//! Rust that it tests.

macro_rules! bindings {
    ($($path:tt),* $(,)?) => {
        $(alloy_sol_types::sol!(#![sol(all_derives)] $path);)*
    };
}

bindings!(
    "solidity/src/Composed.sol",
    "solidity/src/Amm.sol",
    "solidity/src/AmmClients.sol",
    "solidity/src/Counter.sol",
    "solidity/src/CountingWallet.sol",
    "solidity/src/Deployer.sol",
    "solidity/src/ERC20.sol",
    "solidity/src/ERC20Factory.sol",
    "solidity/src/ERC721.sol",
    "solidity/src/EvmCaller.sol",
    "solidity/src/Guarded.sol",
    "solidity/src/LargeWallet.sol",
    "solidity/src/Launchpad.sol",
    "solidity/src/NftReceiver.sol",
    "solidity/src/Owned.sol",
    "solidity/src/Payer.sol",
    "solidity/src/RawCaller.sol",
    "solidity/src/Surroundings.sol",
    "solidity/src/TokenClient.sol",
    "solidity/src/TypedCallers.sol",
    "solidity/src/UpgradeableProxy.sol",
    "solidity/src/ValueStore.sol",
    "solidity/src/Vault.sol",
    "solidity/src/VaultFactory.sol",
    "solidity/src/Witness.sol",
);
