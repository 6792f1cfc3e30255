// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {Lockable} from "./Lockable.sol";

contract Guarded is Lockable {
    uint32 private taken;

    error ReentrancyGuardReentrantCall();

    modifier locking() {
        require(!locked, ReentrancyGuardReentrantCall());
        locked = true;
        _;
        locked = false;
    }

    function run(bytes[] calldata calls) public returns (bytes[] memory) {
        bytes[] memory reasons = new bytes[](calls.length);
        for (uint256 i; i < calls.length; ++i) {
            // solhint-disable-next-line avoid-low-level-calls
            (bool succeeded, bytes memory output) = address(this).call(calls[i]);
            if (!succeeded) reasons[i] = output;
        }
        return reasons;
    }

    function runLocked(bytes[] calldata calls) external locking returns (bytes[] memory) {
        return run(calls);
    }

    function step(bool fail) public locking {
        // solhint-disable-next-line gas-custom-errors
        require(!fail, "failed");
        ++taken;
    }

    function retry() external {
        step(false);
    }

    function steps() external view returns (uint32) {
        require(!locked, ReentrancyGuardReentrantCall());
        return taken;
    }

    /// A modifier would never get to unlock.
    function close() external {
        require(!locked, ReentrancyGuardReentrantCall());
        closeUnlocked();
    }

    function closeUnlocked() public {
        selfdestruct(payable(msg.sender));
    }
}
