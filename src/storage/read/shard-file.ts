import { asRankcodeError, checkSignal, type RankcodeError } from "../../errors.js";
import type { Hasher } from "../container/content-hash.js";
import { locationOf, type Store, type StoreEntry, type TaskOptions } from "../store.js";

/** What all reads of one operation share. */
export interface Session {
  readonly signal: AbortSignal | undefined;
  readonly hasher: Hasher | undefined;
  /** Whether stores are told to give up soon. It is dropped when the others do not suffice. */
  hurry: boolean;
}

export function newSession({ signal, hasher }: TaskOptions, hurry: boolean = false): Session {
  return { signal, hasher, hurry };
}

/** Whether the store is at fault, so that nothing is known about its files. */
export function isOutage({ code }: RankcodeError): boolean {
  return code === "unreachable" || code === "access-denied";
}

/** A file in a store, which may turn out to be a shard. */
export class ShardFile {
  readonly store: Store;
  readonly name: string;
  readonly size: number;
  readonly location: string;
  /** The last failure of a read. After an outage the file is not asked again. */
  problem: RankcodeError | undefined;
  private readonly session: Session;

  constructor(store: Store, { name, size }: StoreEntry, session: Session) {
    this.store = store;
    this.name = name;
    this.size = size;
    this.location = locationOf(store, name);
    this.session = session;
  }

  get offline(): boolean {
    return this.problem !== undefined && isOutage(this.problem);
  }

  /**
   * Reads what the file has of the range, into its place. Returns false if the read failed. The
   * range may reach past either end of the file, and zeros stand for what is not there.
   */
  async read(offset: number, into: Uint8Array): Promise<boolean> {
    const { signal, hurry } = this.session;
    checkSignal(signal);
    if (this.offline) return false;
    const skipped = Math.min(into.length, Math.max(0, -offset));
    const wanted = into.subarray(skipped, Math.max(skipped, this.size - offset));
    try {
      const got =
        wanted.length &&
        (await this.store.read(this.name, offset + skipped, wanted, { signal, hurry }));
      into.fill(0, 0, skipped).fill(0, skipped + got);
      return true;
    } catch (error) {
      checkSignal(signal);
      this.problem = asRankcodeError(error, `cannot read ${this.location}`);
      return false;
    }
  }

  async bytes(offset: number, length: number): Promise<Uint8Array | undefined> {
    const bytes = new Uint8Array(length);
    return (await this.read(offset, bytes)) ? bytes : undefined;
  }
}
