// SPDX-License-Identifier: MIT OR Apache-2.0
// solhint-disable one-contract-per-file
pragma solidity ^0.8.28;

import {AmmLock} from "./AmmLock.sol";

// solhint-disable avoid-low-level-calls, not-rely-on-time
// solhint-disable func-name-mixedcase, gas-small-strings

struct Reserves {
    uint112 x;
    uint112 y;
    uint32 updatedAt;
}

interface IPooled {
    function transfer(address to, uint256 value) external returns (bool);
    function balanceOf(address account) external view returns (uint256);
}

interface IBorrower {
    function uniswapV2Call(address sender, uint256 amount0, uint256 amount1, bytes calldata data) external;
}

/// A pair's liquidity token, with EIP-2612.
abstract contract Shares {
    bytes32 public constant PERMIT_TYPEHASH =
        keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");

    mapping(address account => uint256) public balanceOf;
    mapping(address owner => mapping(address spender => uint256)) public allowance;
    uint256 public totalSupply;
    string public name = "R55 Liquidity";
    string public symbol = "R55-LP";
    mapping(address owner => uint256) public nonces;

    event Transfer(address indexed from, address indexed to, uint256 value);
    event Approval(address indexed owner, address indexed spender, uint256 value);

    error ERC20InsufficientBalance(address sender, uint256 balance, uint256 needed);
    error ERC20InsufficientAllowance(address spender, uint256 allowance, uint256 needed);
    error ERC20InvalidSender(address sender);
    error ERC20InvalidReceiver(address receiver);
    error ERC20InvalidApprover(address approver);
    error ERC20InvalidSpender(address spender);
    error PermitExpired();
    error InvalidSignature();

    function decimals() external pure returns (uint8) {
        return 18;
    }

    function approve(address spender, uint256 value) external returns (bool) {
        allow(msg.sender, spender, value);
        emit Approval(msg.sender, spender, value);
        return true;
    }

    function transfer(address to, uint256 value) external returns (bool) {
        return move(msg.sender, to, value);
    }

    function transferFrom(address from, address to, uint256 value) external returns (bool) {
        uint256 allowed = allowance[from][msg.sender];
        require(value <= allowed, ERC20InsufficientAllowance(msg.sender, allowed, value));
        if (allowed < type(uint256).max) allow(from, msg.sender, allowed - value);
        return move(from, to, value);
    }

    function permit(address owner, address spender, uint256 value, uint256 deadline, uint8 v, bytes32 r, bytes32 s)
        external
    {
        require(block.timestamp <= deadline, PermitExpired());
        bytes32 hash = keccak256(abi.encode(PERMIT_TYPEHASH, owner, spender, value, nonces[owner], deadline));
        address signer = ecrecover(keccak256(bytes.concat(bytes2(0x1901), DOMAIN_SEPARATOR(), hash)), v, r, s);
        require(signer == owner && signer != address(0), InvalidSignature());
        ++nonces[owner];
        allow(owner, spender, value);
        emit Approval(owner, spender, value);
    }

    function DOMAIN_SEPARATOR() public view returns (bytes32) {
        bytes32 kind = keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
        return keccak256(abi.encode(kind, keccak256("R55 Liquidity"), keccak256("1"), block.chainid, this));
    }

    function issue(address to, uint256 value) internal {
        totalSupply += value;
        balanceOf[to] += value;
        emit Transfer(address(0), to, value);
    }

    function allow(address owner, address spender, uint256 value) private {
        require(owner != address(0), ERC20InvalidApprover(owner));
        require(spender != address(0), ERC20InvalidSpender(spender));
        allowance[owner][spender] = value;
    }

    function move(address from, address to, uint256 value) private returns (bool) {
        require(from != address(0), ERC20InvalidSender(from));
        require(to != address(0), ERC20InvalidReceiver(to));
        uint256 held = balanceOf[from];
        require(value <= held, ERC20InsufficientBalance(from, held, value));
        balanceOf[from] = held - value;
        balanceOf[to] += value;
        emit Transfer(from, to, value);
        return true;
    }
}

/// A constant-product pool. Its gas is the bar for the Rust one, so its lock is transient too.
contract AmmPair is Shares, AmmLock {
    uint256 public constant MINIMUM_LIQUIDITY = 1000;

    address public factory;
    address public token0;
    address public token1;
    Reserves private held;
    uint256 public price0CumulativeLast;
    uint256 public price1CumulativeLast;

    event Mint(address indexed sender, uint256 amount0, uint256 amount1);
    event Burn(address indexed sender, uint256 amount0, uint256 amount1, address indexed to);
    event Swap(
        address indexed sender,
        uint256 amount0In,
        uint256 amount1In,
        uint256 amount0Out,
        uint256 amount1Out,
        address indexed to
    );
    event Sync(uint112 reserve0, uint112 reserve1);

    error NotFactory();
    error NothingMinted();
    error NothingRedeemed();
    error NoOutput();
    error NoInput();
    error InsufficientReserves();
    error RecipientIsToken();
    error ProductFell();
    error ReserveOverflow();
    error TransferFailed(address token);

    constructor() {
        factory = msg.sender;
    }

    function mint(address to) external alone returns (uint256) {
        (uint256 x, uint256 y) = (holding(token0), holding(token1));
        (uint256 oldX, uint256 oldY) = (held.x, held.y);
        (uint256 dx, uint256 dy, uint256 supply) = (x - oldX, y - oldY, totalSupply);
        uint256 shares;
        if (supply == 0) {
            issue(address(0), MINIMUM_LIQUIDITY);
            shares = root(dx * dy) - MINIMUM_LIQUIDITY;
        } else {
            shares = dx * supply / oldX;
            uint256 byY = dy * supply / oldY;
            if (byY < shares) shares = byY;
        }
        require(shares != 0, NothingMinted());
        issue(to, shares);
        record(x, y);
        emit Mint(msg.sender, dx, dy);
        return shares;
    }

    function burn(address to) external alone returns (uint256, uint256) {
        (address a, address b) = (token0, token1);
        (uint256 dx, uint256 dy) = (holding(a), holding(b));
        (uint256 shares, uint256 supply) = (balanceOf[address(this)], totalSupply);
        dx = dx * shares / supply;
        dy = dy * shares / supply;
        require(dx != 0 && dy != 0, NothingRedeemed());
        balanceOf[address(this)] = 0;
        totalSupply = supply - shares;
        emit Transfer(address(this), address(0), shares);
        pay(a, to, dx);
        pay(b, to, dy);
        record(holding(a), holding(b));
        emit Burn(msg.sender, dx, dy, to);
        return (dx, dy);
    }

    function swap(uint256 amount0Out, uint256 amount1Out, address to, bytes calldata data) external alone {
        require(amount0Out | amount1Out != 0, NoOutput());
        require(amount0Out < held.x && amount1Out < held.y, InsufficientReserves());
        (uint256 x, uint256 y) = lend(amount0Out, amount1Out, to, data);
        (x, y) = settle(x, y, amount0Out, amount1Out);
        emit Swap(msg.sender, x, y, amount0Out, amount1Out, to);
    }

    function skim(address to) external alone {
        pay(token0, to, holding(token0) - held.x);
        pay(token1, to, holding(token1) - held.y);
    }

    function sync() external alone {
        record(holding(token0), holding(token1));
    }

    function getReserves() external view returns (uint112, uint112, uint32) {
        return (held.x, held.y, held.updatedAt);
    }

    function kLast() external pure returns (uint256) {
        return 0;
    }

    function initialize(address first, address second) external {
        require(msg.sender == factory, NotFactory());
        (token0, token1) = (first, second);
    }

    /// Sends a swap's output, and gives the balances after any callback.
    function lend(uint256 outX, uint256 outY, address to, bytes calldata data) private returns (uint256, uint256) {
        (address a, address b) = (token0, token1);
        require(to != a && to != b, RecipientIsToken());
        if (outX != 0) pay(a, to, outX);
        if (outY != 0) pay(b, to, outY);
        if (data.length != 0) IBorrower(to).uniswapV2Call(msg.sender, outX, outY, data);
        return (holding(a), holding(b));
    }

    /// Checks a swap's new balances, and gives what was paid in.
    function settle(uint256 x, uint256 y, uint256 outX, uint256 outY) private returns (uint256 inX, uint256 inY) {
        (uint256 oldX, uint256 oldY) = (held.x, held.y);
        unchecked {
            if (x > oldX - outX) inX = x + outX - oldX;
            if (y > oldY - outY) inY = y + outY - oldY;
        }
        require(inX | inY != 0, NoInput());
        require((1000 * x - 3 * inX) * (1000 * y - 3 * inY) >= 1e6 * oldX * oldY, ProductFell());
        record(x, y);
    }

    function pay(address token, address to, uint256 value) private {
        (bool ok, bytes memory answer) = token.call(abi.encodeCall(IPooled.transfer, (to, value)));
        bool yes = answer.length == 0 ? token.code.length != 0 : answer.length >= 32 && uint256(bytes32(answer)) == 1;
        require(ok && yes, TransferFailed(token));
    }

    function record(uint256 x, uint256 y) private {
        require((x | y) >> 112 == 0, ReserveOverflow());
        (uint256 oldX, uint256 oldY, uint32 then) = (held.x, held.y, held.updatedAt);
        unchecked {
            uint32 passed = uint32(block.timestamp) - then;
            if (passed != 0 && oldX * oldY != 0) {
                price0CumulativeLast += (oldY << 112) / oldX * passed;
                price1CumulativeLast += (oldX << 112) / oldY * passed;
            }
        }
        (held.x, held.y, held.updatedAt) = (uint112(x), uint112(y), uint32(block.timestamp));
        emit Sync(uint112(x), uint112(y));
    }

    function holding(address token) private view returns (uint256) {
        return IPooled(token).balanceOf(address(this));
    }

    /// A bit at a time, so that it shares no mistake with the Rust pair's Newton's method.
    function root(uint256 square) private pure returns (uint256 found) {
        unchecked {
            for (uint256 bit = 1 << 127; bit != 0; bit >>= 1) {
                if ((found | bit) * (found | bit) <= square) found |= bit;
            }
        }
    }
}

/// Deploys one pair for any two tokens.
contract AmmFactory {
    mapping(address lower => mapping(address higher => address)) private pairs;
    address[] private list;

    event PairCreated(address indexed token0, address indexed token1, address pair, uint256 count);

    error IdenticalTokens();
    error ZeroToken();
    error PairExists(address pair);

    function createPair(address tokenA, address tokenB) external returns (address) {
        require(tokenA != tokenB, IdenticalTokens());
        if (tokenA > tokenB) (tokenA, tokenB) = (tokenB, tokenA);
        require(tokenA != address(0), ZeroToken());
        address pair = pairs[tokenA][tokenB];
        require(pair == address(0), PairExists(pair));
        pair = address(new AmmPair{salt: keccak256(abi.encodePacked(tokenA, tokenB))}());
        AmmPair(pair).initialize(tokenA, tokenB);
        pairs[tokenA][tokenB] = pair;
        list.push(pair);
        emit PairCreated(tokenA, tokenB, pair, list.length);
        return pair;
    }

    function getPair(address tokenA, address tokenB) external view returns (address) {
        return tokenA < tokenB ? pairs[tokenA][tokenB] : pairs[tokenB][tokenA];
    }

    function allPairs(uint256 index) external view returns (address) {
        return list[index];
    }

    function allPairsLength() external view returns (uint256) {
        return list.length;
    }

    function feeTo() external pure returns (address) {
        return address(0);
    }

    function feeToSetter() external pure returns (address) {
        return address(0);
    }
}
