// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable no-inline-assembly

/// A token that anyone mints, and that departs from ERC-20 in one of the ways that deployed ones do.
contract QuirkyToken {
    enum Quirk {
        None,
        // It answers false in place of reverting.
        AnswersFalse,
        // It answers nothing, and changes an allowance only from zero or to zero.
        AnswersNothing
    }

    Quirk private immutable QUIRK;
    mapping(address account => uint256 value) public balanceOf;
    mapping(address owner => mapping(address spender => uint256 value)) public allowance;

    error Refused();

    constructor(Quirk quirk) {
        QUIRK = quirk;
    }

    function mint(address to, uint256 value) external {
        balanceOf[to] += value;
    }

    function transfer(address to, uint256 value) external returns (bool) {
        return answer(move(msg.sender, to, value));
    }

    function transferFrom(address from, address to, uint256 value) external returns (bool) {
        bool moved = allowance[from][msg.sender] >= value && move(from, to, value);
        if (moved) allowance[from][msg.sender] -= value;
        return answer(moved);
    }

    function approve(address spender, uint256 value) external returns (bool) {
        bool replaces = value != 0 && allowance[msg.sender][spender] != 0;
        bool allowed = spender != address(0) && !(replaces && QUIRK == Quirk.AnswersNothing);
        if (allowed) allowance[msg.sender][spender] = value;
        return answer(allowed);
    }

    function decimals() external pure returns (uint8) {
        return 6;
    }

    function move(address from, address to, uint256 value) private returns (bool) {
        if (balanceOf[from] < value) return false;
        balanceOf[from] -= value;
        balanceOf[to] += value;
        return true;
    }

    function answer(bool succeeded) private view returns (bool) {
        require(succeeded || QUIRK == Quirk.AnswersFalse, Refused());
        if (QUIRK != Quirk.AnswersNothing) return succeeded;
        assembly ("memory-safe") {
            return(0, 0)
        }
    }
}
