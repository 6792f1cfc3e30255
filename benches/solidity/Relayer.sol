// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.24;

/// Makes a call with a cap on its gas, and keeps the answer, as a relayer or a multicall does.
contract Relayer {
    function relay(address to, uint256 cap, uint256 size) external returns (uint256 answered) {
        // solhint-disable-next-line avoid-low-level-calls
        (bool ok, bytes memory data) = to.call{gas: cap}(abi.encode(size));
        ok;
        return data.length;
    }
}
