// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {ERC20} from "./ERC20.sol";

/// Deploys one token for each account, owned by that account.
contract Launchpad {
    mapping(address owner => address) public tokenOf;

    event Launched(address indexed owner, address token);

    error AlreadyLaunched(address token);

    function launch() external returns (address) {
        address token = tokenOf[msg.sender];
        require(token == address(0), AlreadyLaunched(token));
        token = address(new ERC20(msg.sender));
        tokenOf[msg.sender] = token;
        emit Launched(msg.sender, token);
        return token;
    }
}
