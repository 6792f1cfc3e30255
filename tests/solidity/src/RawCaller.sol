// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable gas-calldata-parameters, avoid-low-level-calls, no-inline-assembly

/// Calls and deployments with bytes for arguments, and the precompiles.
contract RawCaller {
    uint256 private count;

    function raw(uint8 kind, address to, uint256 value, uint64 cap, bytes memory data)
        external
        payable
        returns (bool, bytes memory)
    {
        if (kind == 0) return to.call{value: value, gas: cap}(data);
        if (kind == 1) return to.staticcall{gas: cap}(data);
        if (kind == 2) return to.delegatecall{gas: cap}(data);
        bool ok;
        assembly ("memory-safe") {
            ok := callcode(cap, to, value, add(data, 32), mload(data), 0, 0)
        }
        return (ok, latest());
    }

    function glance(address to) external view returns (uint64, uint256) {
        (, bytes memory data) = to.staticcall("");
        return (uint64(data.length), data.length < 32 ? 0 : abi.decode(data, (uint256)));
    }

    function both(address first, address second, uint256 value)
        external
        returns (bytes memory, bytes memory, bytes memory)
    {
        (bool ok, bytes memory one) = first.call("");
        bytes memory two;
        (ok, two) = second.call{value: value}("");
        return (one, two, latest());
    }

    function bump() external {
        ++count;
    }

    function around(address to, bytes calldata data) external returns (uint256, uint256) {
        uint256 before = count;
        callOrRevert(to, 0, data);
        return (before, count);
    }

    function pay(address to, uint256 value) external {
        callOrRevert(to, value, "");
    }

    function createTwo(bytes memory first, bytes memory second, uint256 value, bytes32 salt)
        external
        returns (address, address, bytes memory)
    {
        address one;
        address two;
        assembly ("memory-safe") {
            one := create(value, add(first, 32), mload(first))
            two := create2(value, add(second, 32), mload(second), salt)
        }
        return (one, two, latest());
    }

    function recover(bytes32 hash, uint8 v, bytes32 r, bytes32 s) external pure returns (address) {
        return ecrecover(hash, v, r, s);
    }

    function sha(bytes calldata data) external pure returns (bytes32) {
        return sha256(data);
    }

    function callOrRevert(address to, uint256 value, bytes memory input) private {
        (bool ok, bytes memory data) = to.call{value: value}(input);
        if (ok) return;
        assembly ("memory-safe") {
            revert(add(data, 32), mload(data))
        }
    }

    function latest() private pure returns (bytes memory data) {
        uint256 size;
        assembly ("memory-safe") {
            size := returndatasize()
        }
        data = new bytes(size);
        assembly ("memory-safe") {
            returndatacopy(add(data, 32), 0, size)
        }
    }
}
