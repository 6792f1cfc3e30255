// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// Stores when it receives ether, which the gas stipend does not allow.
contract CountingWallet {
    uint256 public received;

    receive() external payable {
        received += msg.value;
    }
}
