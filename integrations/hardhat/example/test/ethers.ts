import { expect } from "chai";
import { network } from "hardhat";

const { ethers, networkHelpers } = await network.create();
const { loadFixture, mine, time } = networkHelpers;
const [owner, buyer] = await ethers.getSigners();

async function deployPoints() {
  const points = await ethers.deployContract("Points", [owner]);
  await points.mint(owner, 100);
  return points;
}

async function deployLock() {
  const until = (await time.latest()) + time.duration.days(30);
  return { until, lock: await ethers.deployContract("TimeLock", [until], { value: 1000 }) };
}

describe("Points, with ethers", () => {
  it("moves tokens and says so", async () => {
    const points = await loadFixture(deployPoints);
    const transfer = await points.transfer(buyer, 30);
    await expect(transfer).to.emit(points, "Transfer").withArgs(owner, buyer, 30);
    await expect(transfer).to.changeTokenBalances(ethers, points, [owner, buyer], [-30, 30]);
  });

  it("starts each test from the fixture", async () => {
    const points = await loadFixture(deployPoints);
    expect(await points.balanceOf(owner)).to.equal(100);
  });

  it("reverts with a custom error", async () => {
    const points = await loadFixture(deployPoints);
    await expect(points.transfer(buyer, 101))
      .to.be.revertedWithCustomError(points, "ERC20InsufficientBalance")
      .withArgs(owner, 100, 101);
  });

  it("reverts when the gas is given, and so not estimated", async () => {
    const points = await loadFixture(deployPoints);
    await expect(points.connect(buyer).mint(buyer, 1, { gasLimit: 100_000 }))
      .to.be.revertedWithCustomError(points, "OwnableUnauthorizedAccount")
      .withArgs(buyer);
  });

  it("names the error of a revert that no test expected", async () => {
    const points = await loadFixture(deployPoints);
    const message = `custom error 'ERC20InsufficientBalance(${owner.address}, 100, 101)'`;
    await expect(points.transfer(buyer, 101)).to.be.rejectedWith(message);
  });

  it("panics as Solidity does", async () => {
    const points = await loadFixture(deployPoints);
    await expect(points.fairShare(0)).to.be.revertedWithPanic(0x12);
    await expect(points.mint(owner, ethers.MaxUint256)).to.be.revertedWithPanic(0x11);
  });

  it("obeys an impersonated owner", async () => {
    const points = await loadFixture(deployPoints);
    const { address } = ethers.Wallet.createRandom();
    await points.transferOwnership(address);
    await networkHelpers.impersonateAccount(address);
    await networkHelpers.setBalance(address, ethers.parseEther("1"));
    const mint = points.connect(await ethers.getSigner(address)).mint(buyer, 5);
    await expect(mint).to.changeTokenBalance(ethers, points, buyer, 5);
  });

  it("is minted by a Solidity contract, which passes its errors on", async () => {
    const points = await loadFixture(deployPoints);
    const shop = await ethers.deployContract("Shop", [points]);
    const buy = () => shop.connect(buyer).buy(2, { value: ethers.parseUnits("2", "gwei") });
    await expect(buy()).to.be.revertedWithCustomError(points, "OwnableUnauthorizedAccount");
    await points.transferOwnership(shop);
    await expect(buy()).to.changeTokenBalance(ethers, points, buyer, 2);
  });

  it("has typed methods", async () => {
    const points = await loadFixture(deployPoints);
    const supply: bigint = await points.totalSupply();
    expect(supply).to.equal(100);
    // @ts-expect-error: the contract has no such method.
    expect(points.burn).to.equal(undefined);
  });
});

describe("TimeLock, with ethers", () => {
  it("pays only once the time has come", async () => {
    const { lock, until } = await loadFixture(deployLock);
    await time.setNextBlockTimestamp(until - 1);
    await expect(lock.release()).to.be.revertedWithCustomError(lock, "StillLocked").withArgs(until);
    await time.increaseTo(until);
    await expect(lock.release()).to.changeEtherBalances(ethers, [lock, owner], [-1000, 1000]);
  });

  it("opens as blocks pass", async () => {
    const { lock } = await loadFixture(deployLock);
    const start = await time.latestBlock();
    await mine(32, { interval: time.duration.days(1) });
    expect(await time.latestBlock()).to.equal(start + 32);
    await expect(lock.release()).to.emit(lock, "Released").withArgs(1000);
  });

  it("has Solidity's storage layout", async () => {
    const { lock, until } = await loadFixture(deployLock);
    const address = await lock.getAddress();
    expect(BigInt(await networkHelpers.getStorageAt(address, 1))).to.equal(until);
    await networkHelpers.setStorageAt(address, 1, 7);
    expect(await lock.until()).to.equal(7);
  });

  it("refuses a time in the past", async () => {
    await expect(ethers.deployContract("TimeLock", [1])).to.be.revertedWith("the time has passed");
  });
});

describe("Squares, with ethers", () => {
  it("deploys in parts like any other contract", async () => {
    const squares = await ethers.deployContract("Squares");
    expect(await squares.square(9_999)).to.equal(99_980_001);
    await expect(squares.square(10_000)).to.be.revertedWithPanic(0x32);
  });
});
