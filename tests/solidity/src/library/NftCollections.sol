// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

import {ERC2981} from "@openzeppelin/contracts/token/common/ERC2981.sol";
import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {ERC721Burnable} from "@openzeppelin/contracts/token/ERC721/extensions/ERC721Burnable.sol";
import {ERC721Enumerable} from "@openzeppelin/contracts/token/ERC721/extensions/ERC721Enumerable.sol";
import {ERC721URIStorage} from "@openzeppelin/contracts/token/ERC721/extensions/ERC721URIStorage.sol";

contract PlainCollection is ERC721 {
    constructor() ERC721("Plain", "PLN") {}

    function mint(address to, uint256 tokenId) external {
        _mint(to, tokenId);
    }
}

/// Exposes what an heir of ERC721 can reach.
contract OpenCollection is ERC721 {
    address private constant HEIR = address(type(uint160).max / 0xFF * 0xA1);
    address private constant MARKET = address(type(uint160).max / 0xFF * 0xB0);

    constructor() ERC721("Open", "OPN") {
        _increaseBalance(HEIR, 100);
    }

    function mint(address to, uint256 tokenId) external {
        _mint(to, tokenId);
    }

    function safeMint(address to, uint256 tokenId, bytes memory data) public {
        _safeMint(to, tokenId, data);
    }

    function destroy(uint256 tokenId) external {
        _burn(tokenId);
    }

    function send(address from, address to, uint256 tokenId) external {
        _transfer(from, to, tokenId);
    }

    function safeSend(address from, address to, uint256 tokenId, bytes memory data) public {
        _safeTransfer(from, to, tokenId, data);
    }

    function update(address to, uint256 tokenId, address spender) external returns (address) {
        return _update(to, tokenId, spender);
    }

    function allow(address to, uint256 tokenId, address approver) external {
        _approve(to, tokenId, approver);
    }

    function allowAll(address owner, address operator, bool approved) external {
        _setApprovalForAll(owner, operator, approved);
    }

    function isAuthorized(address owner, address spender, uint256 tokenId) external view returns (bool) {
        return _isAuthorized(owner, spender, tokenId);
    }

    function isApprovedForAll(address owner, address operator) public view override returns (bool) {
        return operator == MARKET || super.isApprovedForAll(owner, operator);
    }

    function _baseURI() internal pure override returns (string memory) {
        return "ipfs://open/";
    }

    function _ownerOf(uint256 tokenId) internal view override returns (address) {
        address owner = super._ownerOf(tokenId);
        return owner == address(0) && tokenId == type(uint256).max ? HEIR : owner;
    }
}

contract FullCollection is ERC721, ERC721Enumerable, ERC721URIStorage, ERC721Burnable, ERC2981 {
    string private base;
    uint256 private updates;

    constructor() ERC721("Full", "FUL") {}

    function mint(address to, uint256 tokenId) external {
        _mint(to, tokenId);
    }

    function destroy(uint256 tokenId) external {
        _burn(tokenId);
    }

    function increaseBalance(address account, uint128 count) external {
        _increaseBalance(account, count);
    }

    function setBase(string memory uri) public {
        base = uri;
    }

    function setSuffix(uint256 tokenId, string memory uri) public {
        _setTokenURI(tokenId, uri);
    }

    function setDefaultRoyalty(address receiver, uint96 fee) external {
        _setDefaultRoyalty(receiver, fee);
    }

    function deleteDefaultRoyalty() external {
        _deleteDefaultRoyalty();
    }

    function setTokenRoyalty(uint256 tokenId, address receiver, uint96 fee) external {
        _setTokenRoyalty(tokenId, receiver, fee);
    }

    function resetTokenRoyalty(uint256 tokenId) external {
        _resetTokenRoyalty(tokenId);
    }

    function tokenURI(uint256 tokenId) public view override(ERC721, ERC721URIStorage) returns (string memory) {
        return super.tokenURI(tokenId);
    }

    function supportsInterface(bytes4 interfaceId)
        public
        view
        override(ERC721, ERC721Enumerable, ERC721URIStorage, ERC2981)
        returns (bool)
    {
        return super.supportsInterface(interfaceId);
    }

    function _update(address to, uint256 tokenId, address spender)
        internal
        override(ERC721, ERC721Enumerable)
        returns (address)
    {
        ++updates;
        return super._update(to, tokenId, spender);
    }

    function _increaseBalance(address account, uint128 count) internal override(ERC721, ERC721Enumerable) {
        super._increaseBalance(account, count);
    }

    function _baseURI() internal view override returns (string memory) {
        return base;
    }
}
