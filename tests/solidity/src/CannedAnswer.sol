// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable no-inline-assembly, no-complex-fallback, payable-fallback

/// Answers every call with the same bytes, as a result or as a revert.
contract CannedAnswer {
    bool private immutable REVERTS;
    bytes private answer;

    constructor(bool reverts, bytes memory data) {
        REVERTS = reverts;
        answer = data;
    }

    fallback(bytes calldata) external returns (bytes memory data) {
        data = answer;
        if (!REVERTS) return data;
        assembly ("memory-safe") {
            revert(add(data, 32), mload(data))
        }
    }
}
