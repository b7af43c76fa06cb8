import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

export const SHARD_SUFFIX = ".shard";
const MAX_FILE_NAME_BYTES = 255;

/** A stored name as one harmless path segment: no separators, control codes or dot folders. */
export function safeFileName(name: string, maxBytes: number = MAX_FILE_NAME_BYTES): string {
  const safe = name.replace(/[/\\\p{Cc}\p{Bidi_Control}]/gu, "_").replace(/^\.{0,2}$/, "_$&");
  if (utf8ToBytes(safe).length <= maxBytes) return safe;
  // The hash keeps two long names with one beginning apart.
  const mark = `~${bytesToHex(sha256(utf8ToBytes(name))).slice(0, 8)}`;
  const { read } = new TextEncoder().encodeInto(safe, new Uint8Array(maxBytes - mark.length));
  return safe.slice(0, read) + mark;
}

/** NAME.NN.shard, with NAME shortened where the whole would pass 255 bytes. */
export function shardName(name: string, shard: number, tag?: string): string {
  const ending = `.${String(shard).padStart(2, "0")}${tag ? `.${tag}` : ""}${SHARD_SUFFIX}`;
  return safeFileName(name, MAX_FILE_NAME_BYTES - ending.length) + ending;
}
