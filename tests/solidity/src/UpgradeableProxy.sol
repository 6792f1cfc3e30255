// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.28;

// solhint-disable no-inline-assembly, avoid-low-level-calls, no-complex-fallback

/// An ERC-1967 proxy: every call but `upgradeTo` goes to the implementation.
contract UpgradeableProxy {
    bytes32 private constant IMPLEMENTATION = bytes32(uint256(keccak256("eip1967.proxy.implementation")) - 1);
    address private immutable ADMIN = msg.sender;

    event Upgraded(address indexed implementation);

    error NotAdmin();

    /// The code at `setUp` is run on this storage in place of an initializer.
    constructor(address implementation, address setUp) {
        point(implementation);
        (bool success, ) = setUp.delegatecall("");
        assert(success);
    }

    function upgradeTo(address implementation) external {
        require(msg.sender == ADMIN, NotAdmin());
        point(implementation);
    }

    // solhint-disable-next-line payable-fallback
    fallback(bytes calldata input) external returns (bytes memory) {
        bytes32 slot = IMPLEMENTATION;
        address implementation;
        assembly {
            implementation := sload(slot)
        }
        (bool success, bytes memory output) = implementation.delegatecall(input);
        if (success) return output;
        assembly {
            revert(add(output, 32), mload(output))
        }
    }

    function point(address implementation) private {
        bytes32 slot = IMPLEMENTATION;
        assembly {
            sstore(slot, implementation)
        }
        emit Upgraded(implementation);
    }
}
