// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

// The namespaces are reached by their slots.
// solhint-disable no-inline-assembly, gas-struct-packing

enum Phase {
    Open,
    Closed
}

type Rate is uint64;

struct Stake {
    uint128 amount;
    uint64 since;
}

struct Council {
    uint8 size;
}

abstract contract Rated {
    /// @custom:storage-location erc7201:example.rates
    struct Rates {
        Rate _fee;
        uint64 _limit;
    }
}

contract Scattered is Rated {
    /// @custom:storage-location erc7201:example.book
    struct Book {
        bool isLive;
        Rated keeper;
        Phase phase;
        bytes12 tag;
        uint128[3] recent;
        int8 small;
        Stake first;
        Stake[] history;
        mapping(string pool => mapping(address account => Stake)) stakes;
        bytes note;
        uint256 totalStaked;
    }

    /**
     * @custom:storage-location erc7201:example.votes
     */
    struct Ballots {
        uint256 quorum;
    }

    uint256 private _totalSupply;
    Council private _council;

    function mark() external {
        Rates storage rates;
        Book storage book;
        Ballots storage ballots;
        uint256[3] memory slots = [slotOf("example.rates"), slotOf("example.book"), slotOf("example.votes")];
        assembly {
            rates.slot := mload(slots)
            book.slot := mload(add(slots, 32))
            ballots.slot := mload(add(slots, 64))
            sstore(1000, caller())
        }
        rates._limit = 1;
        book.totalStaked = 2;
        ballots.quorum = 3;
    }

    function slotOf(string memory id) private pure returns (uint256) {
        return uint256(keccak256(abi.encode(uint256(keccak256(bytes(id))) - 1))) & ~uint256(0xff);
    }
}
