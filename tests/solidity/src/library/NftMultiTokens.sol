// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";

contract PlainMultiToken is ERC1155 {
    constructor() ERC1155("ipfs://plain/{id}") {}

    function mint(address to, uint256 id, uint256 value, bytes memory data) public {
        _mint(to, id, value, data);
    }
}

/// Exposes what an heir of ERC1155 can reach.
contract OpenMultiToken is ERC1155 {
    uint256 private updates;

    constructor() ERC1155("ipfs://open/{id}") {}

    function mint(address to, uint256 id, uint256 value, bytes memory data) public {
        _mint(to, id, value, data);
    }

    function mintBatch(address to, uint256[] memory ids, uint256[] memory values, bytes memory data) public {
        _mintBatch(to, ids, values, data);
    }

    function burn(address from, uint256 id, uint256 value) external {
        _burn(from, id, value);
    }

    function burnBatch(address from, uint256[] memory ids, uint256[] memory values) public {
        _burnBatch(from, ids, values);
    }

    function setTemplate(string memory template) public {
        _setURI(template);
    }

    function _update(address from, address to, uint256[] memory ids, uint256[] memory values) internal override {
        updates += ids.length + 1;
        super._update(from, to, ids, values);
    }
}
