// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.20;

import {CHEATS} from "./Cheats.sol";

/// A call or a transaction. `to` is empty for a creation.
struct Request {
    address from;
    bytes to;
    bytes data;
    uint256 value;
}

/// Writes JSON-RPC for `vm.rpc`, and reads its answers, which forge has turned into ABI values.
library Rpc {
    enum Status {
        Pending,
        Failed,
        Succeeded
    }

    /// Runs `eth_call` or `eth_estimateGas`. After a revert, `result` is its data. Other errors end the script.
    function run(string memory method, Request memory request) internal returns (bool success, bytes memory result) {
        string memory block_ = keccak256(bytes(method)) == keccak256("eth_call") ? ',"latest"' : "";
        try CHEATS.rpc(method, string.concat("[{", fields(request), "}", block_, "]")) returns (bytes memory answer) {
            return (true, answer);
        } catch (bytes memory failure) {
            return (false, revertDataIn(failure));
        }
    }

    function fields(Request memory request) internal pure returns (string memory) {
        return string.concat(
            request.to.length == 0 ? "" : string.concat('"to":"', CHEATS.toString(request.to), '",'),
            string.concat('"from":"', CHEATS.toString(request.from), '","data":"', CHEATS.toString(request.data)),
            string.concat('","value":', quantity(request.value))
        );
    }

    /// A number as JSON-RPC wants it: quoted, in hex, with no leading zeros.
    function quantity(uint256 value) internal pure returns (string memory) {
        bytes memory digits;
        do {
            digits = abi.encodePacked(bytes16("0123456789abcdef")[value & 15], digits);
            value >>= 4;
        } while (value != 0);
        return string.concat('"0x', string(digits), '"');
    }

    function number(string memory method) internal returns (uint256) {
        return toNumber(CHEATS.rpc(method, "[]"));
    }

    function toNumber(bytes memory bigEndian) internal pure returns (uint256) {
        return uint256(bytes32(bigEndian)) >> (256 - 8 * bigEndian.length);
    }

    function nextNonce(address account) internal returns (uint64) {
        string memory params = string.concat('["', CHEATS.toString(account), '","pending"]');
        return uint64(toNumber(CHEATS.rpc("eth_getTransactionCount", params)));
    }

    function hasCode(address account) internal returns (bool) {
        return CHEATS.rpc("eth_getCode", string.concat('["', CHEATS.toString(account), '","latest"]')).length != 0;
    }

    /// Forge gives a receipt as a tuple without names, in the order of its keys, and chains differ in their keys.
    /// `status` is the last field of one byte before `transactionHash`.
    function status(bytes32 hash) internal returns (Status) {
        bytes memory answer = CHEATS.rpc("eth_getTransactionReceipt", string.concat('["', CHEATS.toString(hash), '"]'));
        if (answer.length <= 32) return Status.Pending;
        uint256 field;
        while (field < answer.length && wordOfTuple(answer, field) != uint256(hash)) field += 32;
        while (field < answer.length && field != 0) {
            field -= 32;
            uint256 offset = wordOfTuple(answer, field);
            if (offset > field && wordOfTuple(answer, offset) == 1) {
                return wordOfTuple(answer, offset + 32) >> 248 == 1 ? Status.Succeeded : Status.Failed;
            }
        }
        revert(string.concat("R55: the receipt of ", CHEATS.toString(hash), " has no status"));
    }

    function revertWith(bytes memory data) internal pure {
        assembly ("memory-safe") {
            revert(add(data, 32), mload(data))
        }
    }

    /// The text in a cheatcode's error.
    function messageOf(bytes memory failure) internal pure returns (string memory) {
        bytes memory withoutSelector = new bytes(failure.length - 4);
        for (uint256 i; i < withoutSelector.length; i++) {
            withoutSelector[i] = failure[i + 4];
        }
        return abi.decode(withoutSelector, (string));
    }

    /// Zero past the end. The tuple starts after the word that points to it.
    function wordOfTuple(bytes memory answer, uint256 offset) private pure returns (uint256 word) {
        if (offset > answer.length - 64) return 0;
        assembly ("memory-safe") {
            word := mload(add(add(answer, 64), offset))
        }
    }

    /// Forge passes the node's error on only as text, which for a revert ends with `data: "0x…"`.
    function revertDataIn(bytes memory failure) private pure returns (bytes memory) {
        string memory message = messageOf(failure);
        string[] memory pieces = CHEATS.split(message, ', data: "0x');
        if (pieces.length > 1) {
            return CHEATS.parseBytes(string.concat("0x", CHEATS.split(pieces[pieces.length - 1], '"')[0]));
        }
        // geth leaves out the data when there is none.
        require(CHEATS.split(message, "execution reverted").length > 1, message);
        return "";
    }
}
