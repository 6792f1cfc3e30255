// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// The pair's lock. It has its own file because alloy's `sol!` cannot read `transient`.
abstract contract AmmLock {
    bool private transient busy;

    error ReentrancyGuardReentrantCall();

    modifier alone() {
        require(!busy, ReentrancyGuardReentrantCall());
        busy = true;
        _;
        busy = false;
    }
}
