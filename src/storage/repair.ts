import { RankcodeError } from "../errors.js";
import { maxBy, range } from "../util.js";
import { endOf, type StripeLayout } from "./container/layout.js";
import { SHARD_SUFFIX, shardName } from "./container/names.js";
import { type Discovery, discover, fileSize, type ShardSet } from "./read/discover.js";
import { holdsMore } from "./read/identify.js";
import { Recovery } from "./read/recover.js";
import { isOutage, newSession } from "./read/shard-file.js";
import { GivenShards, type Place, type Sources } from "./read/sources.js";
import { Ledger, type SetReport } from "./report.js";
import { type Target, writeShards } from "./shard-writers.js";
import { locationOf } from "./store.js";
import { examine, refuseDenied, setsMatching, type VerifyOptions, warningsOf } from "./verify.js";

export interface RepairResult {
  /** "healthy" once every set is whole. The sets that are beyond repair are left as they were. */
  readonly status: "healthy" | "unrecoverable";
  /** Each set as it was found, and the shards that were written for it. */
  readonly sets: (SetReport & { readonly restored: { shard: number; location: string }[] })[];
  /** Where the sources are bytes or Blobs: the shards of each whole set, in order. Else empty. */
  readonly shards: Uint8Array[];
  readonly warnings: string[];
}

interface Job extends Target {
  readonly shard: number;
}

function refuseOutages(problems: readonly RankcodeError[]): void {
  refuseDenied(problems);
  const failure = problems.find((problem) => isOutage(problem) || problem.code === "io");
  if (failure === undefined) return;
  throw new RankcodeError(
    failure.code,
    `${failure.message}; its shards may be whole, so nothing was rebuilt. Try again, or leave it out to rebuild them elsewhere`,
  );
}

/** Decides where the shards of one set go. It replaces nothing but what is left of those shards. */
class Planner {
  readonly jobs: Job[] = [];
  private readonly set: ShardSet;
  private readonly discovery: Discovery;
  private readonly name: string;
  private readonly lastStripe: StripeLayout;

  constructor(set: ShardSet, discovery: Discovery, name: string, lastStripe: StripeLayout) {
    this.set = set;
    this.discovery = discovery;
    this.name = name;
    this.lastStripe = lastStripe;
  }

  plan(ledger: Ledger): Job[] {
    const copies = this.set.copies.filter((copy) => !holdsMore(copy, this.lastStripe));
    for (const copy of copies) {
      const { store, name } = copy.file;
      if (ledger.statusOf(copy) !== "healthy")
        this.jobs.push({ shard: copy.shard, store, name, overwrite: true });
    }
    const absent = range(this.set.code.n).filter(
      (shard) => !copies.some((copy) => copy.shard === shard),
    );
    for (const shard of absent.filter((shard) => !this.replaceRemains(shard))) this.add(shard);
    return this.jobs.sort((a, b) => a.shard - b.shard);
  }

  /** A file with the shard's name and no frame is its remains if it is empty or has its length. */
  private replaceRemains(shard: number): boolean {
    const name = shardName(this.name, shard);
    const sizes = [0, endOf(this.lastStripe)];
    const remains = this.discovery.strangers.find(
      (file) => file.name === name && sizes.includes(file.size),
    );
    if (remains) this.jobs.push({ shard, store: remains.store, name, overwrite: true });
    return remains !== undefined;
  }

  private add(shard: number): void {
    const { places } = this.discovery;
    const real = places.filter(({ store }) => !(store instanceof GivenShards));
    // A path that does not exist and is named like a shard stands for a lost shard, not a folder.
    const folders = real.filter(
      ({ whole, store }) => whole && !store.location.endsWith(SHARD_SUFFIX),
    );
    const choices = [folders, real, places].find(({ length }) => length > 0) ?? places;
    const { store, entries } = maxBy(choices, (place) => -this.held(place)) ?? choices[0];
    const taken = new Set(entries.map(({ name }) => name));
    let name = shardName(this.name, shard);
    for (let i = 1; taken.has(name); i++)
      name = shardName(this.name, shard, `restored${i > 1 ? i : ""}`);
    entries.push({ name, size: 0 });
    this.jobs.push({ shard, store, name, overwrite: false });
  }

  private held({ store }: Place): number {
    const present = this.set.copies.filter(({ file }) => file.store === store);
    return new Set(
      [...present, ...this.jobs.filter((job) => job.store === store)].map(({ shard }) => shard),
    ).size;
  }
}

async function rewrite(
  set: ShardSet,
  discovery: Discovery,
  recovery: Recovery,
  jobs: readonly Job[],
  options: VerifyOptions,
): Promise<void> {
  const { signal, onProgress } = options;
  await writeShards(jobs, { signal, keepPartial: true }, async (writeAll) => {
    const ledger = new Ledger(set, discovery);
    let bytes = 0;
    for await (const recovered of recovery.stripes()) {
      const { reader, restored, stripe } = recovered;
      ledger.note(recovered);
      if (!reader || !restored) throw ledger.error();
      await writeAll(jobs.map(({ shard }) => [reader.columns[shard]]));
      bytes += stripe.length;
      onProgress?.({ bytes, total: fileSize(set) });
    }
  });
}

/** The whole shards of a set whose sources were all bytes or Blobs. */
async function inMemory(set: ShardSet, jobs: readonly Job[], size: number): Promise<Uint8Array[]> {
  const files = [
    ...jobs,
    ...set.copies.map(({ shard, file }) => ({ shard, store: file.store, name: file.name })),
  ];
  if (!files.every(({ store }) => store instanceof GivenShards)) return [];
  const read = async (shard: number): Promise<Uint8Array> => {
    const [{ store, name }] = files.filter((file) => file.shard === shard);
    const bytes = new Uint8Array(size);
    await store.read(name, 0, bytes);
    return bytes;
  };
  return Promise.all(range(set.code.n).map(read));
}

/**
 * Restores every damaged or missing shard, byte for byte. A damaged file is replaced in one step,
 * and a missing one goes to the store that holds the fewest. Bytes given as sources are not changed.
 *
 * @example
 * const { shards } = await split(new Uint8Array(1000));
 * (await repair(shards.slice(4))).shards.length; // 14
 */
export async function repair(sources: Sources, options: VerifyOptions = {}): Promise<RepairResult> {
  const discovery = await discover(sources, newSession(options));
  refuseOutages([
    ...discovery.places.flatMap(({ problems }) => problems),
    ...discovery.problems.filter(isOutage),
  ]);
  const [ledgers, sets, shards]: [Ledger[], RepairResult["sets"], Uint8Array[]] = [[], [], []];
  for (const set of setsMatching(discovery, options.set)) {
    const recovery = new Recovery(set, true);
    const ledger = await examine(set, discovery, recovery, options);
    refuseOutages(ledger.problems().filter(isOutage));
    const report = ledger.report();
    let jobs: Job[] = [];
    if (!ledger.failed && set.lastStripe && report.name !== undefined) {
      jobs = new Planner(set, discovery, report.name, set.lastStripe).plan(ledger);
      if (jobs.length > 0) await rewrite(set, discovery, recovery, jobs, options);
      shards.push(...(await inMemory(set, jobs, endOf(set.lastStripe))));
    }
    ledgers.push(ledger);
    sets.push({
      ...report,
      restored: jobs.map(({ shard, store, name }) => ({
        shard,
        location: locationOf(store, name),
      })),
    });
  }
  const status = ledgers.some(({ failed }) => failed) ? "unrecoverable" : "healthy";
  return { status, sets, shards, warnings: warningsOf(ledgers) };
}
