// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// A beacon, which also claims to keep an implementation in another slot than ERC-1967's.
contract FixedBeacon {
    address public implementation;

    constructor(address target) {
        implementation = target;
    }

    function proxiableUUID() external pure returns (bytes32) {
        return keccak256("PROXIABLE");
    }
}
