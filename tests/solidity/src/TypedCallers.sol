// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

// solhint-disable avoid-low-level-calls, no-inline-assembly, no-empty-blocks
// solhint-disable gas-custom-errors, reason-string

interface ICallee {
    error Refused(uint32 code);

    function poke(bytes calldata note, uint32 number) external payable returns (uint32);
    function tell() external;
    function pair() external view returns (bytes memory, bool);
}

/// Typed calls. Solidity cannot catch a missing contract or a bad answer, so those are by hand.
contract TypedCaller {
    /// The endings are: an answer, `Refused`, another revert, no code, and a malformed answer.
    function poke(address target, uint256 value, uint64 cap) external returns (uint8, uint32, bytes memory) {
        if (target.code.length == 0) return (3, 0, "");
        (bool ok, bytes memory data) = target.call{value: value, gas: cap}(message());
        (bool valid, uint32 number) = numberAt(data, ok ? 0 : 4);
        if (ok) return valid ? (0, number, bytes("")) : (4, 0, bytes(""));
        if (valid && bytes4(data) == ICallee.Refused.selector) return (1, number, "");
        return (2, 0, data);
    }

    function pokeOr(address target, uint32 otherwise) external returns (uint32) {
        require(target.code.length > 0);
        (bool ok, bytes memory data) = target.call(message());
        if (ok) return data.length == 0 ? otherwise : abi.decode(data, (uint32));
        assembly ("memory-safe") {
            revert(add(data, 32), mload(data))
        }
    }

    function answers(address target) external returns (bool) {
        (bool ok, bytes memory data) = target.call(message());
        (bool valid,) = numberAt(data, 0);
        return ok && valid;
    }

    function tell(address target) external {
        ICallee(target).tell();
    }

    function pair(address target) external view returns (bytes memory, bool) {
        return ICallee(target).pair();
    }

    function message() private pure returns (bytes memory) {
        return abi.encodeCall(ICallee.poke, (bytes.concat(bytes3(0x010203)), 42));
    }

    function numberAt(bytes memory data, uint256 offset) private pure returns (bool, uint32) {
        uint256 word;
        assembly ("memory-safe") {
            word := mload(add(add(data, 32), offset))
        }
        return (data.length >= offset + 32 && word <= type(uint32).max, uint32(word));
    }
}

contract SolCaller is TypedCaller {}
