// `hardhat r55 deploy-parts CONTRACT`.

import { setTimeout as sleep } from "node:timers/promises";
import type { EthereumProvider } from "hardhat/types/providers";
import type { NewTaskActionFunction } from "hardhat/types/tasks";
import { failure } from "./failure.js";
import { type ArtifactWithParts, missingParts, type Part } from "./parts.js";

const POLL_MILLISECONDS = 500;
const WAIT_MINUTES = 10;

const deployParts: NewTaskActionFunction<{ contract: string }> = async ({ contract }, hre) => {
  // The profile is Ignition's, so that Solidity is not compiled again for the deployment.
  const options = { quiet: true, noTests: true, defaultBuildProfile: "production" };
  await hre.tasks.getTask("build").run(options);
  const artifact: ArtifactWithParts = await hre.artifacts.readArtifact(contract);
  if (!artifact.parts) return console.log(`${contract} has no parts`);

  const { provider, close } = await hre.network.create();
  try {
    for (const part of await missingParts(provider, artifact)) await deploy(provider, part);
  } finally {
    await close();
  }
  console.log(`All ${artifact.parts.length} parts of ${contract} are on the chain`);
};

async function deploy(provider: EthereumProvider, { address, to, data }: Part) {
  // A call to an empty account would succeed, cost gas and deploy nothing.
  if ((await provider.request({ method: "eth_getCode", params: [to, "latest"] })) === "0x") {
    throw failure(
      `The chain lacks the deployment proxy at ${to}, which deploys parts. ` +
        "R55's docs/large-contracts.md says how to add it.",
    );
  }
  const hash = await provider.request({ method: "eth_sendTransaction", params: [{ to, data }] });
  console.log(`Deploying the part at ${address} in ${hash}`);
  const deadline = Date.now() + WAIT_MINUTES * 60_000;
  while (Date.now() < deadline) {
    const receipt = await provider.request({ method: "eth_getTransactionReceipt", params: [hash] });
    if (receipt && Number(receipt.status) === 1) return;
    if (receipt) throw failure(`The transaction ${hash} failed.`);
    await sleep(POLL_MILLISECONDS);
  }
  throw failure(`${hash} was not mined in ${WAIT_MINUTES} minutes. Once it is, run this again.`);
}

export default deployParts;
