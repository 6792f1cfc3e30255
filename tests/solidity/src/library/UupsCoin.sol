// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {UUPSUpgradeable} from "@openzeppelin/contracts/proxy/utils/UUPSUpgradeable.sol";
import {OwnableUpgradeable} from "@openzeppelin/contracts-upgradeable/access/OwnableUpgradeable.sol";
import {ERC20Upgradeable} from "@openzeppelin/contracts-upgradeable/token/ERC20/ERC20Upgradeable.sol";

contract UupsCoin is ERC20Upgradeable, OwnableUpgradeable, UUPSUpgradeable {
    uint64 private _fee;
    uint64 private _limit;

    constructor() {
        _disableInitializers();
    }

    function initialize(uint256 supply) external initializer {
        __ERC20_init("Coin", "COIN");
        __Ownable_init(msg.sender);
        _mint(msg.sender, supply);
    }

    function migrate(uint64 version, uint64 addedFee) external payable onlyOwner reinitializer(version) {
        _fee += addedFee;
        _limit = 1000;
    }

    function terms() external view returns (uint64, uint64) {
        return (_fee, _limit);
    }

    function _authorizeUpgrade(address) internal view override {
        _checkOwner();
    }
}
