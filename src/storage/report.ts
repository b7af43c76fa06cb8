import { bytesToHex } from "@noble/hashes/utils.js";
import { type ErrorCode, RankcodeError } from "../errors.js";
import { cached, plural, range } from "../util.js";
import { contentSum } from "./container/frame.js";
import { endOf } from "./container/layout.js";
import type { Seal } from "./container/seal.js";
import { type Discovery, fileSize, type ShardSet } from "./read/discover.js";
import { type Copy, holdsMore } from "./read/identify.js";
import type { Recovered } from "./read/recover.js";
import { isOutage } from "./read/shard-file.js";

/** Inclusive, as in HTTP. */
export interface ByteRange {
  readonly start: number;
  /** Left out, it is the end of the file. */
  readonly end?: number;
}

/**
 * "lying": wrong content under valid checksums. "unreachable": its store did not answer, or it was
 * not found while some store did not. "unread": `join` did not need it.
 */
export type ShardStatus = "healthy" | "damaged" | "lying" | "missing" | "unreachable" | "unread";

export interface ShardReport {
  readonly shard: number;
  readonly status: ShardStatus;
  readonly location?: string;
  /** The damaged rows of each stripe that has any. Slipped bytes can damage a file and no row. */
  readonly damage: { readonly stripe: number; readonly rows: number[] }[];
}

export interface SetReport {
  readonly id: string;
  readonly status: "healthy" | "damaged" | "unrecoverable";
  /** These three are known as far as the stripes that hold them were read. */
  readonly name?: string;
  readonly size?: number;
  readonly digest?: string;
  readonly k: number;
  readonly parity: number;
  readonly rows: number;
  readonly stripes: number;
  /** How many more shards or rows the worst stripe could lose and still be rebuilt from checksums. */
  readonly margin: number;
  /** One entry for each file, and one for each shard that has none. */
  readonly shards: ShardReport[];
  /** The parts of the file that are beyond repair. */
  readonly lostRanges: ByteRange[];
}

/** A set could not be recovered. The report says what is left of it. */
export class RecoveryError extends RankcodeError {
  readonly report: SetReport;

  constructor(code: ErrorCode, message: string, report: SetReport) {
    super(code, message);
    this.report = report;
  }
}

interface Findings {
  readonly damage: ShardReport["damage"];
  lying: boolean;
  displaced: boolean;
}

/** Collects what each stripe showed into a report. */
export class Ledger {
  name: string | undefined;
  private readonly set: ShardSet;
  private readonly discovery: Discovery;
  private readonly findings = new Map<Copy, Findings>();
  private readonly lost: ByteRange[] = [];
  private digest: string | undefined;
  private margin: number;

  constructor(set: ShardSet, discovery: Discovery) {
    this.set = set;
    this.discovery = discovery;
    this.margin =
      set.code.parity - range(set.code.n).filter((shard) => !this.isOnline(shard)).length;
  }

  get failed(): boolean {
    return this.lost.length > 0;
  }

  noteSeal(seal: Seal, last: boolean): void {
    this.name ??= seal.name;
    if (last) this.digest = bytesToHex(seal.digest);
  }

  noteLost({ start, end }: ByteRange): void {
    const before = this.lost.at(-1);
    const joins = before?.end !== undefined && before.end + 1 === start;
    if (joins) this.lost.pop();
    this.lost.push({ start: joins ? before.start : start, end });
  }

  note({ stripe, content, reader, restored }: Recovered): void {
    const start = stripe.index * stripe.geometry.stripeSize;
    if (content) this.noteSeal(content.seal, stripe.last);
    else this.noteLost({ start, end: start + stripe.length - 1 });
    if (reader === undefined) return;

    const good = new Map<number, Set<number>>();
    for (const [copy, cells] of reader.readings) {
      if (copy.file.offline) continue;
      const found = cached(this.findings, copy, () => ({
        damage: [],
        lying: false,
        displaced: false,
      }));
      const usable = cached(good, copy.shard, () => new Set());
      const rows = range(cells.length).filter((row) => {
        const { state, described, claim, drift } = cells[row];
        const truth = restored
          ? contentSum(reader.columns[copy.shard].subarray(row * stripe.frameBytes))
          : claim;
        const right = state === "intact" && claim === truth;
        found.lying ||= state === "intact" && !right;
        found.displaced ||= drift !== 0;
        if (right) usable.add(row);
        return !right || !described;
      });
      if (rows.length > 0) found.damage.push({ stripe: stripe.index, rows });
    }
    const { code } = this.set;
    const online = range(code.n).map((shard) => this.isOnline(shard));
    const load = code.load((shard, row) => !online[shard] || good.get(shard)?.has(row) === false);
    this.margin = Math.min(this.margin, code.parity - load);
  }

  statusOf(copy: Copy): ShardStatus {
    const found = this.findings.get(copy);
    const { lastStripe } = this.set;
    if (copy.file.offline) return "unreachable";
    if (found?.lying) return "lying";
    const wrongSize = lastStripe === undefined || copy.file.size !== endOf(lastStripe);
    if (wrongSize || found?.displaced || found?.damage.length) return "damaged";
    return found ? "healthy" : "unread";
  }

  report(): SetReport {
    const { set, lost } = this;
    const { k, parity, m, n } = set.code;
    const absent: ShardStatus = this.discovery.problems.some(isOutage) ? "unreachable" : "missing";
    const shards = range(n).flatMap((shard): ShardReport[] => {
      const copies = set.copies.filter((copy) => copy.shard === shard);
      // An archive that holds a shard is no damaged copy where the shard also stands alone.
      const plain = copies.filter((copy) => !holdsMore(copy, set.lastStripe));
      if (copies.length === 0) return [{ shard, status: absent, damage: [] }];
      return (plain.length > 0 ? plain : copies).map((copy) => {
        const damage = this.findings.get(copy)?.damage ?? [];
        return { shard, status: this.statusOf(copy), location: copy.file.location, damage };
      });
    });
    const whole = shards.every(({ status }) => status === "healthy" || status === "unread");
    return {
      id: set.id,
      status: this.failed ? "unrecoverable" : whole ? "healthy" : "damaged",
      name: this.name,
      size: fileSize(set),
      digest: this.failed ? undefined : this.digest,
      k,
      parity,
      rows: m,
      stripes: set.stripes,
      margin: this.failed ? 0 : Math.max(0, this.margin),
      shards,
      lostRanges: [...lost],
    };
  }

  /** The failures of stores and reads, each once. */
  problems(): RankcodeError[] {
    const all = [
      ...this.discovery.problems,
      ...this.set.copies.flatMap(({ file }) => file.problem ?? []),
    ];
    return [...new Map(all.map((problem) => [problem.message, problem])).values()];
  }

  /** A store that refused or did not answer is named as the cause: its shards may well be there. */
  error(): RecoveryError {
    const report = this.report();
    const outages = this.problems().filter(isOutage);
    const outage = outages.find(({ code }) => code === "access-denied") ?? outages[0];
    const cause = outage ? `${outage.message}; without it, ` : "";
    return new RecoveryError(outage?.code ?? "unrecoverable", cause + describeLoss(report), report);
  }

  private isOnline(shard: number): boolean {
    return this.set.copies.some((copy) => copy.shard === shard && !copy.file.offline);
  }
}

/** "shards 01, 04 and 05 are missing; shard 07 is damaged", or "" for a healthy set. */
export function describeShards({ shards }: SetReport): string {
  const kinds: ShardStatus[] = ["missing", "unreachable", "damaged", "lying"];
  const clauses = kinds.flatMap((kind) => {
    const own = new Set(shards.filter(({ status }) => status === kind).map(({ shard }) => shard));
    const numbers = [...own].map((shard) => String(shard).padStart(2, "0")).join(", ");
    return own.size === 0
      ? []
      : [own.size === 1 ? `shard ${numbers} is ${kind}` : `shards ${numbers} are ${kind}`];
  });
  return clauses.join("; ");
}

export function describeRanges(ranges: readonly ByteRange[]): string {
  if (ranges.length === 1 && ranges[0].end === -1) return "the empty file";
  const shown = ranges.slice(0, 20).map(({ start, end }) => `${start}-${end ?? "end"}`);
  const more =
    ranges.length > shown.length
      ? ` and ${plural(ranges.length - shown.length, "more range")}`
      : "";
  return `bytes ${shown.join(", ")}${more}`;
}

export function describeLoss(report: SetReport): string {
  const { id, k, parity, lostRanges, shards } = report;
  const found = new Set(
    shards
      .filter(({ status }) => status !== "missing" && status !== "unreachable")
      .map(({ shard }) => shard),
  );
  const unseen = "some shards hold wrong data under valid checksums";
  const cause =
    found.size < k
      ? `only ${found.size} of ${k + parity} shards were found, and ${k} are needed`
      : `the damage is more than ${plural(parity, "parity shard")} can mend`;
  return `${describeRanges(lostRanges)} of set ${id.slice(0, 8)} cannot be recovered: ${cause} (${describeShards(report) || unseen})`;
}
