// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {AccessControl} from "@openzeppelin/contracts/access/AccessControl.sol";

contract RoleBook is AccessControl {
    bytes32 private constant MANAGER = keccak256("MANAGER_ROLE");

    constructor(address admin) {
        _grantRole(DEFAULT_ADMIN_ROLE, admin);
        _grantRole(MANAGER, admin);
    }

    function setRoleAdmin(bytes32 role, bytes32 adminRole) external onlyRole(MANAGER) {
        _setRoleAdmin(role, adminRole);
    }
}
