// An `r55 node` on a free port, which neither outlives this process nor keeps it running.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import { dirname } from "node:path";
import { createInterface } from "node:readline";
import type { JsonRpcRequest, JsonRpcResponse } from "hardhat/types/providers";
import { cannotRunR55, failure } from "../failure.js";
import type { R55Config } from "../type-extensions.js";

const KEPT_ERROR_CHARACTERS = 4096;

const running = new Set<ChildProcess>();

function stopAll() {
  for (const child of running) child.kill("SIGKILL");
}

function onSignal(signal: NodeJS.Signals) {
  // Another listener decides whether the process ends, and "exit" then stops the nodes.
  if (process.listenerCount(signal) > 1) return;
  stopAll();
  process.off(signal, onSignal).kill(process.pid, signal);
}

function stopWithThisProcess(child: ChildProcess) {
  if (!process.listeners("exit").includes(stopAll)) {
    process.on("exit", stopAll);
    for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"]) process.on(signal, onSignal);
  }
  running.add(child);
  child.on("close", () => running.delete(child));
}

export class NodeProcess {
  private constructor(
    private readonly child: ChildProcess,
    private readonly url: string,
    private readonly lastErrors: () => string,
  ) {}

  static async start(config: R55Config, args: string[], showLog: boolean): Promise<NodeProcess> {
    const child = spawn(config.command, ["node", "--port=0", ...args], {
      // There the node finds the symbols for its backtraces.
      cwd: dirname(config.manifestPath),
      stdio: ["ignore", "pipe", "pipe"],
    });
    stopWithThisProcess(child);
    let errors = "";
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      errors = (errors + chunk).slice(-KEPT_ERROR_CHARACTERS);
      if (showLog) process.stderr.write(chunk);
    });
    const address = await new Promise<string>((resolve, reject) => {
      child.on("error", (error) => reject(cannotRunR55(config.command, error)));
      child.on("close", () => reject(failure(`\`r55 node\` did not start.\n${errors}`)));
      let listening: string | undefined;
      createInterface(child.stdout).on("line", (line) => {
        if (listening && showLog) console.log(line);
        listening ??= /^Listening on (\S+)/.exec(line)?.[1];
        if (listening) resolve(listening);
      });
    });
    // Tests seldom close their connections.
    for (const handle of [child, child.stdout as Socket, child.stderr as Socket]) handle.unref();
    return new NodeProcess(child, `http://${address}`, () => errors);
  }

  async exchange(request: JsonRpcRequest): Promise<JsonRpcResponse> {
    const body = JSON.stringify(request);
    const headers = { "content-type": "application/json" };
    try {
      const response = await fetch(this.url, { method: "POST", headers, body });
      return (await response.json()) as JsonRpcResponse;
    } catch (error) {
      const message = `\`r55 node\` did not answer ${request.method}.\n${this.lastErrors()}`;
      throw failure(message, error as Error);
    }
  }

  async result<T>(method: string, ...params: unknown[]): Promise<T> {
    const response = await this.exchange({ jsonrpc: "2.0", id: 0, method, params });
    if ("error" in response) throw failure(`${method} failed: ${response.error.message}`);
    return response.result as T;
  }

  async stop() {
    if (this.child.exitCode !== null || this.child.signalCode !== null) return;
    this.child.ref();
    this.child.kill("SIGKILL");
    await once(this.child, "exit");
  }
}
