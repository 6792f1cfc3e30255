// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.24;

/// Two kernels, with no overflow checks, as an author who minds gas would write them.
contract Compute {
    function xorshift(uint64 state, uint64 rounds) external pure returns (uint64) {
        unchecked {
            for (uint256 round = 0; round < rounds; ++round) {
                state ^= state << 13;
                state ^= state >> 7;
                state ^= state << 17;
            }
        }
        return state;
    }

    function sieve(uint32 bound) external pure returns (uint64 count) {
        uint256 limit = bound;
        bytes memory composite = new bytes(limit);
        unchecked {
            for (uint256 number = 2; number < limit; ++number) {
                if (composite[number] == 0) {
                    ++count;
                    for (uint256 multiple = number * number; multiple < limit; multiple += number) {
                        composite[multiple] = 0x01;
                    }
                }
            }
        }
    }
}
