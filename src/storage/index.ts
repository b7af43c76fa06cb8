/**
 * Splits a file into shards, and gets it back after lost shards, the same bytes destroyed in every
 * shard, or corruption that no checksum caught.
 *
 * @example
 * import { join, split } from "rankcode/storage";
 *
 * const { shards } = await split(new Uint8Array(100_000).fill(7));
 * for (const shard of shards) shard.fill(0, 0, 500); // the head of every shard
 * (await join(shards.slice(3))).data.length; // 100000
 *
 * @module
 */

export { type ErrorCode, RankcodeError } from "../errors.js";
export {
  type DecodedStripe,
  type Losses,
  type ShapeOptions,
  StripeCodec,
  type StripeDecodeOptions,
} from "./codec.js";
export { type JoinOptions, type JoinResult, join } from "./join.js";
export type { Source, Sources } from "./read/sources.js";
export { type RepairResult, repair } from "./repair.js";
export {
  type ByteRange,
  RecoveryError,
  type SetReport,
  type ShardReport,
  type ShardStatus,
} from "./report.js";
export { type SplitOptions, type SplitResult, split } from "./split.js";
export type {
  CreateOptions,
  Progress,
  ReadOptions,
  Store,
  StoreEntry,
  StoreWriter,
  TaskOptions,
} from "./store.js";
export { MemoryStore } from "./stores/memory.js";
export { type VerifyOptions, type VerifyResult, verify } from "./verify.js";
