// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file, no-complex-fallback, reason-string
// solhint-disable gas-increment-by-one, gas-custom-errors, gas-calldata-parameters
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20, SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

struct Signed {
    uint8 v;
    bytes32 r;
    bytes32 s;
}

contract GuideChild {
    address public parent;

    constructor(address parent_) payable {
        parent = parent_;
    }
}

/// The Solidity column of the tables in the guide.
contract Guide is Ownable {
    using SafeERC20 for IERC20;

    uint64 private constant MAX = 9;
    uint64 public count;
    uint112 public reserve;
    mapping(address => uint256) private owed;
    address[] private payers;
    uint256 private immutable RATE;

    event Paid(address indexed to, uint256 amount);

    error Full(uint64 count);
    error ReentrancyGuardReentrantCall();

    constructor(uint256 rate) Ownable(msg.sender) {
        RATE = rate;
    }

    receive() external payable {
        count += 1;
        owed[msg.sender] = msg.value;
        payers.push(msg.sender);
        reserve = uint112(msg.value);
    }

    fallback() external {}

    function payAll() external onlyOwner {
        require(count > 0, "empty");
        if (count > MAX) revert Full(count);
        uint256 amount = owed[msg.sender];
        delete owed[msg.sender];
        (bool isSent, ) = msg.sender.call{value: amount}("");
        require(isSent);
        emit Paid(msg.sender, amount);
    }

    function reward(IERC20 token, address to, bytes32 salt) external returns (address) {
        token.safeTransfer(to, to.balance + block.timestamp);
        return new GuideChild{salt: salt}(to).parent();
    }

    function quote(Guide oracle, uint256 amount) external view returns (uint256[3] memory quotes) {
        quotes[0] = (amount * RATE) / 100;
        unchecked {
            quotes[1] = amount - RATE;
        }
        quotes[2] = Math.mulDiv(amount, RATE, oracle.price());
    }

    function signer(Signed calldata signed) external view returns (address, bytes memory) {
        bytes32 hash = keccak256(abi.encode(address(this), block.chainid));
        return (ecrecover(hash, signed.v, signed.r, signed.s), abi.encodePacked(address(this), block.chainid));
    }

    function price() external pure returns (uint256) {
        return 1 ether;
    }

    function max() external pure returns (uint64 most) {
        return MAX;
    }

    function total(uint256[] memory amounts) external pure returns (uint256 sum) {
        for (uint256 index = 0; index < amounts.length; index++) sum += amounts[index];
    }

    function tokenURI() external pure returns (string memory) {
        return "";
    }

    function _transferOwnership(address to) internal override {
        payers.push(to);
        super._transferOwnership(to);
    }
}
