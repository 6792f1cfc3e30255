// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// The functions, event, errors and slot of OpenZeppelin 5's `Ownable`.
abstract contract Owned {
    address public owner;

    event OwnershipTransferred(address indexed previousOwner, address indexed newOwner);

    error OwnableUnauthorizedAccount(address account);
    error OwnableInvalidOwner(address owner);

    modifier byOwner() {
        require(msg.sender == owner, OwnableUnauthorizedAccount(msg.sender));
        _;
    }

    function transferOwnership(address newOwner) external byOwner {
        appoint(newOwner);
    }

    function renounceOwnership() public virtual byOwner {
        emit OwnershipTransferred(owner, address(0));
        delete owner;
    }

    function appoint(address successor) internal {
        require(successor != address(0), OwnableInvalidOwner(successor));
        emit OwnershipTransferred(owner, successor);
        owner = successor;
    }
}
