// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable gas-calldata-parameters, no-inline-assembly, avoid-tx-origin

/// Reports its call, transaction and block, logs raw topics, and destroys itself.
contract Surroundings {
    function ofCall() external payable returns (address, uint256, address, uint256, address, uint256, bytes memory) {
        return (address(this), address(this).balance, msg.sender, msg.value, tx.origin, tx.gasprice, msg.data);
    }

    function ofBlock() external view returns (address, uint256[7] memory) {
        return (
            block.coinbase,
            [
                block.timestamp,
                block.number,
                block.prevrandao,
                block.gaslimit,
                block.basefee,
                block.blobbasefee,
                block.chainid
            ]
        );
    }

    function ofAccount(address account) external view returns (uint256, uint64, bytes32, bytes memory) {
        return (account.balance, uint64(account.code.length), account.codehash, account.code);
    }

    function hashes(uint256 number, uint256 index) external view returns (bytes32, bytes32) {
        return (blockhash(number), blobhash(index));
    }

    function runsOwnCode() external view returns (bool) {
        bytes32 hash;
        assembly ("memory-safe") {
            codecopy(mload(0x40), 0, codesize())
            hash := keccak256(mload(0x40), codesize())
        }
        return hash == address(this).codehash;
    }

    function roughGas() external view returns (uint64) {
        return uint64(gasleft() / 100_000);
    }

    function logAll(bytes32[4] calldata topics, bytes memory data) external {
        (bytes32 a, bytes32 b, bytes32 c, bytes32 d) = (topics[0], topics[1], topics[2], topics[3]);
        assembly ("memory-safe") {
            let start := add(data, 32)
            log0(start, mload(data))
            log1(start, mload(data), a)
            log2(start, mload(data), a, b)
            log3(start, mload(data), a, b, c)
            log4(start, mload(data), a, b, c, d)
        }
    }

    function destroy(address payable heir) external {
        selfdestruct(heir);
    }
}
