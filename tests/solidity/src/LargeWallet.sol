// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// Accepts ether and does nothing. Its Rust twin has the loop unrolled.
contract LargeWallet {
    receive() external payable {}

    function scramble(uint64 seed) external pure returns (uint64) {
        unchecked {
            for (uint64 i = 0; i < 2048; ++i) {
                seed = (seed ^ (i * 1_000_003)) * (seed | 1);
            }
        }
        return seed;
    }
}
