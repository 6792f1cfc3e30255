// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.20;

import {R55} from "r55/R55.sol";
import {IPoints} from "../target/r55/IPoints.sol";

contract Deploy {
    function run() external returns (address points, uint256 balance) {
        points = R55.deploy(msg.sender, "target/r55/Points.json", abi.encode(msg.sender));
        R55.send(msg.sender, points, abi.encodeCall(IPoints.mint, (msg.sender, 100)));
        balance = abi.decode(R55.call(points, abi.encodeCall(IPoints.balanceOf, (msg.sender))), (uint256));
    }
}
