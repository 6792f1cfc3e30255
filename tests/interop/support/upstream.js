// A proxy before a node, which records what it is asked and misbehaves on demand.

import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

/**
 * @typedef {import("./node.js").Json} Json
 * @typedef {(response: import("node:http").ServerResponse, request: Json) => void} Fault
 */

/**
 * @param {object} fields
 * @returns {Fault}
 */
const answering = (fields) => (response, request) => {
  /** @param {Json} call */
  const reply = ({ id }) => ({ jsonrpc: "2.0", id, ...fields });
  response.setHeader("content-type", "application/json");
  response.end(JSON.stringify(Array.isArray(request) ? request.map(reply) : reply(request)));
};

/** @type {Record<string, Fault>} */
export const FAULTS = {
  "never answers": () => {},
  "stalls in its answer": (response) => response.write('{"jsonrpc":'),
  "hangs up": (response) => response.destroy(),
  "gives HTTP 500": (response) => response.writeHead(500).end(),
  "gives HTTP 429": (response) => response.writeHead(429).end("Too Many Requests"),
  "gives a web page": (response) => response.end("<html>Sign in</html>"),
  "gives an error": answering({ error: { code: -32000, message: "missing trie node" } }),
  "gives null": answering({ result: null }),
  "gives no result": answering({}),
  "gives what is not hex": answering({ result: "0xzz" }),
  "gives another type": answering({ result: { value: true } }),
};

export class Upstream {
  /** @type {{ method: string, params: Json[] }[]} */
  calls = [];
  /** @type {{ fault: Fault, matches: (call: Json) => boolean } | undefined} */
  #trouble;
  url = "";

  /**
   * @param {import("node:test").TestContext} t
   * @param {import("./node.js").Node} node
   */
  static async start(t, node) {
    const upstream = new Upstream();
    const server = createServer((request, response) => {
      upstream.#serve(node, request, response).catch(() => response.destroy());
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    t.after(() => server.close().closeAllConnections());
    const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
    upstream.url = `http://127.0.0.1:${port}`;
    return upstream;
  }

  /**
   * @param {import("./node.js").Node} node
   * @param {import("node:http").IncomingMessage} request
   * @param {import("node:http").ServerResponse} response
   */
  async #serve(node, request, response) {
    /** @type {Json} */
    const message = await json(request);
    const calls = [message].flat();
    this.calls.push(...calls);
    if (this.#trouble && calls.some(this.#trouble.matches)) {
      return this.#trouble.fault(response, message);
    }
    const { body } = await node.post(JSON.stringify(message));
    response.setHeader("content-type", "application/json").end(body);
  }

  /**
   * @param {Fault} fault
   * @param {(call: Json) => boolean} [matches]
   */
  fail(fault, matches = () => true) {
    this.#trouble = { fault, matches };
  }

  recover() {
    this.#trouble = undefined;
  }

  /**
   * The calls so far whose first parameter is this address.
   * @param {string} address
   */
  callsAbout(address) {
    return this.calls.filter((call) => isAbout(call, address));
  }
}

/**
 * @param {Json} call
 * @param {string} address
 */
export function isAbout({ params }, address) {
  return `${params?.[0]}`.toLowerCase() === address.toLowerCase();
}
