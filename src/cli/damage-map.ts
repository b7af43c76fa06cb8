import {
  describeRanges,
  describeShards,
  type SetReport,
  type ShardReport,
} from "../storage/report.js";
import { plural, range } from "../util.js";
import { formatSize } from "./terminal.js";

const MAX_COLUMNS = 51;
/** In a larger set the healthy shards are left out of the map. */
const MAX_LINES = 24;

export function describeSet({ id, name, size, k, parity, stripes }: SetReport): string {
  const facts = [
    name,
    size === undefined ? undefined : formatSize(size),
    `${k}+${parity}`,
    plural(stripes, "stripe"),
  ];
  return `Set ${id}: ${facts.filter((fact) => fact !== undefined).join(", ")}`;
}

/** One mark per row, or per few rows in a large set, over all stripes. */
function marks({ status, damage }: ShardReport, rows: number): string {
  const perMark = Math.ceil(rows / MAX_COLUMNS);
  const hit = new Set(
    damage.flatMap((stripe) => stripe.rows.map((row) => Math.floor(row / perMark))),
  );
  const absent = { missing: "-", unreachable: "?" }[status as string];
  return range(Math.ceil(rows / perMark))
    .map((i) => absent ?? (hit.has(i) ? (status === "lying" ? "!" : "X") : "."))
    .join("");
}

function verdict(report: SetReport): string {
  const { status, margin, lostRanges } = report;
  if (status === "unrecoverable")
    return `Unrecoverable: ${describeRanges(lostRanges)} cannot be restored. No margin is left.`;
  const room =
    margin > 0
      ? `${margin} more ${margin === 1 ? "shard or row" : "shards or rows"} can be lost`
      : "none is left";
  return status === "healthy"
    ? `Healthy. Margin: ${room}.`
    : `Damaged but recoverable. Margin: ${room}. Run rankcode repair.`;
}

export function damageMap(report: SetReport): string[] {
  const { shards, rows, digest } = report;
  const shown =
    shards.length > MAX_LINES ? shards.filter(({ status }) => status !== "healthy") : shards;
  const lines = shown.map((entry) =>
    `  ${String(entry.shard).padStart(2, "0").padStart(5)}  ${marks(entry, rows)}  ${entry.status.padEnd(8)} ${entry.location ?? ""}`.trimEnd(),
  );
  const summary = describeShards(report);
  return [
    describeSet(report),
    ...(digest ? [`Digest: ${digest}`] : []),
    ...(lines.length > 0
      ? [`  shard  rows 0 to ${rows - 1} (. good, X damaged, ! lying, - missing)`, ...lines]
      : []),
    ...(summary ? [`Found: ${summary}.`] : []),
    verdict(report),
  ];
}
