// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable gas-custom-errors

/// Fails in each way that a contract can, after it has written and logged.
contract Counter {
    uint64 public count;

    event Counted(uint64 count);

    error OverLimit(uint64 count, uint64 limit);

    constructor(uint64 start, uint64 limit) {
        addUpTo(start, limit);
    }

    function add(uint64 amount) public {
        store(count + amount);
    }

    function subtract(uint64 amount) external {
        store(count - amount);
    }

    function divide(uint64 divisor) external {
        store(count / divisor);
    }

    function addPrime(uint32 index) external {
        add([2, 3, 5][index]);
    }

    function addUpTo(uint64 amount, uint64 limit) public {
        add(amount);
        require(count <= limit, OverLimit(count, limit));
    }

    function addToEven(uint64 amount) external {
        add(amount);
        require(count % 2 == 0, "the count is odd");
    }

    function store(uint64 value) private {
        count = value;
        emit Counted(value);
    }
}
