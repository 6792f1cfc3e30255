// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.29;

// Arguments are in memory, since Rust decodes them as solc decodes those.
// solhint-disable gas-calldata-parameters

struct Span {
    uint64 from;
    uint64 to;
}

struct Group {
    uint8 size;
    Span span;
    address[] members;
    mapping(address => uint256) votes;
    string name;
}

/// Vectors and arrays: packed, nested, and of structs.
contract StoredLists {
    uint8 private _before;
    int24[11] private _ticks;
    uint8 private _after;
    uint256[2][3] private _grid;
    uint16[] private _numbers;
    string[] private _texts;
    int24[][] private _rows;
    Group[] private _groups;
    Span[2] private _spans;

    function setTick(uint256 position, int24 value) external returns (int24) {
        int24 old = _ticks[position];
        _ticks[position] = value;
        _before = 1;
        _after = 2;
        return old;
    }

    function addToCell(uint256 row, uint256 column, uint256 amount) external {
        _grid[row][column] += amount;
    }

    function setSpanEnd(uint256 row, uint64 to) external {
        _spans[row].to = to;
    }

    function deleteArrays() external {
        delete _ticks;
        delete _grid;
        delete _spans;
    }

    function pushNumbers(uint8 position, uint16 value) external {
        for (uint8 step = 0; step < position; ++step) _numbers.push(value ^ step);
    }

    function popNumber() external returns (uint16) {
        uint16 last = _numbers.length == 0 ? 0 : _numbers[_numbers.length - 1];
        _numbers.pop();
        return last;
    }

    function setNumber(uint256 position, uint16 value) external {
        _numbers[position] = value;
    }

    function numbers() external view returns (uint16[] memory) {
        return _numbers;
    }

    function pushText(string memory text) external {
        _texts.push(text);
    }

    function popText() external {
        _texts.pop();
    }

    function textAt(uint256 row) external view returns (string memory) {
        return _texts[row];
    }

    function pushRow(uint8 position, int24 value) external {
        int24[] storage row = _rows.push();
        for (uint8 step = 0; step < position; ++step) row.push(value);
    }

    function popRow() external {
        _rows.pop();
    }

    function cell(uint256 row, uint256 position) external view returns (int24) {
        return _rows[row][position];
    }

    function pushGroup(string memory name, uint64 from) external {
        Group storage group = _groups.push();
        group.name = name;
        group.span.from = from;
    }

    function join(uint256 row, uint256 amount) external {
        Group storage group = _groups[row];
        ++group.size;
        group.members.push(msg.sender);
        group.votes[msg.sender] += amount;
    }

    function popGroup() external {
        _groups.pop();
    }

    function memberCount() external view returns (uint256) {
        uint256 count = 0;
        for (uint256 row = 0; row < _groups.length; ++row) count += _groups[row].members.length;
        return count;
    }

    function deleteVectors() external {
        delete _numbers;
        delete _texts;
        delete _rows;
        delete _groups;
    }
}
