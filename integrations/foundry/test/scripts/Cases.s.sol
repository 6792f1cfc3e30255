// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

import {R55} from "r55/R55.sol";
import {IPoints} from "../target/r55/IPoints.sol";
import {ISquares} from "../target/r55/ISquares.sol";
import {ITimeLock} from "../target/r55/ITimeLock.sol";

interface Vm {
    function broadcast(address sender) external;
    function envUint(string calldata name) external view returns (uint256);
    function rememberKey(uint256 key) external returns (address);
    function writeLine(string calldata path, string calldata line) external;
}

Vm constant VM = Vm(address(uint160(uint256(keccak256("hevm cheat code")))));

function deployPoints(address owner) returns (address) {
    return R55.deploy(owner, "target/r55/Points.json", abi.encode(owner));
}

function supplyOf(address points) returns (uint256) {
    return abi.decode(R55.call(points, abi.encodeCall(IPoints.totalSupply, ())), (uint256));
}

contract Plain {}

contract NamedAfterToken {
    string public name;

    constructor(IPoints points) {
        name = points.name();
    }
}

contract Cases {
    function withValue() external returns (address lock) {
        lock = R55.deploy(msg.sender, "target/r55/TimeLock.json", abi.encode(block.timestamp + 1 days), 1 ether);
        R55.send(msg.sender, lock, abi.encodeCall(ITimeLock.topUp, ()), 5);
    }

    function inParts() external returns (uint64 square) {
        address squares = R55.deploy(msg.sender, "target/r55/Squares.json", "");
        return abi.decode(R55.call(squares, abi.encodeCall(ISquares.square, (9999))), (uint64));
    }

    function solidityThatCallsRust() external returns (string memory name) {
        bytes memory code = bytes.concat(type(NamedAfterToken).creationCode, abi.encode(deployPoints(msg.sender)));
        return abi.decode(R55.call(R55.create(msg.sender, code, 0), abi.encodeWithSignature("name()")), (string));
    }

    function failingSend() external {
        R55.send(msg.sender, deployPoints(msg.sender), abi.encodeCall(IPoints.transfer, (address(1), 7)));
    }

    function failingCall() external {
        R55.call(deployPoints(msg.sender), abi.encodeCall(IPoints.fairShare, (0)));
    }

    function failingConstructor() external {
        R55.deploy(msg.sender, "target/r55/TimeLock.json", abi.encode(1));
    }

    function caughtRevert() external returns (bool success, bytes memory result) {
        return R55.tryCall(address(7), deployPoints(msg.sender), abi.encodeCall(IPoints.mint, (address(7), 1)), 0);
    }

    function mint(address points) external {
        R55.send(msg.sender, points, abi.encodeCall(IPoints.mint, (msg.sender, 1)));
    }

    function broadcastAfter() external returns (address plain) {
        deployPoints(msg.sender);
        VM.broadcast(msg.sender);
        return address(new Plain());
    }

    function broadcastBefore() external {
        VM.broadcast(msg.sender);
        new Plain();
        deployPoints(msg.sender);
    }

    function directCall(IPoints points) external view returns (uint256) {
        return points.totalSupply();
    }
}

library Linked {
    function double(uint256 value) external pure returns (uint256) {
        return 2 * value;
    }
}

/// Forge runs this twice: it has a linked library, and its sender is not on the command line.
contract RunTwice {
    function run() external returns (address points, uint256 supplyBefore) {
        VM.writeLine("runs.txt", "run");
        address owner = VM.rememberKey(VM.envUint("OWNER_KEY"));
        points = deployPoints(owner);
        supplyBefore = supplyOf(points);
        R55.send(owner, points, abi.encodeCall(IPoints.mint, (owner, Linked.double(4))));
        VM.broadcast(owner);
        new Plain();
    }
}
