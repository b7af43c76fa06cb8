import { bytesToHex } from "@noble/hashes/utils.js";
import { RankcodeError, show } from "../errors.js";
import { maxBy, plural } from "../util.js";
import {
  type Discovery,
  discover,
  mayRecover,
  type ShardSet,
  shardCount,
} from "./read/discover.js";
import { sealOf } from "./read/excerpt.js";
import { Recovery } from "./read/recover.js";
import { newSession } from "./read/shard-file.js";
import type { Sources } from "./read/sources.js";
import { examine, setsMatching, type VerifyOptions } from "./verify.js";

interface Wish extends VerifyOptions {
  readonly expect?: string;
}

/** Passes over stalled stores at first, and waits for them only if the others are not enough. */
async function discoverSoon(sources: Sources, wish: Wish): Promise<Discovery> {
  const quick = await discover(sources, newSession(wish, true));
  const failures = [
    ...quick.problems,
    ...quick.sets.flatMap(({ copies }) => copies.map(({ file }) => file.problem)),
  ];
  const stalled = failures.some((problem) => problem?.code === "unreachable");
  const enough = quick.sets.some(
    (found) => found.id.startsWith(String(wish.set ?? "").toLowerCase()) && mayRecover(found),
  );
  return stalled && !enough ? discover(sources, newSession(wish)) : quick;
}

async function withDigest(sets: readonly ShardSet[], digest: string): Promise<ShardSet[]> {
  for (const set of sets) {
    const seal = await sealOf(set, new Recovery(set, false), set.stripes - 1);
    if (seal && bytesToHex(seal.digest) === digest) return [set];
  }
  throw new RankcodeError(
    "digest-mismatch",
    `none of the ${sets.length} sets has the expected digest`,
  );
}

async function onlyRecoverable(
  sets: readonly ShardSet[],
  discovery: Discovery,
): Promise<ShardSet[]> {
  const recoverable: ShardSet[] = [];
  const lines: string[] = [];
  for (const set of sets) {
    const { status, name, size } = (
      await examine(set, discovery, new Recovery(set, false), {})
    ).report();
    if (status === "unrecoverable") continue;
    recoverable.push(set);
    lines.push(`\n  ${set.id}  ${show(name)}, ${size} bytes`);
  }
  if (recoverable.length <= 1) return recoverable;
  throw new RankcodeError(
    "ambiguous-set",
    `the sources hold ${recoverable.length} recoverable sets; choose one with --set ID (in the SDK, set):${lines.join("")}`,
  );
}

/** The one set that `join` should read. If none can be recovered, it is the most complete. */
export async function chooseSet(
  sources: Sources,
  wish: Wish,
): Promise<{ set: ShardSet; discovery: Discovery; warnings: string[] }> {
  const discovery = await discoverSoon(sources, wish);
  const sets = setsMatching(discovery, wish.set);
  let candidates = sets.filter(mayRecover);
  if (candidates.length > 1) {
    candidates = await (wish.expect
      ? withDigest(candidates, wish.expect)
      : onlyRecoverable(candidates, discovery));
  }
  const set =
    candidates[0] ?? maxBy(sets, ({ copies, geometry }) => shardCount(copies) / geometry.k);
  const others = sets.filter((other) => other !== set).map(({ id }) => id.slice(0, 8));
  const passed = `took set ${set.id.slice(0, 8)} and passed over ${plural(others.length, "other set")} (${others.join(", ")})`;
  return { set, discovery, warnings: others.length > 0 ? [passed] : [] };
}
