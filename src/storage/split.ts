import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { checkSignal, RankcodeError } from "../errors.js";
import { type Chunks, lengthOf } from "../format/chunks.js";
import { encodeDocument } from "../format/record.js";
import { freshSeed, type Seed, seedBytes } from "../random/generator.js";
import { groupBy, plural, times } from "../util.js";
import { DEFAULT_SHAPE, type ShapeOptions } from "./codec.js";
import { contentHash } from "./container/content-hash.js";
import { StripeEncoder } from "./container/encoder.js";
import { loadFramer } from "./container/frame.js";
import {
  fullLayout,
  type Geometry,
  ID_BYTES,
  layoutOf,
  shardBytesFor,
  stripeSizeFor,
} from "./container/layout.js";
import { shardName } from "./container/names.js";
import { checkName, DIGEST_BYTES, makeSeal, sealBytes } from "./container/seal.js";
import { type Target, writeShards } from "./shard-writers.js";
import { isStore, locationOf, type Store, type TaskOptions } from "./store.js";
import { MemoryStore } from "./stores/memory.js";
import { DiagonalCode } from "./stripe/diagonals.js";
import {
  type ByteReader,
  checkInput,
  type Input,
  readerOf,
  stripesOfBytes,
  stripesOfReader,
} from "./stripes-of.js";
import { inBackground } from "./tasks.js";

export interface SplitOptions extends ShapeOptions, TaskOptions {
  /** Kept inside the shards, and the start of their names. The default is a File's name, or "data". */
  readonly name?: string;
  /** The shards are dealt across these. Without stores they are returned as bytes. */
  readonly stores?: readonly Store[];
  /** Replace shards of the same names. */
  readonly overwrite?: boolean;
  /** Bytes of the file per stripe. The default is 32 MiB, or less for shapes with much parity. */
  readonly stripeSize?: number;
  /** The same seed, options and content give the same shards. */
  readonly seed?: Seed;
  /** A stream's expected length, for progress. */
  readonly size?: number;
}

export interface SplitResult {
  readonly id: string;
  readonly name: string;
  /** Keep it elsewhere, and pass it to `join` as `expect` to rule out forged shards. */
  readonly digest: string;
  readonly size: number;
  readonly k: number;
  readonly parity: number;
  readonly rows: number;
  readonly stripes: number;
  readonly shardSize: number;
  /** The longest run of bytes that may be lost at one offset in every shard, wherever it lies. */
  readonly burstSize: number;
  /** Where each shard went. */
  readonly locations: string[];
  /** The shards themselves where no stores were given; else empty. */
  readonly shards: Uint8Array[];
  readonly warnings: string[];
}

function checkStores(stores: readonly Store[]): readonly Store[] {
  if (Array.isArray(stores) && stores.length > 0 && stores.every(isStore)) return stores;
  throw new RankcodeError("invalid-argument", "stores must be a list of one or more stores");
}

function crowdedStores(targets: readonly Target[], parity: number): string[] {
  const groups = groupBy(targets, ({ store }) => store.location);
  const needed = Math.ceil(targets.length / parity);
  return groups
    .filter((group) => groups.length > 1 && group.length > parity)
    .map(
      (group) =>
        `${group[0].store.location} gets ${plural(group.length, "shard")}, but the set can lose only ` +
        `${parity}; use ${needed} places or more parity to survive the loss of any one`,
    );
}

/**
 * Splits a file into k + parity shards. A stream is read with back-pressure, in memory that does not
 * grow with its length. It succeeds only when every shard is stored.
 *
 * @example
 * const { shards } = await split(new TextEncoder().encode("hello"));
 * shards.length; // 14
 */
export async function split(input: Input, options: SplitOptions = {}): Promise<SplitResult> {
  const source = checkInput(input);
  const name = options.name ?? (input as Partial<File>).name;
  const size =
    input instanceof Uint8Array ? input.length : input instanceof Blob ? input.size : options.size;
  return splitWith(source instanceof Uint8Array ? source : () => readerOf(source), {
    ...options,
    name,
    size,
  });
}

/** `split` for inputs that can write straight into a stripe's memory. */
export async function splitWith(
  source: Uint8Array | (() => ByteReader),
  options: SplitOptions,
): Promise<SplitResult> {
  const {
    k = DEFAULT_SHAPE.k,
    parity = DEFAULT_SHAPE.parity,
    overwrite = false,
    size: total,
  } = options;
  const { signal, onProgress, hasher } = options;
  const stripeSize = stripeSizeFor(k, parity, options.stripeSize);
  const name = checkName(options.name ?? "data");
  const seed = options.seed === undefined ? freshSeed() : seedBytes(options.seed);
  const memory = new MemoryStore("memory:");
  const stores = checkStores(options.stores ?? [memory]);
  const targets = times(k + parity, (j) => ({
    store: stores[j % stores.length],
    name: shardName(name, j),
    overwrite,
  }));
  checkSignal(signal);

  const encoder = new StripeEncoder(new DiagonalCode(k, parity), await loadFramer());
  let geometry: Geometry = { id: new Uint8Array(ID_BYTES), k, parity, stripeSize };
  let digest: Uint8Array = new Uint8Array(DIGEST_BYTES);
  let [size, stripes, frameBytes] = [0, 0, Infinity];

  await writeShards(targets, { signal }, async (writeAll) => {
    // While one stripe is encoded and written, the next is read and hashed.
    const input =
      source instanceof Uint8Array
        ? stripesOfBytes(source, stripeSize)
        : stripesOfReader(source(), stripeSize, signal);
    let framing: Promise<Chunks[]> | undefined;
    let writing: Promise<void> | undefined;
    try {
      for await (const { data, last } of input) {
        // Where hashing takes this thread too, the stores get their work first.
        if (hasher) await framing;
        const content = await contentHash(data, hasher);
        await writing;
        checkSignal(signal);
        if (stripes === 0) {
          // The content keeps two files apart that were split with one seed.
          const id = sha256(encodeDocument("set", [seed, k, parity, stripeSize, name, content]));
          geometry = { ...geometry, id: id.slice(0, ID_BYTES) };
        }
        const stripe = layoutOf(geometry, { index: stripes++, length: lengthOf(data), last });
        const seal = makeSeal(stripe, { name, previous: digest, content });
        digest = seal.digest;
        frameBytes = Math.min(frameBytes, stripe.frameBytes);
        size += stripe.length;
        const progress = { bytes: size, total };
        framing = encoder.frames(stripe, [...data, sealBytes(stripe, seal)]);
        writing = inBackground(framing.then(writeAll).then(() => onProgress?.(progress)));
      }
    } finally {
      await writing;
    }
  });

  return {
    id: bytesToHex(geometry.id),
    name,
    digest: bytesToHex(digest),
    size,
    k,
    parity,
    rows: fullLayout(geometry, 0).rows,
    stripes,
    shardSize: shardBytesFor(geometry, size),
    burstSize: (parity - 1) * frameBytes + 1,
    locations: targets.map((target) => locationOf(target.store, target.name)),
    shards: targets.flatMap((target) => memory.files.get(target.name) ?? []),
    warnings: crowdedStores(targets, parity),
  };
}
