// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Permit.sol";
import {ERC20Votes} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Votes.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Nonces} from "@openzeppelin/contracts/utils/Nonces.sol";

contract PermitToken is ERC20, ERC20Permit {
    constructor() ERC20("Permit Token", "PRM") ERC20Permit("Permit Token") {}

    function mint(address to, uint256 value) external {
        _mint(to, value);
    }
}

contract VotesToken is ERC20, ERC20Permit, ERC20Votes {
    constructor() ERC20("Votes Token", "VOT") ERC20Permit("Votes Token") {}

    function mint(address to, uint256 value) external {
        _mint(to, value);
    }

    function nonces(address owner) public view override(ERC20Permit, Nonces) returns (uint256) {
        return super.nonces(owner);
    }

    function _update(address from, address to, uint256 value) internal override(ERC20, ERC20Votes) {
        super._update(from, to, value);
    }
}

contract TimedVotesToken is ERC20Votes {
    constructor(string memory name_, string memory version) ERC20("Timed", "TIM") EIP712(name_, version) {}

    function mint(address to, uint256 value) external {
        _mint(to, value);
    }

    function burn(address from, uint256 value) external {
        _burn(from, value);
    }

    function clock() public view override returns (uint48) {
        return uint48(block.timestamp);
    }

    function _maxSupply() internal view override returns (uint256) {
        return super._maxSupply() << 47;
    }
}
