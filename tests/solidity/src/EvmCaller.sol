// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {ValueStore} from "./ValueStore.sol";

/// Calls a value store, and passes its reverts up.
contract EvmCaller {
    function setValue(address target, uint256 value) external {
        ValueStore(target).set(value);
    }

    function getValue(address target) external view returns (uint256) {
        return ValueStore(target).get();
    }
}
