// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

/// A token with the functions, events, errors and slots of OpenZeppelin 5's `ERC20, Ownable`.
/// Its gas is the bar for the Rust token, so it skips the overflow checks that cannot fail.
contract ERC20 {
    mapping(address account => uint256) public balanceOf;
    mapping(address owner => mapping(address spender => uint256)) public allowance;
    uint256 public totalSupply;
    string public name = "R55 Token";
    string public symbol = "R55";
    address public owner;

    event Transfer(address indexed from, address indexed to, uint256 value);
    event Approval(address indexed owner, address indexed spender, uint256 value);
    event OwnershipTransferred(address indexed previousOwner, address indexed newOwner);

    error ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed);
    error ERC20InsufficientAllowance(address spender, uint256 allowance, uint256 needed);
    error ERC20InvalidSender(address sender);
    error ERC20InvalidReceiver(address receiver);
    error ERC20InvalidApprover(address approver);
    error ERC20InvalidSpender(address spender);
    error OwnableUnauthorizedAccount(address account);
    error OwnableInvalidOwner(address owner);

    modifier byOwner() {
        require(msg.sender == owner, OwnableUnauthorizedAccount(msg.sender));
        _;
    }

    constructor(address owner_) {
        require(owner_ != address(0), OwnableInvalidOwner(owner_));
        handOver(owner_);
    }

    function decimals() external pure returns (uint8) {
        return 18;
    }

    function mint(address to, uint256 amount) external byOwner {
        require(to != address(0), ERC20InvalidReceiver(to));
        totalSupply += amount;
        credit(address(0), to, amount);
    }

    function transfer(address to, uint256 value) external returns (bool) {
        moveTokens(msg.sender, to, value);
        return true;
    }

    function approve(address spender, uint256 value) external returns (bool) {
        allow(msg.sender, spender, value);
        emit Approval(msg.sender, spender, value);
        return true;
    }

    function transferFrom(address from, address to, uint256 value) external returns (bool) {
        uint256 allowed = allowance[from][msg.sender];
        if (allowed != type(uint256).max) {
            require(value <= allowed, ERC20InsufficientAllowance(msg.sender, allowed, value));
            unchecked {
                allow(from, msg.sender, allowed - value);
            }
        }
        moveTokens(from, to, value);
        return true;
    }

    function transferOwnership(address newOwner) external byOwner {
        require(newOwner != address(0), OwnableInvalidOwner(newOwner));
        handOver(newOwner);
    }

    function renounceOwnership() external byOwner {
        handOver(address(0));
    }

    function moveTokens(address from, address to, uint256 value) private {
        if (from == address(0)) revert ERC20InvalidSender(from);
        if (to == address(0)) revert ERC20InvalidReceiver(to);
        uint256 held = balanceOf[from];
        if (held < value) revert ERC20InsufficientBalance(from, held, value);
        unchecked {
            balanceOf[from] = held - value;
        }
        credit(from, to, value);
    }

    function credit(address from, address to, uint256 value) private {
        // No balance exceeds the supply, which fits in a word.
        unchecked {
            balanceOf[to] += value;
        }
        emit Transfer(from, to, value);
    }

    function allow(address holder, address spender, uint256 value) private {
        if (holder == address(0)) revert ERC20InvalidApprover(holder);
        if (spender == address(0)) revert ERC20InvalidSpender(spender);
        allowance[holder][spender] = value;
    }

    function handOver(address successor) private {
        emit OwnershipTransferred(owner, successor);
        owner = successor;
    }
}
