import { asRankcodeError, checkSignal, RankcodeError, show } from "../../errors.js";
import { isStore, locationOf, type Store, type StoreEntry } from "../store.js";
import { MemoryStore } from "../stores/memory.js";
import { type Session, ShardFile } from "./shard-file.js";

/** A shard as bytes or as a Blob, a store to search, or one file of a store. */
export type Source = Uint8Array | Blob | Store | { readonly store: Store; readonly name: string };
export type Sources = Source | readonly Source[];

/** A store and its files, as far as the sources name them. */
export interface Place {
  readonly store: Store;
  /** Whether the store itself is a source, and not only files in it. */
  whole: boolean;
  readonly named: Set<string>;
  /** All that it holds. */
  entries: StoreEntry[];
  files: ShardFile[];
  /** Why it could not be listed, or which of its named files do not exist. */
  readonly problems: RankcodeError[];
}

/** Holds the sources that are bytes or Blobs, under their positions in the list. */
export class GivenShards extends MemoryStore {
  private readonly blobs = new Map<string, Blob>();

  constructor() {
    super("memory:");
  }

  add(position: number, shard: Uint8Array | Blob): string {
    const name = `${position}.shard`;
    if (shard instanceof Blob) this.blobs.set(name, shard);
    else this.files.set(name, shard);
    return name;
  }

  override async list(): Promise<StoreEntry[]> {
    return [
      ...(await super.list()),
      ...[...this.blobs].map(([name, { size }]) => ({ name, size })),
    ];
  }

  override async read(name: string, offset: number, into: Uint8Array): Promise<number> {
    const blob = this.files.has(name) ? undefined : this.blobs.get(name);
    if (blob === undefined) return super.read(name, offset, into);
    const bytes = new Uint8Array(await blob.slice(offset, offset + into.length).arrayBuffer());
    into.set(bytes);
    return bytes.length;
  }
}

function placesOf(sources: Sources): Place[] {
  const given = new GivenShards();
  const places = new Map<string, Place>();
  const add = (store: Store, name?: string): void => {
    const place = places.get(store.location) ?? {
      store,
      whole: false,
      named: new Set(),
      entries: [],
      files: [],
      problems: [],
    };
    places.set(store.location, place);
    if (name === undefined) place.whole = true;
    else place.named.add(name);
  };
  const list: readonly Source[] = Array.isArray(sources) ? sources : [sources];
  for (const [position, source] of list.entries()) {
    if (source instanceof Uint8Array || source instanceof Blob)
      add(given, given.add(position, source));
    else if (isStore(source)) add(source);
    else if (isStore(source?.store) && typeof source.name === "string")
      add(source.store, source.name);
    // A gap in a list of shards is a lost shard.
    else if (source !== undefined && source !== null) {
      throw new RankcodeError(
        "invalid-argument",
        `a source is a shard's bytes, a Blob, a store, or { store, name }; not ${show(source)}`,
      );
    }
  }
  return [...places.values()];
}

/** Lists all stores side by side. One that fails gets a problem, and the others go on. */
export async function listSources(sources: Sources, session: Session): Promise<Place[]> {
  const places = placesOf(sources);
  const list = async (place: Place): Promise<void> => {
    const { store, whole, named, problems } = place;
    try {
      place.entries = await store.list({ signal: session.signal, hurry: session.hurry });
    } catch (error) {
      problems.push(asRankcodeError(error, `cannot list ${store.location}`));
      return;
    }
    const wanted = place.entries.filter(({ name }) => whole || named.has(name));
    place.files = wanted.map((entry) => new ShardFile(store, entry, session));
    for (const name of named) {
      if (wanted.some((entry) => entry.name === name)) continue;
      problems.push(new RankcodeError("not-found", `${locationOf(store, name)} does not exist`));
    }
  };
  await Promise.all(places.map(list));
  checkSignal(session.signal);
  return places;
}
