import { bytesToHex } from "@noble/hashes/utils.js";
import { RankcodeError } from "../errors.js";
import { freshSeed } from "../random/generator.js";
import type { Hasher } from "./container/content-hash.js";

export interface StoreEntry {
  readonly name: string;
  readonly size: number;
}

export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** The caller has other stores to turn to, so give up soon on one that does not answer. */
  readonly hurry?: boolean;
}

export interface CreateOptions {
  /** Without it, a name that is taken is refused with the code `exists`. */
  readonly overwrite?: boolean;
  readonly signal?: AbortSignal;
}

/** A file on its way into a store. It does not show under its name until `commit`. */
export interface StoreWriter {
  /** The chunks are only lent: copy or store them before the promise settles. */
  write(chunks: readonly Uint8Array[]): Promise<void>;
  /** Makes all that was written durable. */
  close(): Promise<void>;
  /** Gives the closed file its name, in one step. */
  commit(): Promise<void>;
  /** Drops whatever has not been committed. */
  abort(): Promise<void>;
}

/**
 * A flat folder of files. Throw a RankcodeError with the code `unreachable` or `access-denied` where
 * the store itself is at fault; any other failure of `read` costs only the bytes that were asked for.
 */
export interface Store {
  /** Names the store in reports. Two stores with one location are the same. */
  readonly location: string;
  /** Throws `not-found` if the folder itself does not exist. */
  list(options?: ReadOptions): Promise<StoreEntry[]>;
  /** Fills `into` from `offset` on, and returns how many bytes that was: fewer only at the end. */
  read(name: string, offset: number, into: Uint8Array, options?: ReadOptions): Promise<number>;
  create(name: string, options?: CreateOptions): Promise<StoreWriter>;
  remove(name: string): Promise<void>;
}

export interface Progress {
  /** Bytes of the file that are done. */
  readonly bytes: number;
  readonly total: number | undefined;
}

export interface TaskOptions {
  readonly signal?: AbortSignal;
  /** Called after each stripe. */
  readonly onProgress?: (progress: Progress) => void;
  /** @internal */
  readonly hasher?: Hasher;
}

export function isStore(value: unknown): value is Store {
  return typeof (value as Store | undefined)?.list === "function";
}

export function locationOf(store: Store, name: string): string {
  return /[/\\:]$/.test(store.location) ? store.location + name : `${store.location}/${name}`;
}

/** The name of a file that is still being written. Listings leave such files out. */
export function temporaryName(): string {
  return `.rankcode-${bytesToHex(freshSeed(12))}.tmp`;
}

export function isTemporary(name: string): boolean {
  return /^\.rankcode-[0-9a-f]{24}\.tmp$/.test(name);
}

export function alreadyExists(location: string): RankcodeError {
  return new RankcodeError(
    "exists",
    `${location} exists already; to replace it, use --force (in the SDK, overwrite)`,
  );
}
