import assert from "node:assert/strict";
import { network } from "hardhat";
import { getAddress, parseGwei } from "viem";
import ShopModule from "../ignition/modules/Shop.js";
import SquaresModule from "../ignition/modules/Squares.js";

const { ignition, networkHelpers, viem } = await network.create();
const { loadFixture, time } = networkHelpers;
const [owner, buyer] = (await viem.getWalletClients()).map((it) => getAddress(it.account.address));

async function deployPoints() {
  const points = await viem.deployContract("Points", [owner]);
  await points.write.mint([owner, 100n]);
  return points;
}

describe("Points, with viem", () => {
  it("moves tokens and says so", async () => {
    const points = await loadFixture(deployPoints);
    const transfer = points.write.transfer([buyer, 30n]);
    await viem.assertions.emitWithArgs(transfer, points, "Transfer", [owner, buyer, 30n]);
    assert.equal(await points.read.balanceOf([buyer]), 30n);
  });

  it("reverts with a custom error", async () => {
    const points = await loadFixture(deployPoints);
    await viem.assertions.revertWithCustomErrorWithArgs(
      points.write.transfer([buyer, 101n]),
      points,
      "ERC20InsufficientBalance",
      [owner, 100n, 101n],
    );
  });

  it("has typed methods", async () => {
    const points = await loadFixture(deployPoints);
    const supply: bigint = await points.read.totalSupply();
    assert.equal(supply, 100n);
    // @ts-expect-error: the argument is not an address.
    await assert.rejects(points.read.balanceOf([7]), /invalid/);
  });
});

describe("TimeLock, with viem", () => {
  it("pays only once the time has come", async () => {
    const until = BigInt((await time.latest()) + 3600);
    const lock = await viem.deployContract("TimeLock", [until], { value: 1000n });
    await viem.assertions.revertWithCustomError(lock.write.release(), lock, "StillLocked");
    await time.increase(3600);
    await viem.assertions.balancesHaveChanged(lock.write.release(), [
      { address: lock.address, amount: -1000n },
    ]);
  });
});

describe("Ignition", () => {
  it("deploys Rust and Solidity together", async () => {
    const { points, shop } = await ignition.deploy(ShopModule);
    await shop.write.buy([3n], { value: parseGwei("3"), account: buyer });
    assert.equal(await points.read.balanceOf([buyer]), 3n);
  });

  it("deploys a contract in parts", async () => {
    const { squares } = await ignition.deploy(SquaresModule);
    assert.equal(await squares.read.square([9_999]), 99_980_001n);
  });

  it("deploys one with CREATE2, on a chain of its own", async () => {
    const fresh = await network.create();
    const { squares } = await fresh.ignition.deploy(SquaresModule, {
      strategy: "create2",
      strategyConfig: { salt: `0x${"00".repeat(32)}` },
    });
    assert.equal(await squares.read.square([12]), 144n);
    await fresh.close();
  });
});
