// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {EnumerableSet} from "@openzeppelin/contracts/utils/structs/EnumerableSet.sol";

contract SetKeeper {
    using EnumerableSet for *;

    EnumerableSet.Bytes32Set private words;
    EnumerableSet.AddressSet private accounts;
    EnumerableSet.UintSet private numbers;

    function add(bytes32 word, address account, uint256 number) external returns (bool, bool, bool) {
        return (words.add(word), accounts.add(account), numbers.add(number));
    }

    function remove(bytes32 word, address account, uint256 number) external returns (bool, bool, bool) {
        return (words.remove(word), accounts.remove(account), numbers.remove(number));
    }

    function clear() external {
        words.clear();
        accounts.clear();
        numbers.clear();
    }

    function contains(bytes32 word, address account, uint256 number) external view returns (bool, bool, bool) {
        return (words.contains(word), accounts.contains(account), numbers.contains(number));
    }

    function lengths() external view returns (uint256[3] memory) {
        return [words.length(), accounts.length(), numbers.length()];
    }

    function membersAt(uint256 index) external view returns (bytes32, address, uint256) {
        return (words.pos(index), accounts.pos(index), numbers.pos(index));
    }

    function members() external view returns (bytes32[] memory, address[] memory, uint256[] memory) {
        return (words.values(), accounts.values(), numbers.values());
    }
}
