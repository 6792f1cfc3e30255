// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.29;

// solhint-disable no-inline-assembly, avoid-low-level-calls

/// Chosen slots, a namespace, transient storage and re-entry.
contract StoredPlaces layout at 0xffffffffffffffff {
    /// @custom:storage-location erc7201:example.main
    struct Main {
        uint256 total;
        mapping(address => uint256) shares;
    }

    uint256 private constant CHOSEN = 0x1234 << 128;

    uint8 private _first;
    int8 private transient _step;
    address private transient _caller;
    uint8 private _second;
    uint256 private transient _sum;
    uint16[] private _queue;

    function main() private pure returns (Main storage namespace) {
        bytes32 slot = keccak256(abi.encode(uint256(keccak256("example.main")) - 1)) & ~bytes32(uint256(0xff));
        assembly {
            namespace.slot := slot
        }
    }

    function reenter(bytes memory data) private {
        (bool success, ) = address(this).call(data);
        assert(success);
    }

    function deposit(uint256 amount) external {
        main().total += amount;
        main().shares[msg.sender] += amount;
    }

    function choose(uint256 value) external {
        assembly {
            sstore(CHOSEN, value)
        }
    }

    function note(int8 step, uint256 amount) external returns (int8, address, uint256, uint256, uint256) {
        _caller = msg.sender;
        _step = step;
        --_step;
        _sum += amount;
        uint256 low;
        uint256 high;
        assembly {
            low := tload(0)
            high := tload(1)
        }
        return (_step, _caller, _sum, low, high);
    }

    function bump() external {
        ++_second;
        ++_step;
        delete _caller;
        _queue.pop();
    }

    function readAroundReentry() external returns (uint8, uint8, int8, address) {
        _queue.push(1);
        _caller = msg.sender;
        uint8 before = _second;
        reenter(abi.encodeCall(this.bump, ()));
        ++_first;
        return (before, _second, _step, _caller);
    }

    function walkWhileShrinking() external returns (uint16) {
        for (uint16 value = 1; value <= 5; ++value) _queue.push(value);
        uint16 sum = 0;
        for (uint256 index = 0; index < _queue.length; ++index) {
            sum += _queue[index];
            reenter(abi.encodeCall(this.bump, ()));
        }
        return sum;
    }
}
