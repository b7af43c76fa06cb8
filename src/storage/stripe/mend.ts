// Corrects errors whose places are not known. A window of byte positions goes to the diagonals
// first, which are cheap, and what they cannot settle goes to the rank decoder.

import { RankcodeError } from "../../errors.js";
import { cached, lazy, range, times } from "../../util.js";
import type { CellTest, DiagonalCode, Grid } from "./diagonals.js";
import { type Cell, countLines, coverWithLines, inLines, type Lines } from "./lines.js";
import { RankDecoder } from "./rank-decoder.js";
import { mendDiagonal } from "./reed-solomon.js";
import { canSweep, Sweep } from "./sweep.js";
import { dirtyPositions, type Positions, sampleOf } from "./syndromes.js";

export interface MendOptions {
  /**
   * A dense error of low rank can look like a few scattered ones. If true, the rank decoder is asked
   * about every answer that it might overrule. A caller with a digest can first try without.
   */
  readonly careful: boolean;
  /** The most byte positions that may each take a rank decoding of their own. */
  readonly slowLimit: number;
}

/** The cells of one window together hold about this many bytes. */
const WINDOW_BYTES = 4 * 2 ** 20;
/** With more open positions than this, it pays to look for what their errors share. */
const MANY = 16;
const MAX_FRUITLESS_SEARCHES = 4;

/** A number of slow decodings that takes about as long as `atDefaultShape` of them at 10+4. */
export function slowBudget({ m, n, parity }: DiagonalCode, atDefaultShape: number): number {
  return Math.max(4, Math.floor((atDefaultShape * 15 * 15 * 14 * 4) / (m * m * n * parity)));
}

/** Makes the grid a stripe of codewords in place, or throws and leaves it partly changed. */
export function mend(code: DiagonalCode, grid: Grid, erased: CellTest, options: MendOptions): void {
  if (code.load(erased) > code.parity) {
    throw new RankcodeError(
      "decoding-failed",
      `more is lost than ${code.parity} parity shards can rebuild`,
    );
  }
  const { length } = grid[0][0];
  const width = Math.min(length, Math.max(256, Math.floor(WINDOW_BYTES / (code.m * code.n))));
  const mender = new Mender(code, erased, width, options);
  for (let at = 0; at < length; at += width) {
    mender.mend(grid.map((column) => column.map((cell) => cell.subarray(at, at + width))));
  }
  code.rebuild(grid, erased);
}

class Mender {
  private readonly code: DiagonalCode;
  private readonly erasedOn: readonly number[][];
  /** Undefined where the erasures need more lines than there is parity. */
  private readonly erasedLines: Lines | undefined;
  private readonly rank: () => RankDecoder | undefined;
  /** Room for a window as it was received. */
  private readonly snapshot: () => Uint8Array;
  private readonly slowLimit: number;
  private careful: boolean;
  private slowDecodings = 0;
  private fruitlessSearches = 0;
  private sweep: Sweep | undefined;

  constructor(code: DiagonalCode, erased: CellTest, width: number, options: MendOptions) {
    this.code = code;
    this.erasedOn = times(code.m, (diagonal) => code.shardsOn(diagonal, erased));
    const cells = this.erasedOn.flatMap((shards, d) =>
      shards.map((j): Cell => [j, code.row(d, j)]),
    );
    const lines = coverWithLines(cells, code.parity);
    this.erasedLines = lines;
    this.rank = lazy(() => lines && new RankDecoder(code, lines));
    this.snapshot = lazy(() => new Uint8Array(code.m * code.n * width));
    this.slowLimit = options.slowLimit;
    this.careful = options.careful && lines !== undefined;
  }

  mend(window: Grid): void {
    const { code, erasedOn } = this;
    const dirty = erasedOn.map((erased, d) =>
      dirtyPositions(code, d, code.word(window, d), erased),
    );
    if (dirty.every((positions) => positions.length === 0)) return;
    const received = this.copyOf(window);
    const failed = new Set<number>();
    for (const [d, positions] of dirty.entries()) {
      if (positions.length === 0) continue;
      for (const position of mendDiagonal(code, d, code.word(window, d), erasedOn[d], positions))
        failed.add(position);
    }
    const doubtful = this.careful ? this.doubtful(received, window, dirty, failed) : [];
    if (failed.size > 0 || doubtful.length > 0) this.settle(received, window, failed, doubtful);
  }

  private copyOf(window: Grid): Grid {
    const { length } = window[0][0];
    return window.map((column, shard) =>
      column.map((cell, row) => {
        const at = (shard * this.code.m + row) * length;
        this.snapshot().set(cell, at);
        return this.snapshot().subarray(at, at + length);
      }),
    );
  }

  /** An answer within the rank decoder's radius is the only one there. The others are in doubt. */
  private doubtful(
    received: Grid,
    window: Grid,
    dirty: Positions[],
    failed: Set<number>,
  ): number[] {
    const { code, erasedLines = { shards: [], rows: [] } } = this;
    const radius = (code.parity - countLines(erasedLines)) >> 1;
    const changed: [Cell, Positions][] = [];
    for (const [d, positions] of dirty.entries()) {
      for (const shard of range(code.n)) {
        const row = code.row(d, shard);
        const [before, after] = [received[shard][row], window[shard][row]];
        const differing = positions.filter((position) => before[position] !== after[position]);
        if (differing.length > 0 && !inLines(erasedLines, shard, row))
          changed.push([[shard, row], differing]);
      }
    }
    if (
      coverWithLines(
        changed.map(([cell]) => cell),
        radius,
      )
    )
      return [];
    const cellsAt = new Map<number, Cell[]>();
    for (const [cell, positions] of changed) {
      for (const position of positions) cached(cellsAt, position, () => []).push(cell);
    }
    return [...cellsAt]
      .filter(([position, cells]) => !failed.has(position) && !coverWithLines(cells, radius))
      .map(([position]) => position);
  }

  private settle(received: Grid, window: Grid, failed: Set<number>, doubtful: number[]): void {
    // One failure puts the damage past the rank decoder's promise: the diagonals' answers stand.
    if (doubtful.length > 0) this.careful = this.correctAlone(received, window, doubtful[0]);
    let open = [...failed, ...(this.careful ? doubtful.slice(1) : [])];
    if (open.length > MANY) open = this.sweep?.correct(received, window, open) ?? open;
    if (open.length > MANY) open = this.correctTogether(received, window, open);

    for (let position = open.pop(); position !== undefined; position = open.pop()) {
      if (this.correctAlone(received, window, position)) continue;
      this.careful = false;
      open = [...open, position].filter((other) => failed.has(other));
      if (!failed.has(position)) continue;
      const left = this.correctTogether(received, window, open);
      if (left.length === open.length) throw this.beyondRepair();
      open = left;
    }
  }

  private correctAlone(received: Grid, window: Grid, position: number): boolean {
    if (++this.slowDecodings > this.slowLimit) {
      throw new RankcodeError(
        "limit-exceeded",
        `more than ${this.slowLimit} byte positions have dense errors with nothing in common, ` +
          "and decoding each alone would take too long",
      );
    }
    return this.rank()?.correct(received, window, position) ?? false;
  }

  private correctTogether(received: Grid, window: Grid, positions: number[]): number[] {
    const { code } = this;
    if (positions.length < 2 || !canSweep(code) || this.fruitlessSearches >= MAX_FRUITLESS_SEARCHES)
      return positions;
    const patterns = this.rank()?.locate(received, sampleOf(positions, code.parity + 2));
    if (patterns === undefined) {
      this.fruitlessSearches++;
      return positions;
    }
    this.sweep = new Sweep(code, patterns);
    return this.sweep.correct(received, window, positions);
  }

  private beyondRepair(): RankcodeError {
    return new RankcodeError(
      "decoding-failed",
      `the cells have more errors than ${this.code.parity} parity shards can correct`,
    );
  }
}
