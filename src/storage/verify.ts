import { RankcodeError, show } from "../errors.js";
import { type Discovery, discover, fileSize, requireSets, type ShardSet } from "./read/discover.js";
import { Recovery } from "./read/recover.js";
import { newSession } from "./read/shard-file.js";
import type { Sources } from "./read/sources.js";
import { Ledger, type SetReport } from "./report.js";
import type { TaskOptions } from "./store.js";

export interface VerifyOptions extends TaskOptions {
  /** Only the set whose id starts with this. */
  readonly set?: string;
}

export interface VerifyResult {
  /** That of the set in the worst state. */
  readonly status: SetReport["status"];
  readonly sets: SetReport[];
  readonly warnings: string[];
}

export function setsMatching(
  discovery: Discovery,
  prefix: string | undefined,
): readonly ShardSet[] {
  requireSets(discovery);
  if (prefix === undefined) return discovery.sets;
  const sets = discovery.sets.filter(
    ({ id }) => prefix !== "" && id.startsWith(String(prefix).toLowerCase()),
  );
  if (sets.length > 0) return sets;
  const ids = discovery.sets.map(({ id }) => id).join(", ");
  throw new RankcodeError(
    "not-found",
    `no set's id starts with ${show(prefix)}; the sources hold ${ids}`,
  );
}

/** Reads every byte of every file of a set. */
export async function examine(
  set: ShardSet,
  discovery: Discovery,
  recovery: Recovery,
  { onProgress }: TaskOptions,
): Promise<Ledger> {
  const ledger = new Ledger(set, discovery);
  let bytes = 0;
  for await (const recovered of recovery.stripes()) {
    ledger.note(recovered);
    bytes += recovered.stripe.length;
    onProgress?.({ bytes, total: fileSize(set) });
  }
  if (set.lastStripe === undefined) ledger.noteLost({ start: bytes });
  return ledger;
}

export function worstStatus(reports: readonly SetReport[]): SetReport["status"] {
  const order = ["unrecoverable", "damaged"] as const;
  return order.find((status) => reports.some((report) => report.status === status)) ?? "healthy";
}

export function warningsOf(ledgers: readonly Ledger[]): string[] {
  return [...new Set(ledgers.flatMap((ledger) => ledger.problems().map(({ message }) => message)))];
}

export function refuseDenied(problems: readonly RankcodeError[]): void {
  const denied = problems.find(({ code }) => code === "access-denied");
  if (denied) throw denied;
}

/**
 * Reads every shard of every set in the sources, and reports the damage. It changes nothing.
 *
 * @example
 * const { shards } = await split(new Uint8Array(1000));
 * (await verify(shards.slice(1))).sets[0].margin; // 3
 */
export async function verify(sources: Sources, options: VerifyOptions = {}): Promise<VerifyResult> {
  const discovery = await discover(sources, newSession(options));
  refuseDenied(discovery.problems);
  const ledgers: Ledger[] = [];
  for (const set of setsMatching(discovery, options.set)) {
    ledgers.push(await examine(set, discovery, new Recovery(set, true), options));
  }
  refuseDenied(ledgers.flatMap((ledger) => ledger.problems()));
  const sets = ledgers.map((ledger) => ledger.report());
  return { status: worstStatus(sets), sets, warnings: warningsOf(ledgers) };
}
