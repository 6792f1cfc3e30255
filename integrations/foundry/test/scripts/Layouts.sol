// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// Storage layouts for `r55 check-upgrade`: the first is that of the Rust `TimeLock`.

contract SameLayout {
    address public owner;
    uint256 public until;
}

contract SwappedLayout {
    uint256 public until;
    address public owner;
}
