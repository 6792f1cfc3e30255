// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {Vault} from "./Vault.sol";

/// Deploys vaults with ether, by CREATE and by CREATE2.
contract VaultFactory {
    function open(address account, uint256 amount) external payable returns (address) {
        return address(new Vault{value: amount}(account));
    }

    function openWithSalt(address account, uint256 amount, bytes32 salt) external payable returns (address) {
        return address(new Vault{value: amount, salt: salt}(account));
    }
}
