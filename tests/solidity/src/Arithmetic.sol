// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power
}

contract Arithmetic {
    function onU256(Operation operation, uint256 a, uint256 b, uint8 exponent) external pure returns (uint256) {
        if (operation == Operation.Add) return a + b;
        if (operation == Operation.Subtract) return a - b;
        if (operation == Operation.Multiply) return a * b;
        if (operation == Operation.Divide) return a / b;
        return operation == Operation.Modulo ? a % b : a ** exponent;
    }

    function onI256(Operation operation, int256 a, int256 b, uint8 exponent) external pure returns (int256) {
        if (operation == Operation.Add) return a + b;
        if (operation == Operation.Subtract) return a - b;
        if (operation == Operation.Multiply) return a * b;
        if (operation == Operation.Divide) return a / b;
        return operation == Operation.Modulo ? a % b : a ** exponent;
    }

    function onU72(Operation operation, uint72 a, uint72 b, uint8 exponent) external pure returns (uint72) {
        if (operation == Operation.Add) return a + b;
        if (operation == Operation.Subtract) return a - b;
        if (operation == Operation.Multiply) return a * b;
        if (operation == Operation.Divide) return a / b;
        return operation == Operation.Modulo ? a % b : a ** exponent;
    }

    function onI72(Operation operation, int72 a, int72 b, uint8 exponent) external pure returns (int72) {
        if (operation == Operation.Add) return a + b;
        if (operation == Operation.Subtract) return a - b;
        if (operation == Operation.Multiply) return a * b;
        if (operation == Operation.Divide) return a / b;
        return operation == Operation.Modulo ? a % b : a ** exponent;
    }

    function onI8(Operation operation, int8 a, int8 b, uint8 exponent) external pure returns (int8) {
        if (operation == Operation.Add) return a + b;
        if (operation == Operation.Subtract) return a - b;
        if (operation == Operation.Multiply) return a * b;
        if (operation == Operation.Divide) return a / b;
        return operation == Operation.Modulo ? a % b : a ** exponent;
    }

    function wrap(uint256 a, uint256 b) external pure returns (uint256[3] memory) {
        unchecked {
            return [a + b, a - b, a * b];
        }
    }

    function divide(uint256 a, uint256 b, bool remainder) external pure returns (uint256) {
        return remainder ? a % b : a / b;
    }

    function divideSigned(int256 a, int256 b, bool remainder) external pure returns (int256) {
        unchecked {
            return remainder ? a % b : a / b;
        }
    }
}
