// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

// Rust decodes arguments as solc does those in memory.
// solhint-disable gas-calldata-parameters

struct Span {
    uint32 start;
    uint32 end;
}

struct Listing {
    address seller;
    string shortTitle;
    Span span;
}

abstract contract Tally {
    uint16 public writes;
    address public immutable CREATOR = msg.sender;
}

contract Showcase is Tally {
    uint256 public lastAmount;
    string public title;
    mapping(address owner => mapping(address spender => uint256 amount)) public allowance;
    mapping(string => address) public authors;
    uint64[] public history;
    int8[3] public corners;
    mapping(address buyer => Listing[]) public listings;
    Span public span;
    bool public transient busy;

    constructor() {
        title = "none";
    }

    function record(address to, uint256 amount, string memory text)
        external
        payable
        returns (uint16 count, bool)
    {
        uint64 low = uint64(amount);
        ++writes;
        lastAmount = amount;
        title = text;
        allowance[msg.sender][to] = amount;
        authors[text] = msg.sender;
        history.push(low);
        corners[low % 3] = int8(uint8(low));
        span = Span(uint32(low), uint32(low >> 32));
        listings[to].push(Listing(msg.sender, text, span));
        busy = true;
        bool wasBusy = this.busy();
        busy = false;
        return (writes, wasBusy);
    }

    function pack(
        int16 small,
        string memory text,
        int16[] memory list,
        bytes3[2][] memory tags,
        address account
    ) external pure returns (bytes memory packed) {
        return abi.encodePacked(small, text, list, tags, account, true);
    }
}

contract ShowcaseReader {
    function relay(Showcase showcase, uint256 amount, string memory text)
        external
        payable
        returns (uint16)
    {
        (uint16 count,) = showcase.record{value: msg.value}(msg.sender, amount, text);
        return count;
    }

    function imported(Showcase showcase, uint256 index)
        external
        view
        returns (string memory, uint32, uint16)
    {
        return native(showcase, index);
    }

    function native(Showcase showcase, uint256 index)
        public
        view
        returns (string memory, uint32, uint16)
    {
        (, string memory title, Span memory span) = showcase.listings(msg.sender, index);
        return (title, span.start, showcase.writes());
    }
}
