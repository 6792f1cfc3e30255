// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// Rust decodes arguments as solc decodes those in memory.
// solhint-disable gas-calldata-parameters

import {ERC1967Utils} from "@openzeppelin/contracts/proxy/ERC1967/ERC1967Utils.sol";

contract ProxySlots {
    function upgrade(address implementation, bytes memory data) external payable {
        ERC1967Utils.upgradeToAndCall(implementation, data);
    }

    function upgradeBeacon(address beacon, bytes memory data) external payable {
        ERC1967Utils.upgradeBeaconToAndCall(beacon, data);
    }

    function changeAdmin(address admin) external {
        ERC1967Utils.changeAdmin(admin);
    }

    function slots() external view returns (address, address, address) {
        return (ERC1967Utils.getImplementation(), ERC1967Utils.getAdmin(), ERC1967Utils.getBeacon());
    }
}
