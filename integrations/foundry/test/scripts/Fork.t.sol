// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {R55} from "r55/R55.sol";
import {IPoints} from "../target/r55/IPoints.sol";

interface Environment {
    function envAddress(string calldata name) external view returns (address);
}

contract ForkTest {
    address private points = Environment(address(uint160(uint256(keccak256("hevm cheat code"))))).envAddress("POINTS");

    function test_Directly() external view {
        require(IPoints(points).decimals() == 18);
    }

    function test_ThroughTheChain() external {
        require(abi.decode(R55.call(points, abi.encodeCall(IPoints.decimals, ())), (uint8)) == 18);
    }
}
