import { asRankcodeError } from "../errors.js";

/** Work on fewer bytes than this is over before a pause would pay. */
const WORTH_A_PAUSE = 65536;

/**
 * A pause after work on `bytes` bytes, in which finished reads and hashes can start the next ones.
 * Browsers have no quick way to pause, so there it does nothing.
 */
export async function breathe(bytes: number): Promise<void> {
  if (bytes >= WORTH_A_PAUSE && "setImmediate" in globalThis)
    await new Promise((resolve) => setImmediate(resolve));
}

/** Keeps a promise that is awaited later from counting as an unhandled rejection meanwhile. */
export function inBackground<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => undefined);
  return promise;
}

/** Waits for all, so that nothing is still running when the first failure is thrown. */
export async function settleAll<T>(tasks: readonly Promise<T>[], context: string): Promise<T[]> {
  const results = await Promise.allSettled(tasks);
  return results.map((result) => {
    if (result.status === "rejected") throw asRankcodeError(result.reason, context);
    return result.value;
  });
}
