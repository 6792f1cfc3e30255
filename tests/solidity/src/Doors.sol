// SPDX-License-Identifier: MIT OR Apache-2.0
/* solhint-disable one-contract-per-file, payable-fallback, no-complex-fallback */
pragma solidity ^0.8.28;

event Knocked(bool atFallback, bytes data);

contract BothDoors {
    receive() external payable {
        emit Knocked(false, "");
    }

    fallback() external {
        emit Knocked(true, msg.data);
    }
}

contract FallbackDoor {
    fallback() external payable {
        emit Knocked(true, msg.data);
    }
}
