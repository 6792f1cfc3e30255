// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {IPoints} from "./r55/IPoints.sol";

/// Sells the points of a Rust token that it owns.
contract Shop {
    uint256 public constant PRICE = 1 gwei;
    IPoints public immutable points;

    error WrongPayment(uint256 expected);

    constructor(IPoints points_) {
        points = points_;
    }

    function buy(uint256 amount) external payable {
        require(msg.value == amount * PRICE, WrongPayment(amount * PRICE));
        points.mint(msg.sender, amount);
    }
}
