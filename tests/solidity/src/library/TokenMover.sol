// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";

contract TokenMover {
    using SafeERC20 for IERC20;

    function pay(IERC20 token, address to, uint256 value) external {
        token.safeTransfer(to, value);
    }

    function collect(IERC20 token, address to, uint256 value) external {
        token.safeTransferFrom(msg.sender, to, value);
    }

    function tryPay(IERC20 token, address to, uint256 value) external returns (bool) {
        return token.trySafeTransfer(to, value);
    }

    function tryCollect(IERC20 token, address to, uint256 value) external returns (bool) {
        return token.trySafeTransferFrom(msg.sender, to, value);
    }

    function allow(IERC20 token, address spender, uint256 value) external {
        token.forceApprove(spender, value);
    }

    function allowMore(IERC20 token, address spender, uint256 value) external {
        token.safeIncreaseAllowance(spender, value);
    }

    function allowLess(IERC20 token, address spender, uint256 value) external {
        token.safeDecreaseAllowance(spender, value);
    }
}
