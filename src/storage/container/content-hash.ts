// A stripe's data is hashed in pieces, so that a platform without a streaming hash can take them on
// several threads while they are still in the cache.

import { sha256 } from "@noble/hashes/sha2.js";
import { type Chunks, contiguous, gather, lengthOf, runsOf } from "../../format/chunks.js";
import { lazy, times } from "../../util.js";
import { breathe } from "../tasks.js";

const PIECE_BYTES = 2 ** 20;
const LANES = 4;

/** A fast SHA-256 that runs on the calling thread, where the platform has one. */
export type Hasher = (piece: Chunks) => Uint8Array;

const gatherSpace = lazy(() => new Uint8Array(PIECE_BYTES));

/** Both ways read the piece before they return, so one gathering space serves all callers. */
async function hashPiece(piece: Chunks): Promise<Uint8Array> {
  const bytes = contiguous(piece, gatherSpace());
  // Pages that are not served securely have no `subtle`, and it refuses shared memory.
  if (!globalThis.crypto?.subtle || !(bytes.buffer instanceof ArrayBuffer) || bytes.length < 4096) {
    return sha256(bytes);
  }
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>));
}

/** SHA-256 over the SHA-256 of each MiB. */
export async function contentHash(data: Chunks, hasher: Hasher | undefined): Promise<Uint8Array> {
  const queue = [...runsOf(data, PIECE_BYTES)].entries();
  const hashes: Uint8Array[] = [];
  const lane = async (): Promise<void> => {
    for (const [i, piece] of queue) {
      hashes[i] = hasher ? hasher(piece) : await hashPiece(piece);
      if (hasher) await breathe(lengthOf(piece));
    }
  };
  await Promise.all(times(hasher ? 1 : LANES, lane));
  return sha256(gather(hashes));
}
