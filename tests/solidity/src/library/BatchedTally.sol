// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";

contract BatchedTally is Multicall {
    mapping(address account => uint256) private counts;

    function count(uint256 amount) external returns (uint256) {
        return counts[msg.sender] += amount;
    }
}
