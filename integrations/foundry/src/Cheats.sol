// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.20;

/// The cheatcodes that this library uses, declared here so that it needs no forge-std.
interface Cheats {
    function envOr(string calldata name, bytes calldata otherwise) external view returns (bytes memory);
    function computeCreateAddress(address deployer, uint256 nonce) external pure returns (address);
    function getNonce(address account) external view returns (uint64);
    function getWallets() external view returns (address[] memory);
    function isContext(uint8 context) external view returns (bool);
    function keyExistsJson(string calldata json, string calldata key) external view returns (bool);
    function parseBytes(string calldata text) external pure returns (bytes memory);
    function parseJsonAddress(string calldata json, string calldata key) external pure returns (address);
    function parseJsonBytes(string calldata json, string calldata key) external pure returns (bytes memory);
    function readFile(string calldata path) external view returns (string memory);
    function rpc(string calldata method, string calldata params) external returns (bytes memory);
    function setEnv(string calldata name, string calldata value) external;
    function setNonceUnsafe(address account, uint64 nonce) external;
    function sign(address signer, bytes32 digest) external pure returns (uint8 v, bytes32 r, bytes32 s);
    function sleep(uint256 milliseconds) external;
    function split(string calldata text, string calldata delimiter) external pure returns (string[] memory);
    function toString(address value) external pure returns (string memory);
    function toString(bytes calldata value) external pure returns (string memory);
    function toString(bytes32 value) external pure returns (string memory);
    function toString(uint256 value) external pure returns (string memory);
}

Cheats constant CHEATS = Cheats(address(uint160(uint256(keccak256("hevm cheat code")))));

// Variants of forge's `ForgeContext`.
uint8 constant ANY_SCRIPT = 4;
uint8 constant BROADCASTING_SCRIPT = 6;
