// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {ERC721} from "./ERC721.sol";

/// Logs each token that it is offered, and then behaves in one of the ways that a receiver can.
contract NftReceiver {
    enum Manner {
        /// Answers with the selector.
        Accepts,
        /// Answers with another one.
        Refuses,
        /// Reverts with a custom error.
        Reverts,
        /// Reverts with no data.
        RevertsWithNothing,
        /// Succeeds with no answer.
        Silent,
        /// Answers with the selector, badly padded.
        Dirty,
        /// Passes the token on to the operator, and accepts.
        Reenters
    }

    Manner private immutable MANNER;

    event Offered(address operator, address from, uint256 tokenId, bytes data);

    error Unwanted(uint256 tokenId);

    constructor(Manner manner) {
        MANNER = manner;
    }

    // solhint-disable-next-line payable-fallback, no-complex-fallback
    fallback(bytes calldata input) external returns (bytes memory) {
        (address operator, address from, uint256 tokenId, bytes memory data) =
            abi.decode(input[4:], (address, address, uint256, bytes));
        emit Offered(operator, from, tokenId, data);
        if (MANNER == Manner.Refuses) return abi.encode(~msg.sig);
        if (MANNER == Manner.Reverts) revert Unwanted(tokenId);
        // solhint-disable-next-line reason-string, gas-custom-errors
        if (MANNER == Manner.RevertsWithNothing) revert();
        if (MANNER == Manner.Silent) return "";
        if (MANNER == Manner.Dirty) return abi.encodePacked(msg.sig, uint224(1));
        if (MANNER == Manner.Reenters) ERC721(msg.sender).safeTransferFrom(address(this), operator, tokenId, data);
        return abi.encode(msg.sig);
    }
}
