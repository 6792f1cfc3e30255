// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.24;

/* solhint-disable no-inline-assembly */

/// Two kernels as an author who minds gas would write them: whole words, and no checks in loops.
contract Compute {
    function xorshift(uint64 seed, uint64 rounds) external pure returns (uint64) {
        uint256 state = seed;
        uint256 left = rounds;
        assembly ("memory-safe") {
            for {} left { left := sub(left, 1) } {
                state := and(xor(state, shl(13, state)), 0xffffffffffffffff)
                state := xor(state, shr(7, state))
                state := and(xor(state, shl(17, state)), 0xffffffffffffffff)
            }
        }
        return uint64(state);
    }

    function sieve(uint32 bound) external pure returns (uint64) {
        uint256 limit = bound;
        uint256 count;
        bytes memory composite = new bytes(limit);
        assembly ("memory-safe") {
            let start := add(composite, 32)
            let end := add(start, limit)
            for { let flag := add(start, 2) } lt(flag, end) { flag := add(flag, 1) } {
                if iszero(byte(0, mload(flag))) {
                    count := add(count, 1)
                    let prime := sub(flag, start)
                    for { let multiple := add(start, mul(prime, prime)) } lt(multiple, end) {} {
                        mstore8(multiple, 1)
                        multiple := add(multiple, prime)
                    }
                }
            }
        }
        return uint64(count);
    }
}
