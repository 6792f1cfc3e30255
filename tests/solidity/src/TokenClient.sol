// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {ERC20} from "./ERC20.sol";

/// Uses a token as any Solidity contract would. A caller for Rust contracts.
contract TokenClient {
    error Refused();

    function pay(address token, address to, uint256 amount) external {
        require(ERC20(token).transferFrom(msg.sender, to, amount), Refused());
    }

    function describe(address token, address account)
        external
        view
        returns (string memory name, string memory symbol, uint8 decimals, uint256 balance)
    {
        ERC20 erc20 = ERC20(token);
        return (erc20.name(), erc20.symbol(), erc20.decimals(), erc20.balanceOf(account));
    }
}
