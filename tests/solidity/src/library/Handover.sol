// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {Ownable, Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";

contract Handover is Ownable2Step {
    constructor(address firstOwner) Ownable(firstOwner) {}
}
