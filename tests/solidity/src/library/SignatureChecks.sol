// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

// Rust decodes arguments as solc does those in memory.
// solhint-disable gas-calldata-parameters

import {IERC1271} from "@openzeppelin/contracts/interfaces/IERC1271.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {MerkleProof} from "@openzeppelin/contracts/utils/cryptography/MerkleProof.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";

struct Party {
    string name;
    address[] wallets;
}

struct Letter {
    Party[] parties;
    bytes attachment;
    int16[2] stamps;
}

contract SignatureChecks {
    // solhint-disable gas-small-strings
    bytes32 private constant PARTY = keccak256("Party(string name,address[] wallets)");
    bytes32 private constant LETTER =
        keccak256("Letter(Party[] parties,bytes attachment,int16[2] stamps)Party(string name,address[] wallets)");
    // solhint-enable gas-small-strings

    function isSigned(address signer, bytes32 hash, bytes memory signature) external view returns (bool) {
        return SignatureChecker.isValidSignatureNow(signer, hash, signature);
    }

    function recover(bytes32 hash, bytes memory signature) external pure returns (address) {
        return ECDSA.recover(hash, signature);
    }

    function recoverCompact(bytes32 hash, bytes32 r, bytes32 vs) external pure returns (address) {
        return ECDSA.recover(hash, r, vs);
    }

    function personalHash(bytes memory message) external pure returns (bytes32) {
        return MessageHashUtils.toEthSignedMessageHash(message);
    }

    function letterHash(Letter memory letter) external pure returns (bytes32) {
        bytes memory parties;
        for (uint256 i = 0; i < letter.parties.length; ++i) {
            Party memory party = letter.parties[i];
            bytes32 wallets = keccak256(abi.encodePacked(party.wallets));
            parties = bytes.concat(parties, keccak256(abi.encode(PARTY, keccak256(bytes(party.name)), wallets)));
        }
        bytes32 stamps = keccak256(abi.encode(letter.stamps));
        return keccak256(abi.encode(LETTER, keccak256(parties), keccak256(letter.attachment), stamps));
    }

    function leafOf(address account, uint256 amount) external pure returns (bytes32) {
        return keccak256(bytes.concat(keccak256(abi.encode(account, amount))));
    }

    function verify(bytes32[] memory proof, bytes32 root, bytes32 leaf) external pure returns (bool) {
        return MerkleProof.verify(proof, root, leaf);
    }

    function verifyMulti(bytes32[] memory proof, bool[] memory flags, bytes32 root, bytes32[] memory leaves)
        external
        pure
        returns (bool)
    {
        return MerkleProof.multiProofVerify(proof, flags, root, leaves);
    }
}

contract KeyWallet is IERC1271 {
    address private immutable KEY;

    constructor(address key) {
        KEY = key;
    }

    function isValidSignature(bytes32 hash, bytes memory signature) external view returns (bytes4) {
        return ECDSA.recover(hash, signature) == KEY ? IERC1271.isValidSignature.selector : bytes4(0xffffffff);
    }
}
