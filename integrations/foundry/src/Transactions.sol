// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.20;

import {BROADCASTING_SCRIPT, CHEATS} from "./Cheats.sol";
import {Rlp} from "./Rlp.sol";
import {Request, Rpc} from "./Rpc.sol";

/// Estimates, signs and sends a transaction, and waits until it is mined.
library Transactions {
    uint256 private constant POLL_MILLISECONDS = 500;
    /// Ten minutes.
    uint256 private constant POLLS = 1200;

    function submit(Request memory request) internal returns (bytes32 hash, uint64 nonce) {
        require(
            CHEATS.isContext(BROADCASTING_SCRIPT),
            "R55: transactions are sent at once and have no dry run, so they need `forge script --broadcast`"
        );
        nonce = Rpc.nextNonce(request.from);
        require(
            CHEATS.getNonce(request.from) <= nonce,
            "R55: forge holds a broadcast of this sender until the script ends; make it later, or from another account"
        );
        (bool success, bytes memory result) = Rpc.run("eth_estimateGas", request);
        if (!success) Rpc.revertWith(result);
        // The state may change before the transaction is mined.
        uint256 gas = Rpc.toNumber(result) * 11 / 10;
        hash = hasKey(request.from) ? sendSigned(request, nonce, gas) : sendUnlocked(request, nonce, gas);
        waitFor(hash);
    }

    function hasKey(address account) private view returns (bool) {
        address[] memory wallets = CHEATS.getWallets();
        for (uint256 i; i < wallets.length; i++) {
            if (wallets[i] == account) return true;
        }
        return false;
    }

    function sendUnlocked(Request memory request, uint64 nonce, uint256 gas) private returns (bytes32) {
        string memory params = string.concat(
            "[{", Rpc.fields(request), ',"nonce":', Rpc.quantity(nonce), ',"gas":', Rpc.quantity(gas), "}]"
        );
        (bool sent, bytes memory answer) =
            address(CHEATS).call(abi.encodeCall(CHEATS.rpc, ("eth_sendTransaction", params)));
        if (sent) return bytes32(abi.decode(answer, (bytes)));
        revert(
            string.concat(
                "R55: forge has no key for ",
                CHEATS.toString(request.from),
                " (give --account, --keystore or --private-key), and the node did not sign: ",
                Rpc.messageOf(answer)
            )
        );
    }

    /// An EIP-1559 transaction.
    function sendSigned(Request memory request, uint64 nonce, uint256 gas) private returns (bytes32) {
        bytes memory fields = bytes.concat(
            Rlp.number(Rpc.number("eth_chainId")),
            Rlp.number(nonce),
            Rlp.number(Rpc.number("eth_maxPriorityFeePerGas")),
            // The cap leaves room for the base fee to rise.
            Rlp.number(2 * Rpc.number("eth_gasPrice")),
            Rlp.number(gas)
        );
        fields = bytes.concat(fields, Rlp.blob(request.to), Rlp.number(request.value), Rlp.blob(request.data));
        fields = bytes.concat(fields, Rlp.list("")); // The access list.
        (uint8 v, bytes32 r, bytes32 s) = CHEATS.sign(request.from, keccak256(envelope(fields)));
        fields = bytes.concat(fields, Rlp.number(v - 27), Rlp.number(uint256(r)), Rlp.number(uint256(s)));
        return
            bytes32(CHEATS.rpc("eth_sendRawTransaction", string.concat('["', CHEATS.toString(envelope(fields)), '"]')));
    }

    function envelope(bytes memory fields) private pure returns (bytes memory) {
        return bytes.concat(hex"02", Rlp.list(fields));
    }

    function waitFor(bytes32 hash) private {
        string memory subject = string.concat("R55: the transaction ", CHEATS.toString(hash));
        for (uint256 poll; poll < POLLS; poll++) {
            Rpc.Status status = Rpc.status(hash);
            if (status == Rpc.Status.Succeeded) return;
            if (status == Rpc.Status.Failed) revert(string.concat(subject, " was mined, and failed"));
            CHEATS.sleep(POLL_MILLISECONDS);
        }
        revert(string.concat(subject, " is not mined after ten minutes, but still may be"));
    }
}
