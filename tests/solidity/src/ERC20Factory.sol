// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {ERC20} from "./ERC20.sol";

/// Deploys tokens that it owns, and mints them for whoever asked for each.
contract ERC20Factory {
    mapping(address token => address) public creatorOf;

    event TokenCreated(address indexed creator, address token);

    error NotCreator(address account);

    function createToken() external returns (address) {
        return record(address(new ERC20(address(this))));
    }

    function createTokenWithSalt(bytes32 salt) external returns (address) {
        return record(address(new ERC20{salt: salt}(address(this))));
    }

    function mint(address token, address to, uint256 amount) external {
        require(creatorOf[token] == msg.sender, NotCreator(msg.sender));
        ERC20(token).mint(to, amount);
    }

    function balanceOf(address token, address account) external view returns (uint256) {
        return ERC20(token).balanceOf(account);
    }

    function record(address token) private returns (address) {
        creatorOf[token] = msg.sender;
        emit TokenCreated(msg.sender, token);
        return token;
    }
}
