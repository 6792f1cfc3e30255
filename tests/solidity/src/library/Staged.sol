// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// Its messages are those of the Rust contract.
// solhint-disable gas-custom-errors

import {OwnableUpgradeable} from "@openzeppelin/contracts-upgradeable/access/OwnableUpgradeable.sol";

contract Staged is OwnableUpgradeable {
    constructor(uint8[] memory steps) {
        for (uint256 i = 0; i < steps.length; ++i) take(steps[i]);
    }

    function initialize(uint8 step) public initializer {
        take(step);
    }

    function reinitialize(uint64 version, uint8 step) public reinitializer(version) {
        take(step);
    }

    function take(uint8 step) public {
        if (step == 0) return;
        if (step == 1) return initialize(0);
        if (step == 2) return initialize(1);
        if (step == 3) return reinitialize(3, 0);
        if (step == 4) return _disableInitializers();
        if (step == 5) return require(_isInitializing(), "idle");
        require(_getInitializedVersion() > 0, "new");
        __Ownable_init(msg.sender);
    }
}
