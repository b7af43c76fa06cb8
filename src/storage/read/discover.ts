// From sources to sets: which files are shards, and which belong together.

import { bytesToHex } from "@noble/hashes/utils.js";
import { checkSignal, hasCode, RankcodeError } from "../../errors.js";
import { groupBy, maxBy, times } from "../../util.js";
import { type Framer, loadFramer } from "../container/frame.js";
import {
  endOf,
  fullLayout,
  type Geometry,
  HEADER_BYTES,
  type StripeLayout,
} from "../container/layout.js";
import { SHARD_SUFFIX } from "../container/names.js";
import { DiagonalCode } from "../stripe/diagonals.js";
import { type Copy, findLastStripe, identifyByEnds, identifyBySearch, setKey } from "./identify.js";
import { isOutage, type Session, type ShardFile } from "./shard-file.js";
import { listSources, type Place, type Sources } from "./sources.js";

export interface ShardSet {
  readonly id: string;
  readonly geometry: Geometry;
  readonly code: DiagonalCode;
  readonly framer: Framer;
  readonly session: Session;
  readonly copies: readonly Copy[];
  /** Undefined if no frame of it is left, so that the file's length is unknown. */
  readonly lastStripe: StripeLayout | undefined;
  /** Without a last stripe, the number that the longest file has room for. */
  readonly stripes: number;
}

export interface Discovery {
  readonly sets: readonly ShardSet[];
  readonly places: readonly Place[];
  /** Files that were read and hold no shard. */
  readonly strangers: readonly ShardFile[];
  /** Stores and files that could not be read or were refused. */
  readonly problems: readonly RankcodeError[];
}

const READS_PER_STORE = 16;
/** How far a file is searched when nothing but its size suggests that it is a shard. */
const SEARCH_LIMIT = 64 * 2 ** 20;

export function stripeAt(set: ShardSet, index: number): StripeLayout {
  return index === set.lastStripe?.index ? set.lastStripe : fullLayout(set.geometry, index);
}

export function fileSize({ lastStripe, geometry }: ShardSet): number | undefined {
  return lastStripe && lastStripe.index * geometry.stripeSize + lastStripe.length;
}

export function shardCount(copies: readonly Copy[]): number {
  return new Set(copies.map(({ shard }) => shard)).size;
}

/** Necessary for recovery, and known without reading a stripe. */
export function mayRecover({ copies, geometry, lastStripe }: ShardSet): boolean {
  return (
    lastStripe !== undefined && shardCount(copies.filter(({ file }) => !file.offline)) >= geometry.k
  );
}

async function forEachFile(
  files: readonly ShardFile[],
  visit: (file: ShardFile) => Promise<void>,
): Promise<void> {
  const lanes = groupBy(files, ({ store }) => store).flatMap((own) => {
    const queue = own.values();
    let down = false;
    return times(Math.min(READS_PER_STORE, own.length), async () => {
      for (const file of queue) {
        // A store that has failed once is not made to fail for every stranger that it holds.
        if (down && !file.name.endsWith(SHARD_SUFFIX)) continue;
        await visit(file);
        down ||= file.problem?.code === "unreachable";
      }
    });
  });
  await Promise.all(lanes);
}

async function identifyAll(framer: Framer, places: readonly Place[]): Promise<Copy[]> {
  const copies = new Map<ShardFile, Copy>();
  const files = places.flatMap((place) => place.files).filter(({ size }) => size >= HEADER_BYTES);
  const named = new Set(
    places.flatMap((place) => place.files.filter(({ name }) => place.named.has(name))),
  );
  const doubtful: ShardFile[] = [];
  const keep = (file: ShardFile, copy: Copy | undefined): void =>
    void (copy && copies.set(file, copy));

  await forEachFile(files, async (file) => {
    const found = await identifyByEnds(framer, file).catch((error: unknown) => {
      if (!hasCode(error, "malformed") && !hasCode(error, "unsupported-version")) throw error;
      const { code, message } = error as RankcodeError;
      file.problem = new RankcodeError(code, `${file.location}: ${message}`);
      return undefined;
    });
    if (typeof found === "object") keep(file, found);
    else if (found || named.has(file) || file.name.endsWith(SHARD_SUFFIX)) {
      keep(file, await identifyBySearch(framer, file, Infinity));
    } else doubtful.push(file);
  });

  // A shard that lost both its name and its head is worth a search only where one is missing.
  const sets = groupBy(copies.values(), ({ geometry }) => setKey(geometry));
  const wanting = sets.filter(
    (own) => shardCount(own) < own[0].geometry.k + own[0].geometry.parity,
  );
  const likely = ({ size }: ShardFile): boolean =>
    sets.length === 0 ||
    wanting.flat().some(({ file }) => size > file.size / 2 && size < file.size * 2);
  await forEachFile(doubtful.filter(likely), async (file) =>
    keep(file, await identifyBySearch(framer, file, SEARCH_LIMIT)),
  );
  return files.flatMap((file) => copies.get(file) ?? []);
}

async function assemble(framer: Framer, session: Session, copies: Copy[]): Promise<ShardSet> {
  const [{ geometry }] = copies;
  if (copies.filter(({ lastStripe }) => lastStripe).length <= copies.length / 2) {
    const search = async (copy: Copy): Promise<void> => {
      copy.lastStripe ??= await findLastStripe(framer, copy);
    };
    await Promise.all(copies.map(search));
  }
  const longest = copies.reduce((size, { file }) => Math.max(size, file.size), 0);
  // A frame cannot make a reader walk through stripes that no file has room for.
  const claims = copies.flatMap(({ lastStripe }) =>
    lastStripe && lastStripe.offset <= 2 * longest ? [lastStripe] : [],
  );
  const lastStripe = maxBy(
    groupBy(claims, (claim) => `${claim.index}/${claim.length}`),
    (votes) => votes.length,
  )?.[0];
  const stripes = lastStripe
    ? lastStripe.index + 1
    : Math.ceil(longest / endOf(fullLayout(geometry, 0)));
  const code = new DiagonalCode(geometry.k, geometry.parity);
  return {
    id: bytesToHex(geometry.id),
    geometry,
    code,
    framer,
    session,
    copies,
    lastStripe,
    stripes,
  };
}

export async function discover(sources: Sources, session: Session): Promise<Discovery> {
  checkSignal(session.signal);
  const framer = await loadFramer();
  const places = await listSources(sources, session);
  const copies = await identifyAll(framer, places);
  const shards = new Set(copies.map(({ file }) => file));
  const groups = groupBy(copies, ({ geometry }) => setKey(geometry));
  const sets = await Promise.all(groups.map((own) => assemble(framer, session, own)));
  const others = places.flatMap(({ files }) => files).filter((file) => !shards.has(file));
  // A stranger that may not be read is no sign of a wrong credential.
  const unread = others.filter(
    ({ name, problem }) => problem?.code !== "access-denied" || name.endsWith(SHARD_SUFFIX),
  );
  const problems = [
    ...places.flatMap((place) => place.problems),
    ...unread.flatMap(({ problem }) => problem ?? []),
  ];
  return { sets, places, strangers: others.filter(({ problem }) => !problem), problems };
}

/** Throws the most telling error if no set was found. */
export function requireSets({ sets, places, problems }: Discovery): void {
  if (sets.length > 0) return;
  const where = places.map(({ store, whole, named }) =>
    whole ? store.location : [...named].join(", "),
  );
  throw (
    problems.find(isOutage) ??
    problems[0] ??
    new RankcodeError("not-found", `no shards were found in ${where.join(", ") || "the sources"}`)
  );
}
