// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// Holds one number, up to a limit. A callee for Rust contracts.
contract ValueStore {
    uint256 private immutable LIMIT;
    uint256 private stored;

    event ValueSet(address indexed setter, uint256 value);

    error ValueTooLarge(uint256 value, uint256 limit);

    constructor(uint256 limit) {
        LIMIT = limit;
    }

    function set(uint256 value) external {
        require(value <= LIMIT, ValueTooLarge(value, LIMIT));
        stored = value;
        emit ValueSet(msg.sender, value);
    }

    function get() external view returns (uint256) {
        return stored;
    }
}
