import assert from "node:assert/strict";
import { test } from "node:test";
import { keccak256 } from "viem";
import { chainWithToken } from "../support/chain.js";
import { RUST_ARTIFACTS, readArtifact } from "../support/paths.js";

test("viem deploys a large contract from its artifact", async (t) => {
  const { client, mined, deploy } = await chainWithToken(t);
  const maze = readArtifact(RUST_ARTIFACTS, "Maze");
  await assert.rejects(deploy(maze, 9n));

  assert.ok(maze.parts);
  for (const { address, codeHash, to, data } of maze.parts) {
    await mined(client.sendTransaction({ to, data }));
    assert.equal(keccak256((await client.getCode({ address })) ?? "0x"), codeHash);
  }
  const contract = { abi: maze.abi, address: await deploy(maze, 9n) };

  let expected = 9n;
  for (let round = 0n; round < 256n; round++) {
    const product = BigInt.asUintN(64, (expected ^ (round * 1003n)) * (expected | 1n));
    expected = BigInt.asUintN(64, product << 7n) | (product >> 57n);
  }
  const read = client.readContract({ ...contract, functionName: "descend", args: [9n] });
  assert.equal(await read, expected);
});
