import { createHash } from "node:crypto";
import type { Chunks } from "../format/chunks.js";

/** Node's own SHA-256. Web Crypto copies and then wipes every byte that it hashes; this does not. */
export function hasher(piece: Chunks): Uint8Array {
  return piece.reduce((hash, chunk) => hash.update(chunk), createHash("sha256")).digest();
}
