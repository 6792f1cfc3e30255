import { setTimeout } from "node:timers/promises";

/** How long to wait for something that should come at once. */
export const PATIENCE_MS = 30_000;

/**
 * Asks again until there is an answer, and returns it.
 * @template T
 * @param {() => T | Promise<T>} ask
 */
export async function until(ask) {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    await setTimeout(10, undefined, { signal });
  }
}
