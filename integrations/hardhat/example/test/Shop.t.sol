// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {IPoints} from "../contracts/r55/IPoints.sol";
import {Shop} from "../contracts/Shop.sol";

/// Solidity tests run on Hardhat's own EVM, which cannot run Rust, so this one stands in for the token.
contract ShopTest {
    uint256 private minted;

    function mint(address, uint256 amount) external {
        minted += amount;
    }

    function test_MintsWhatIsPaidFor() external {
        new Shop(IPoints(address(this))).buy{value: 3 gwei}(3);
        require(minted == 3, "the shop minted another amount");
    }
}
