// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable no-inline-assembly, no-complex-fallback, avoid-low-level-calls

/// A proxy: it runs another contract's code for every call.
contract Forwarder {
    uint256 private constant SLOT = uint256(keccak256("eip1967.proxy.implementation")) - 1;

    constructor(address implementation) {
        uint256 slot = SLOT;
        assembly ("memory-safe") {
            sstore(slot, implementation)
        }
    }

    fallback(bytes calldata input) external payable returns (bytes memory) {
        uint256 slot = SLOT;
        address implementation;
        assembly ("memory-safe") {
            implementation := sload(slot)
        }
        (bool ok, bytes memory output) = implementation.delegatecall(input);
        if (ok) return output;
        assembly ("memory-safe") {
            revert(add(output, 32), mload(output))
        }
    }
}
