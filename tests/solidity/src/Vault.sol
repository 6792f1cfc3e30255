// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// Takes ether in its constructor and in one function, and refuses it in the other.
contract Vault {
    mapping(address account => uint256) public depositOf;

    event Deposited(address indexed account, uint256 amount);

    error NoAccount();

    constructor(address account) payable {
        deposit(account);
    }

    function deposit(address account) public payable {
        require(account != address(0), NoAccount());
        depositOf[account] += msg.value;
        emit Deposited(account, msg.value);
    }
}
