// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {ERC20, IERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC4626} from "@openzeppelin/contracts/token/ERC20/extensions/ERC4626.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

contract LimitedVault is ERC4626 {
    uint64 private entries;
    uint64 private exits;
    uint8 private immutable OFFSET;

    constructor(IERC20 asset_, uint8 offset) ERC20("Limited", "LTD") ERC4626(asset_) {
        OFFSET = offset;
    }

    function maxDeposit(address) public view override returns (uint256) {
        return Math.saturatingSub(type(uint128).max, totalAssets());
    }

    function maxMint(address) public view override returns (uint256) {
        return previewDeposit(maxDeposit(address(0)));
    }

    function previewRedeem(uint256 shares) public view override returns (uint256) {
        uint256 assets = super.previewRedeem(shares);
        return assets - assets / 10;
    }

    function _deposit(address sender, address owner, uint256 assets, uint256 shares) internal override {
        ++entries;
        super._deposit(sender, owner, assets, shares);
    }

    function _transferOut(address to, uint256 assets) internal override {
        ++exits;
        super._transferOut(to, assets);
    }

    function _decimalsOffset() internal view override returns (uint8) {
        return OFFSET;
    }
}
