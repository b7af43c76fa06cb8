import { endOf } from "./container/layout.js";
import { readColumn } from "./read/column.js";
import { discover, fileSize, requireSets, stripeAt } from "./read/discover.js";
import { newSession } from "./read/shard-file.js";
import type { Source } from "./read/sources.js";

/** What one shard says of itself. The file's name and digest are in the coded data, not in a frame. */
export interface ShardInfo {
  readonly id: string;
  readonly shard: number;
  readonly role: "data" | "parity";
  readonly k: number;
  readonly parity: number;
  readonly rows: number;
  readonly stripes: number;
  readonly stripeSize: number;
  /** The length of the file that was split, and the length that each shard should have. */
  readonly size: number | undefined;
  readonly shardSize: number | undefined;
  readonly damagedCells: number;
}

export async function inspectShard(source: Source, signal?: AbortSignal): Promise<ShardInfo> {
  const discovery = await discover(source, newSession({ signal }));
  requireSets(discovery);
  const [set] = discovery.sets;
  const { id, code, stripes, geometry, lastStripe } = set;
  const [copy] = set.copies;
  let damagedCells = 0;
  let room = new Uint8Array(0);
  for (let index = 0; index < stripes; index++) {
    const stripe = stripeAt(set, index);
    if (4 * copy.file.size < stripe.columnBytes) {
      damagedCells += stripe.rows;
      continue;
    }
    if (room.length !== stripe.columnBytes) room = new Uint8Array(stripe.columnBytes);
    const cells = await readColumn(set.framer, copy, stripe, room);
    damagedCells += cells.filter(({ state, described }) => state !== "intact" || !described).length;
  }
  if (copy.file.offline) throw copy.file.problem;
  return {
    id,
    shard: copy.shard,
    role: copy.shard < code.k ? "data" : "parity",
    k: code.k,
    parity: code.parity,
    rows: code.m,
    stripes,
    stripeSize: geometry.stripeSize,
    size: fileSize(set),
    shardSize: lastStripe && endOf(lastStripe),
    damagedCells,
  };
}
