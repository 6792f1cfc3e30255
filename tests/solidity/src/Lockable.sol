// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// In a file of its own, since `sol!` cannot read `transient`.
abstract contract Lockable {
    bool internal transient locked;
}
