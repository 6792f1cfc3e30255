// SPDX-License-Identifier: MIT OR Apache-2.0
// Registry.json holds the `abi` and `storageLayout` of solc's standard JSON output for this file.
pragma solidity ^0.8.20;

struct Node {
    uint16 weight;
    mapping(string => Node) children;
    bool live;
}

contract Registry {
    event Entered(uint32 indexed entryId, string note);
    event Cleared();

    error Locked();
    error TooMany(uint8 limit);

    int8 level;
    address owner;
    bytes11 tag;
    uint128 count;
    address keeper;
    Node root;
    bool locked;
    string title;
    mapping(int64 => uint256) scores;

    constructor(address firstOwner) payable {}

    function enter(uint32 entryId, string calldata note) external returns (bool, bytes memory) {}

    function enter(address[2][] calldata) external payable {}

    function scoreOf(int64 selector) external view returns (uint256) {}

    function version() external pure returns (string memory) {}

    receive() external payable {}

    fallback() external {}
}
