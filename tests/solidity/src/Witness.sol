// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable no-complex-fallback

/// Logs and stores how it was called, and answers with the length of the calldata.
contract Witness {
    uint256 private calls;

    event Called(address context, address sender, uint256 value, bytes data);

    receive() external payable {
        note();
    }

    fallback(bytes calldata data) external payable returns (bytes memory) {
        note();
        return abi.encode(data.length);
    }

    function note() private {
        ++calls;
        emit Called(address(this), msg.sender, msg.value, msg.data);
    }
}
