// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.20;

import {ANY_SCRIPT, CHEATS} from "./Cheats.sol";

/// Gives a second run of a script the results of the first, so that nothing is sent twice.
///
/// Forge runs a script again when it learns the sender of the script's linked libraries only from the first run.
/// Storage starts afresh in each run, so it counts the steps. The process's environment lasts, so it keeps the results.
library Journal {
    struct Step {
        string variable;
        bytes32 request;
        /// Empty until the step has been taken.
        bytes result;
    }

    bytes32 private constant COUNT_SLOT = keccak256("r55.foundry.journal");

    function next(bytes memory request) internal returns (Step memory step) {
        // Tests share an environment, and must not see each other's results.
        if (!CHEATS.isContext(ANY_SCRIPT)) return step;
        step.variable = string.concat("R55_STEP_", CHEATS.toString(count()));
        step.request = keccak256(abi.encode(block.chainid, request));
        bytes memory entry = CHEATS.envOr(step.variable, "");
        if (entry.length == 0) return step;
        bytes32 earlierRequest;
        (earlierRequest, step.result) = abi.decode(entry, (bytes32, bytes));
        require(
            earlierRequest == step.request, "R55: forge ran the script again, and it did something else; give --sender"
        );
    }

    function record(Step memory step, bytes memory result) internal {
        step.result = result;
        if (bytes(step.variable).length == 0) return;
        CHEATS.setEnv(step.variable, CHEATS.toString(abi.encode(step.request, result)));
    }

    function count() private returns (uint256 steps) {
        bytes32 slot = COUNT_SLOT;
        assembly ("memory-safe") {
            steps := add(sload(slot), 1)
            sstore(slot, steps)
        }
    }
}
