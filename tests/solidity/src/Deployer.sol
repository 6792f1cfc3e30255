// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable no-inline-assembly, gas-calldata-parameters

/// Runs CREATE or CREATE2 on any creation data, and passes a constructor's revert up.
contract Deployer {
    function create(bytes memory data) external payable returns (address created) {
        assembly ("memory-safe") {
            created := create(callvalue(), add(data, 32), mload(data))
        }
        requireCreated(created);
    }

    function createWithSalt(bytes memory data, bytes32 salt) external payable returns (address created) {
        assembly ("memory-safe") {
            created := create2(callvalue(), add(data, 32), mload(data), salt)
        }
        requireCreated(created);
    }

    function requireCreated(address created) private pure {
        if (created != address(0)) return;
        assembly ("memory-safe") {
            let buffer := mload(0x40)
            returndatacopy(buffer, 0, returndatasize())
            revert(buffer, returndatasize())
        }
    }
}
