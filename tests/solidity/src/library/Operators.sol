// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";

contract Operators {
    function unsigned(uint8 operator, uint256 a, uint256 b, uint16 distance) external pure returns (uint256) {
        if (operator == 0) return a + b;
        if (operator == 1) return a - b;
        if (operator == 2) return a * b;
        if (operator == 3) return a / b;
        if (operator == 4) return a % b;
        if (operator == 5) return a << distance;
        if (operator == 6) return a >> distance;
        if (operator == 7) return a ** distance;
        if (operator == 8) return a + b + a;
        if (operator == 9) return (a & b) | (~a ^ b);
        return (a + b) * 3;
    }

    function signed(uint8 operator, int256 a, int256 b, uint16 distance) external pure returns (int256) {
        if (operator == 0) return a + b;
        if (operator == 1) return a - b;
        if (operator == 2) return a * b;
        if (operator == 3) return a / b;
        if (operator == 4) return a % b;
        if (operator == 5) return a << distance;
        if (operator == 6) return a >> distance;
        if (operator == 7) return a ** distance;
        if (operator == 8) return a + b + a;
        if (operator == 9) return (a & b) | (~a ^ b);
        return (a + b) * 3;
    }

    function narrowUnsigned(uint8 operator, uint112 a, uint112 b, uint16 distance) external pure returns (uint112) {
        if (operator == 0) return a + b;
        if (operator == 1) return a - b;
        if (operator == 2) return a * b;
        if (operator == 3) return a / b;
        if (operator == 4) return a % b;
        if (operator == 5) return a << distance;
        if (operator == 6) return a >> distance;
        if (operator == 7) return a ** distance;
        if (operator == 8) return a + b + a;
        if (operator == 9) return (a & b) | (~a ^ b);
        return (a + b) * 3;
    }

    function narrowSigned(uint8 operator, int72 a, int72 b, uint16 distance) external pure returns (int72) {
        if (operator == 0) return a + b;
        if (operator == 1) return a - b;
        if (operator == 2) return a * b;
        if (operator == 3) return a / b;
        if (operator == 4) return a % b;
        if (operator == 5) return a << distance;
        if (operator == 6) return a >> distance;
        if (operator == 7) return a ** distance;
        if (operator == 8) return a + b + a;
        if (operator == 9) return (a & b) | (~a ^ b);
        return (a + b) * 3;
    }

    function negate(int256 a) external pure returns (int256, int256, uint256) {
        return (-a, a < 0 ? -a : a, SignedMath.abs(a));
    }

    function modular(uint256 a, uint256 b, uint256 modulus) external pure returns (uint256, uint256) {
        return (addmod(a, b, modulus), mulmod(a, b, modulus));
    }

    function mulDiv(uint256 a, uint256 b, uint256 divisor, bool up) external pure returns (uint256) {
        return Math.mulDiv(a, b, divisor, up ? Math.Rounding.Ceil : Math.Rounding.Floor);
    }

    function root(uint256 a, uint256 divisor) external pure returns (uint256, uint256) {
        return (Math.sqrt(a), Math.ceilDiv(a, divisor));
    }
}
