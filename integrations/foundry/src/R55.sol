// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.20;

import {CHEATS} from "./Cheats.sol";
import {Journal} from "./Journal.sol";
import {Request, Rpc} from "./Rpc.sol";
import {Transactions} from "./Transactions.sol";

/// Deploys and calls Rust contracts from a `forge script`.
///
/// Forge's own EVM cannot run them, so each function asks the chain of `--rpc-url`. A transaction is mined before its
/// function returns, and stays even if the script fails later. A revert on the chain reverts the script with the same
/// data. `from` signs with a key that forge has, or else the node signs.
library R55 {
    /// Deploys the contract whose artifact is at `path`, after those of its parts that the chain lacks.
    function deploy(address from, string memory path, bytes memory arguments) internal returns (address) {
        return deploy(from, path, arguments, 0);
    }

    function deploy(address from, string memory path, bytes memory arguments, uint256 value)
        internal
        returns (address)
    {
        string memory artifact = CHEATS.readFile(path);
        for (uint256 i;; i++) {
            string memory part = string.concat(".parts[", CHEATS.toString(i), "]");
            if (!CHEATS.keyExistsJson(artifact, part)) break;
            deployPart(from, artifact, part);
        }
        return create(from, bytes.concat(CHEATS.parseJsonBytes(artifact, ".bytecode.object"), arguments), value);
    }

    /// Deploys any creation code, such as that of a Solidity contract whose constructor calls a Rust one.
    function create(address from, bytes memory creationCode, uint256 value) internal returns (address) {
        (, uint64 nonce) = transact(Request(from, "", creationCode, value));
        return CHEATS.computeCreateAddress(from, nonce);
    }

    function send(address from, address to, bytes memory data) internal returns (bytes32 hash) {
        return send(from, to, data, 0);
    }

    function send(address from, address to, bytes memory data, uint256 value) internal returns (bytes32 hash) {
        if (data.length != 0) requireCode(to, "contract");
        (hash,) = transact(Request(from, abi.encodePacked(to), data, value));
    }

    /// Calls at the latest block, from the zero address, and changes nothing.
    function call(address to, bytes memory data) internal returns (bytes memory result) {
        requireCode(to, "contract");
        bool success;
        (success, result) = tryCall(address(0), to, data, 0);
        if (!success) Rpc.revertWith(result);
    }

    /// As Solidity's low-level `call`, but changes nothing. After a revert, `result` is its data.
    function tryCall(address from, address to, bytes memory data, uint256 value)
        internal
        returns (bool success, bytes memory result)
    {
        Request memory request = Request(from, abi.encodePacked(to), data, value);
        Journal.Step memory step = Journal.next(abi.encode("call", request));
        if (step.result.length == 0) {
            (success, result) = Rpc.run("eth_call", request);
            Journal.record(step, abi.encode(success, result));
        }
        return abi.decode(step.result, (bool, bytes));
    }

    function deployPart(address from, string memory artifact, string memory part) private {
        // Not in the journal: the chain itself shows whether this has been done.
        if (Rpc.hasCode(CHEATS.parseJsonAddress(artifact, string.concat(part, ".address")))) return;
        address proxy = CHEATS.parseJsonAddress(artifact, string.concat(part, ".to"));
        requireCode(proxy, "deployment proxy, which a large contract needs,");
        bytes memory data = CHEATS.parseJsonBytes(artifact, string.concat(part, ".data"));
        Transactions.submit(Request(from, abi.encodePacked(proxy), data, 0));
    }

    function transact(Request memory request) private returns (bytes32 hash, uint64 nonce) {
        Journal.Step memory step = Journal.next(abi.encode("transaction", request));
        if (step.result.length == 0) {
            (hash, nonce) = Transactions.submit(request);
            Journal.record(step, abi.encode(hash, nonce));
        }
        (hash, nonce) = abi.decode(step.result, (bytes32, uint64));
        // Forge takes the nonces of later broadcasts from its own copy of the chain.
        if (CHEATS.getNonce(request.from) <= nonce) CHEATS.setNonceUnsafe(request.from, nonce + 1);
    }

    function requireCode(address account, string memory what) private {
        require(Rpc.hasCode(account), string.concat("R55: the chain has no ", what, " at ", CHEATS.toString(account)));
    }
}
