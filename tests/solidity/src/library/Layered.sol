// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file, reason-string
// solhint-disable gas-increment-by-one, gas-custom-errors, gas-small-strings
pragma solidity ^0.8.28;

event Passed(uint8 layer, uint256 amount);

error OverLimit(uint256 total);

abstract contract Ledger {
    bool private flag;
    uint256 internal total;
    address private immutable OPENER = msg.sender;

    function add(uint256 amount) external returns (uint256) {
        return record(amount * scale());
    }

    function opener() external view returns (address) {
        return OPENER;
    }

    function scale() public view virtual returns (uint256) {
        return 1;
    }

    function record(uint256 amount) internal virtual returns (uint256) {
        emit Passed(0, amount);
        flag = true;
        total += amount;
        return total;
    }
}

abstract contract Limited is Ledger {
    uint256 private immutable LIMIT;
    uint8 private refusals;

    constructor(uint256 limit) {
        LIMIT = limit;
    }

    function record(uint256 amount) internal virtual override returns (uint256) {
        emit Passed(1, amount);
        uint256 result = super.record(amount);
        require(total <= LIMIT, OverLimit(total));
        return result;
    }
}

abstract contract Taxed is Limited {
    uint16 private count;

    function scale() public view virtual override returns (uint256) {
        return super.scale() * 2;
    }

    function record(uint256 amount) internal virtual override returns (uint256) {
        emit Passed(2, amount);
        count += 1;
        return super.record(amount - amount / 10);
    }
}

contract Layered is Taxed {
    int8 private immutable BONUS;

    constructor(uint256 limit, int8 bonus_) Limited(limit) {
        BONUS = bonus_;
        record(20);
    }

    // solc refuses to build what the Rust contract refuses to do.
    function setBonus(int8 newBonus) external {
        total = uint8(newBonus);
        revert("an immutable can be set only by the constructor");
    }

    function bonus() external view returns (int8) {
        return BONUS;
    }

    function scale() public view override returns (uint256) {
        return super.scale() + 1;
    }

    function record(uint256 amount) internal override returns (uint256) {
        emit Passed(3, amount);
        return super.record(amount) + 1000;
    }
}
