// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/* solhint-disable gas-calldata-parameters, gas-struct-packing */

enum Side {
    Buy,
    Sell,
    Cancel
}

struct Tick {
    int24 index;
    bool live;
}

struct Order {
    address maker;
    Side side;
    Tick[2] range;
    string orderNote;
    Tick[] fills;
}

struct Book {
    Order[] orders;
    bytes[2] proofs;
}

// Parameters are in `memory`, which solc decodes whole before the body runs, as Rust does.
contract Codec {
    event Placed(Order indexed order, Side indexed side, Tick indexed tick, Book book);
    event Noted(
        string indexed text, bytes[] indexed parts, bytes data, int8 indexed level, uint256 number, bytes3 indexed tag
    ) anonymous;
    event Opened(Order first, uint256 paid);

    error Cancelled(Order order, Side side);
    error Refused(bytes data, uint256 number);

    constructor(Order memory firstOrder, Side side) payable {
        emit Opened(check(firstOrder, side), msg.value);
    }

    function place(Order memory order, Tick memory tick, Book memory book) external {
        emit Placed(order, order.side, tick, book);
    }

    function note(string memory text, bytes[] memory parts, int8 level, bytes3 tag) external {
        emit Noted(text, parts, bytes(text), level, 42, tag);
    }

    function echo(bytes memory data, uint256 number) external pure returns (bytes memory, uint256) {
        if (number % 2 == 1) revert Refused(data, number);
        return (data, number);
    }

    function echo(Tick memory tick, Side[2] memory sides, address who, uint8 small)
        external
        pure
        returns (uint8, address, Side[2] memory, Tick memory)
    {
        return (small, who, sides, tick);
    }

    function echo(uint16[][2][] memory rows, Side[] memory sides)
        external
        pure
        returns (Side[] memory, uint16[][2][] memory)
    {
        return (sides, rows);
    }

    function depthOfURI(uint256[][][] memory cube) external pure returns (uint64) {
        return uint64(cube.length);
    }

    function check(Order memory order, Side side) public pure returns (Order memory) {
        if (side == Side.Cancel) revert Cancelled(order, side);
        return order;
    }
}
