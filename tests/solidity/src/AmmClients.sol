// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

// solhint-disable no-inline-assembly, avoid-low-level-calls

/// A token that anyone can mint, whose `transfer` answers as some old tokens' do.
contract OddToken {
    bool private immutable SILENT;
    mapping(address account => uint256) public balanceOf;
    bool private frozen;

    /// If `silent`, success is no answer and failure a revert. If not, they are true and false.
    constructor(bool silent) {
        SILENT = silent;
    }

    function mint(address to, uint256 amount) external {
        balanceOf[to] += amount;
    }

    function freeze() external {
        frozen = true;
    }

    function transfer(address to, uint256 value) external returns (bool ok) {
        ok = !frozen && value <= balanceOf[msg.sender];
        if (ok) {
            balanceOf[msg.sender] -= value;
            balanceOf[to] += value;
        }
        if (!SILENT) return ok;
        assembly ("memory-safe") {
            if ok { return(0, 0) }
            revert(0, 0)
        }
    }
}

/// In a swap's callback, makes the call that the swap's data describes.
contract FlashBorrower {
    event Borrowed(address sender, uint256 amount0, uint256 amount1);

    function uniswapV2Call(address sender, uint256 amount0, uint256 amount1, bytes calldata data) external {
        emit Borrowed(sender, amount0, amount1);
        (address target, bytes memory input) = abi.decode(data, (address, bytes));
        (bool ok, bytes memory output) = target.call(input);
        assembly ("memory-safe") {
            if iszero(ok) { revert(add(output, 32), mload(output)) }
        }
    }
}
