// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

import {Owned} from "./Owned.sol";

interface INftReceiver {
    function onERC721Received(address operator, address from, uint256 tokenId, bytes calldata data)
        external
        returns (bytes4);
}

/// Its variables come before the owner.
abstract contract NftLedger {
    string public name = "R55 NFT";
    string public symbol = "RNFT";
    mapping(uint256 tokenId => address) internal holders;
    mapping(address holder => uint256) internal counts;
    mapping(uint256 tokenId => address) internal delegates;
    mapping(address owner => mapping(address operator => bool)) public isApprovedForAll;
}

/// A collection with the functions, events, errors and slots of OpenZeppelin 5's `ERC721, Ownable`.
/// As there, a caller of zero needs no approval.
contract ERC721 is NftLedger, Owned {
    event Transfer(address indexed from, address indexed to, uint256 indexed tokenId);
    event Approval(address indexed owner, address indexed approved, uint256 indexed tokenId);
    event ApprovalForAll(address indexed owner, address indexed operator, bool approved);

    error ERC721InvalidOwner(address owner);
    error ERC721NonexistentToken(uint256 tokenId);
    error ERC721IncorrectOwner(address sender, uint256 tokenId, address owner);
    error ERC721InvalidSender(address sender);
    error ERC721InvalidReceiver(address receiver);
    error ERC721InsufficientApproval(address operator, uint256 tokenId);
    error ERC721InvalidApprover(address approver);
    error ERC721InvalidOperator(address operator);

    constructor(address owner_) {
        appoint(owner_);
    }

    function supportsInterface(bytes4 interfaceId) external pure returns (bool) {
        return interfaceId == 0x01ffc9a7 || interfaceId == 0x80ac58cd || interfaceId == 0x5b5e139f;
    }

    function tokenURI(uint256 tokenId) external view returns (string memory) {
        ownerOf(tokenId);
        return "";
    }

    function balanceOf(address owner) external view returns (uint256) {
        require(owner != address(0), ERC721InvalidOwner(owner));
        return counts[owner];
    }

    function ownerOf(uint256 tokenId) public view returns (address) {
        require(holders[tokenId] != address(0), ERC721NonexistentToken(tokenId));
        return holders[tokenId];
    }

    function getApproved(uint256 tokenId) public view returns (address) {
        ownerOf(tokenId);
        return delegates[tokenId];
    }

    function mint(address to, uint256 tokenId) external byOwner {
        require(to != address(0), ERC721InvalidReceiver(to));
        require(holders[tokenId] == address(0), ERC721InvalidSender(address(0)));
        deliver(address(0), to, tokenId);
    }

    function approve(address to, uint256 tokenId) external {
        address holder = ownerOf(tokenId);
        require(callerManages(holder), ERC721InvalidApprover(msg.sender));
        delegates[tokenId] = to;
        emit Approval(holder, to, tokenId);
    }

    function setApprovalForAll(address operator, bool approved) external {
        require(msg.sender != address(0), ERC721InvalidApprover(msg.sender));
        require(operator != address(0), ERC721InvalidOperator(operator));
        isApprovedForAll[msg.sender][operator] = approved;
        emit ApprovalForAll(msg.sender, operator, approved);
    }

    function transferFrom(address from, address to, uint256 tokenId) public {
        require(to != address(0), ERC721InvalidReceiver(to));
        address holder = holders[tokenId];
        require(
            callerManages(holder) || getApproved(tokenId) == msg.sender, ERC721InsufficientApproval(msg.sender, tokenId)
        );
        require(holder == from, ERC721IncorrectOwner(from, tokenId, holder));
        if (from != address(0)) {
            delete delegates[tokenId];
            --counts[from];
        }
        deliver(from, to, tokenId);
    }

    function safeTransferFrom(address from, address to, uint256 tokenId) external {
        safeTransferFrom(from, to, tokenId, "");
    }

    function safeTransferFrom(address from, address to, uint256 tokenId, bytes memory data) public {
        transferFrom(from, to, tokenId);
        if (to.code.length == 0) return;
        bytes memory offer = abi.encodeCall(INftReceiver.onERC721Received, (msg.sender, from, tokenId, data));
        // solhint-disable-next-line avoid-low-level-calls
        (bool succeeded, bytes memory output) = to.call(offer);
        if (!succeeded && output.length != 0) {
            // solhint-disable-next-line no-inline-assembly
            assembly {
                revert(add(output, 32), mload(output))
            }
        }
        require(
            succeeded && abi.decode(output, (bytes4)) == INftReceiver.onERC721Received.selector,
            ERC721InvalidReceiver(to)
        );
    }

    function callerManages(address holder) private view returns (bool) {
        return msg.sender == address(0) || msg.sender == holder || isApprovedForAll[holder][msg.sender];
    }

    function deliver(address from, address to, uint256 tokenId) private {
        ++counts[to];
        holders[tokenId] = to;
        emit Transfer(from, to, tokenId);
    }
}
