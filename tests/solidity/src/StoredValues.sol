// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.29;

// Arguments are in memory, since Rust decodes them as solc decodes those.
// solhint-disable gas-calldata-parameters

enum Phase {
    Draft,
    Open,
    Closed
}

struct Reserves {
    uint112 first;
    uint112 second;
    uint32 time;
}

// solhint-disable-next-line gas-struct-packing
struct Record {
    int24 tick;
    Phase phase;
    string note;
    bool live;
    Reserves reserves;
    uint256 total;
    int8 last;
}

/// Packed values, byte strings, whole structs, and mappings with each kind of key.
contract StoredValues {
    int8 private _small;
    uint8 private _count;
    bool private _flag;
    Phase private _phase;
    bytes3 private _tag;
    address private _account;
    int24 private _tick;
    int64 private _spilled;
    string private _text;
    bytes private _blob;
    Reserves private _reserves;
    mapping(bool => Record) private _records;
    mapping(int8 => mapping(bytes3 => mapping(Phase => int256))) private _byNumber;
    mapping(string => mapping(bytes => uint16)) private _byText;

    function setPair(int8 small, uint8 count) external {
        _small = small;
        _count = count;
    }

    function setRest(bool flag, Phase phase, bytes3 tag, address account) external {
        _flag = flag;
        _phase = phase;
        _tag = tag;
        _account = account;
    }

    function shift(int24 tick, int64 spilled) external {
        _tick += tick;
        _spilled -= spilled;
    }

    function packed() external view returns (int8, uint8, bool, Phase, bytes3, address, int24, int64) {
        return (_small, _count, _flag, _phase, _tag, _account, _tick, _spilled);
    }

    function setStrings(string memory text, bytes memory blob) external {
        _text = text;
        _blob = blob;
    }

    function strings() external view returns (string memory, bytes memory) {
        return (_text, _blob);
    }

    function deleteSome() external {
        delete _small;
        delete _phase;
        delete _account;
        delete _text;
        delete _reserves;
    }

    function setReserves(Reserves memory value) external {
        _reserves = value;
    }

    function reserves() external view returns (Reserves memory) {
        return _reserves;
    }

    function setRecord(bool key, Record memory value) external {
        _records[key] = value;
    }

    function record(bool key) external view returns (Record memory) {
        return _records[key];
    }

    function deleteRecord(bool key) external {
        delete _records[key];
    }

    function addByNumber(int8 key, bytes3 tag, Phase phase, int256 amount) external returns (int256) {
        return _byNumber[key][tag][phase] += amount;
    }

    function setByText(string memory text, bytes memory blob, uint16 value) external {
        _byText[text][blob] = value;
        _byText["fixed"][blob] = value;
    }

    function byText(string memory text, bytes memory blob) external view returns (uint16) {
        return _byText[text][blob];
    }
}
