// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.20;

/// Ethereum's encoding of transactions. Forge's `toRlp` cannot nest the list that they contain.
library Rlp {
    function number(uint256 value) internal pure returns (bytes memory) {
        return blob(bigEndian(value));
    }

    function blob(bytes memory value) internal pure returns (bytes memory) {
        if (value.length == 1 && value[0] < 0x80) return value;
        return withLength(0x80, value);
    }

    /// `items` are already encoded, one after another.
    function list(bytes memory items) internal pure returns (bytes memory) {
        return withLength(0xc0, items);
    }

    function withLength(uint8 kind, bytes memory payload) private pure returns (bytes memory) {
        if (payload.length < 56) return abi.encodePacked(uint8(kind + payload.length), payload);
        bytes memory length = bigEndian(payload.length);
        return abi.encodePacked(uint8(kind + 55 + length.length), length, payload);
    }

    function bigEndian(uint256 value) private pure returns (bytes memory digits) {
        for (; value != 0; value >>= 8) {
            digits = abi.encodePacked(uint8(value), digits);
        }
    }
}
