import { RankcodeError } from "../../errors.js";
import { gather } from "../../format/chunks.js";
import {
  alreadyExists,
  type CreateOptions,
  locationOf,
  type Store,
  type StoreEntry,
  type StoreWriter,
} from "../store.js";

let created = 0;

/**
 * A store in memory.
 *
 * @example
 * const store = new MemoryStore();
 * await split(new Uint8Array(100), { name: "zeros", stores: [store] });
 * store.files.delete("zeros.03.shard"); // true
 */
export class MemoryStore implements Store {
  readonly location: string;
  /** The files by name, to read and to change. */
  readonly files: Map<string, Uint8Array> = new Map();

  constructor(location: string = `memory-${++created}`) {
    this.location = location;
  }

  async list(): Promise<StoreEntry[]> {
    return [...this.files].map(([name, bytes]) => ({ name, size: bytes.length }));
  }

  async read(name: string, offset: number, into: Uint8Array): Promise<number> {
    const bytes = this.files.get(name)?.subarray(offset, offset + into.length);
    if (!bytes) throw new RankcodeError("not-found", `${locationOf(this, name)} does not exist`);
    into.set(bytes);
    return bytes.length;
  }

  async create(name: string, { overwrite }: CreateOptions = {}): Promise<StoreWriter> {
    const checkFree = (): void => {
      if (!overwrite && this.files.has(name)) throw alreadyExists(locationOf(this, name));
    };
    checkFree();
    const parts: Uint8Array[] = [];
    return {
      write: async (chunks) => void parts.push(gather(chunks)),
      close: async () => undefined,
      commit: async () => {
        checkFree();
        this.files.set(name, parts.length === 1 ? parts[0] : gather(parts));
      },
      abort: async () => void parts.splice(0),
    };
  }

  async remove(name: string): Promise<void> {
    this.files.delete(name);
  }
}
