// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// Pays with the gas stipend alone.
contract Payer {
    function pay(address account) external payable {
        payable(account).transfer(1);
    }
}
