// One stripe in memory, read shard by shard as recovery asks for more.

import { range, times } from "../../util.js";
import { HEADER_BYTES, type StripeLayout } from "../container/layout.js";
import { type Grid, gridOf } from "../stripe/diagonals.js";
import { settleAll } from "../tasks.js";
import { type CellReading, missingCell, readColumn } from "./column.js";
import { combine } from "./combine.js";
import type { ShardSet } from "./discover.js";
import type { Copy } from "./identify.js";

export class StripeReader {
  readonly set: ShardSet;
  readonly stripe: StripeLayout;
  /** Each shard's frames as they belong in its file. */
  readonly columns: readonly Uint8Array[];
  readonly grid: Grid;
  /** The best reading of each cell, by shard. A shard that has not been read has none. */
  readonly cells: (CellReading[] | undefined)[] = [];
  /** What each file gave. */
  readonly readings = new Map<Copy, CellReading[]>();
  /** Which of a shard's copies is believed where several pass their checksums. */
  preference = 0;

  constructor(set: ShardSet, stripe: StripeLayout, columns: readonly Uint8Array[]) {
    this.set = set;
    this.stripe = stripe;
    this.columns = columns;
    this.grid = gridOf(columns, stripe.rows, HEADER_BYTES);
  }

  state(shard: number, row: number): CellReading["state"] {
    return this.cells[shard]?.[row].state ?? "missing";
  }

  /** Whether a cell, as it stands now, has the checksum that its header claims. */
  passes(shard: number, row: number): boolean {
    return this.state(shard, row) !== "missing" && this.hasItsChecksum(shard, row);
  }

  copiesOf(shard: number): Copy[] {
    return this.set.copies.filter((copy) => copy.shard === shard && !copy.file.offline);
  }

  /** The shards not read yet that have a file. Those on stores that have had an outage come last. */
  unread(): number[] {
    const shaky = new Set(
      this.set.copies.filter(({ file }) => file.offline).map(({ file }) => file.store),
    );
    const risk = (shard: number): number =>
      Number(this.copiesOf(shard).every(({ file }) => shaky.has(file.store)));
    return range(this.set.code.n)
      .filter((shard) => !this.cells[shard] && this.copiesOf(shard).length > 0)
      .sort((a, b) => risk(a) - risk(b));
  }

  /** Reads shards side by side. Further copies are read while a cell is wanting, or if `everyCopy`. */
  async load(shards: readonly number[], everyCopy: boolean): Promise<void> {
    await settleAll(
      shards.map((shard) => this.loadShard(shard, everyCopy)),
      "cannot read a shard",
    );
  }

  private async loadShard(shard: number, everyCopy: boolean): Promise<void> {
    const { set, stripe } = this;
    const copies = this.copiesOf(shard);
    let best: CellReading[] | undefined;
    let spare: Uint8Array | undefined;
    for (const i of range(copies.length)) {
      if (!everyCopy && best?.every(({ state }) => state === "intact")) break;
      const copy = copies[(i + this.preference) % copies.length];
      if (best) spare ??= new Uint8Array(stripe.columnBytes);
      const cells = await readColumn(set.framer, copy, stripe, spare ?? this.columns[shard]);
      this.readings.set(copy, cells);
      const other = spare;
      best =
        other && best
          ? best.map((cell, row) => this.merge(shard, row, cell, cells[row], other))
          : cells;
    }
    this.cells[shard] = best ?? times(stripe.rows, () => missingCell());
  }

  private hasItsChecksum(shard: number, row: number): boolean {
    const { set, stripe } = this;
    return set.framer.check(this.frameIn(this.columns[shard], row), { stripe, shard, row }).intact;
  }

  private frameIn(column: Uint8Array, row: number): Uint8Array {
    return column.subarray(row * this.stripe.frameBytes, (row + 1) * this.stripe.frameBytes);
  }

  /** Leaves the better of two readings of a cell in the column. */
  private merge(
    shard: number,
    row: number,
    kept: CellReading,
    offered: CellReading,
    spare: Uint8Array,
  ): CellReading {
    if (kept.state === "intact" || offered.state === "missing") return kept;
    const [ours, theirs] = [this.columns[shard], spare].map((column) => this.frameIn(column, row));
    if (offered.state === "intact" || kept.state === "missing") {
      ours.set(theirs);
      return offered;
    }
    const passes = (): boolean => this.hasItsChecksum(shard, row);
    return combine(ours, theirs, passes) ? { ...kept, state: "intact", slip: undefined } : kept;
  }
}
