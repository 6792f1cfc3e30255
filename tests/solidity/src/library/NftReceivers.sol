// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

import {IERC1155} from "@openzeppelin/contracts/token/ERC1155/IERC1155.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";

/// Logs what it is given, and accepts it.
contract TokenInbox {
    event Received(address operator, address from, uint256[] ids, uint256[] values, bytes data);

    function onERC721Received(address operator, address from, uint256 id, bytes calldata data)
        external
        returns (bytes4)
    {
        emit Received(operator, from, alone(id), new uint256[](0), data);
        return msg.sig;
    }

    function onERC1155Received(address operator, address from, uint256 id, uint256 value, bytes calldata data)
        external
        returns (bytes4)
    {
        emit Received(operator, from, alone(id), alone(value), data);
        return msg.sig;
    }

    function onERC1155BatchReceived(
        address operator,
        address from,
        uint256[] calldata ids,
        uint256[] calldata values,
        bytes calldata data
    ) external returns (bytes4) {
        emit Received(operator, from, ids, values, data);
        return msg.sig;
    }

    function alone(uint256 number) private pure returns (uint256[] memory list) {
        list = new uint256[](1);
        list[0] = number;
    }
}

/// Logs each callback of ERC-721 or ERC-1155, and then behaves in one of the ways that a receiver can.
contract MoodyReceiver {
    enum Mood {
        /// Answers with the selector.
        Accepts,
        /// Answers with the selector of another callback.
        Confuses,
        /// Reverts with a custom error.
        Reverts,
        /// Reverts with no data.
        RevertsWithNothing,
        /// Succeeds with no answer.
        Silent,
        /// Answers with the selector, badly padded.
        Dirty,
        /// Passes the tokens on to the operator, and accepts.
        Reenters
    }

    bytes4 private constant SINGLE = TokenInbox.onERC1155Received.selector;
    bytes4 private constant BATCH = TokenInbox.onERC1155BatchReceived.selector;

    Mood private immutable MOOD;

    event Called(bytes input);

    error NotWanted();

    constructor(Mood mood) {
        MOOD = mood;
    }

    // solhint-disable-next-line payable-fallback, no-complex-fallback
    fallback(bytes calldata input) external returns (bytes memory) {
        emit Called(input);
        if (MOOD == Mood.Confuses) return abi.encode(msg.sig == SINGLE ? BATCH : SINGLE);
        if (MOOD == Mood.Reverts) revert NotWanted();
        // solhint-disable-next-line reason-string, gas-custom-errors
        if (MOOD == Mood.RevertsWithNothing) revert();
        if (MOOD == Mood.Silent) return "";
        if (MOOD == Mood.Dirty) return abi.encodePacked(msg.sig, uint224(1));
        if (MOOD == Mood.Reenters) passOn(input[4:]);
        return abi.encode(msg.sig);
    }

    function passOn(bytes calldata arguments) private {
        if (msg.sig == SINGLE) {
            (address operator,, uint256 id, uint256 value) = abi.decode(arguments, (address, address, uint256, uint256));
            IERC1155(msg.sender).safeTransferFrom(address(this), operator, id, value, "");
        } else if (msg.sig == BATCH) {
            (address operator,, uint256[] memory ids, uint256[] memory values) =
                abi.decode(arguments, (address, address, uint256[], uint256[]));
            IERC1155(msg.sender).safeBatchTransferFrom(address(this), operator, ids, values, "");
        } else {
            (address operator,, uint256 id) = abi.decode(arguments, (address, address, uint256));
            IERC721(msg.sender).safeTransferFrom(address(this), operator, id);
        }
    }
}
