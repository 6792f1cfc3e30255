// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

import {Owned} from "./Owned.sol";

abstract contract Levelled {
    uint8 internal level;
}

abstract contract Switch {
    bool public isOn;

    event Flipped(bool on);
}

abstract contract Admin is Owned, Switch {
    event Funded(uint256 amount);

    receive() external payable {
        emit Funded(msg.value);
    }

    function toggle() external byOwner {
        isOn = !isOn;
        emit Flipped(isOn);
    }
}

abstract contract Tally {
    uint32 public count;
    uint128 private total;
    mapping(address caller => uint8) private calls;
    uint16 private last;

    function add(uint16 amount) public virtual returns (uint128) {
        ++count;
        total += amount;
        ++calls[msg.sender];
        last = amount;
        return total;
    }
}

contract Composed is Levelled, Admin, Tally {
    uint16 private tail;

    event Founded();

    error SwitchedOff();
    error LevelTooHigh(uint8 level);
    error InUse();

    constructor(address owner_, uint8 level_) {
        require(level_ <= 9, LevelTooHigh(level_));
        level = level_;
        emit Founded();
        appoint(owner_);
    }

    function add(uint16 amount) public override returns (uint128) {
        require(isOn, SwitchedOff());
        tail = ~amount;
        return super.add(amount);
    }

    function clear() external {
        tail = 0;
    }

    function version() external pure returns (uint8) {
        return 12;
    }

    function renounceOwnership() public override {
        require(!isOn, InUse());
        super.renounceOwnership();
    }
}

contract ComposedClient {
    function tour(address payable target) external returns (uint128, uint8, uint32, bool, address) {
        Composed composed = Composed(target);
        composed.toggle();
        return (composed.add(7), composed.version(), composed.count(), composed.isOn(), composed.owner());
    }
}
