// The storage code seen diagonal by diagonal. Wrapped diagonal d holds cell ((d + j) mod m, j) of
// each shard j. It is a Reed–Solomon word at the points ζ^j, but for a factor α on wrapped cells.

import { checkInteger } from "../../errors.js";
import { byteInverse, byteMul, bytePower, reduceBytes } from "../../field/byte-matrix.js";
import { ALPHA, storageDegree } from "../../field/storage-field.js";
import { multiplyBytes } from "../../kernel/gf256.js";
import { cached, range, times } from "../../util.js";
import { breathe } from "../tasks.js";

/** Cells of one length, by shard and then by row. */
export type Grid = readonly (readonly Uint8Array[])[];
/** A set of cells. */
export type CellTest = (shard: number, row: number) => boolean;

/** The parity checks of a diagonal that do without some of its cells. */
export interface Checks {
  /** The shards whose cells they read. */
  readonly shards: readonly number[];
  /** Row i has multiplier_j · (ζ^j)^i for each of those shards j. */
  readonly matrix: Uint8Array[];
}

/** How to compute the cells of some shards from those of k others, before the factors α. */
interface Plan {
  readonly sources: readonly number[];
  readonly matrix: readonly Uint8Array[];
}

const MAX_CACHED_PLANS = 512;

export function checkShape(k: number, parity: number): void {
  checkInteger("k, the number of data shards,", k, 1, 254);
  checkInteger(
    `the number of parity shards (with k = ${k}; 255 shards at most)`,
    parity,
    1,
    255 - k,
  );
}

export class DiagonalCode {
  readonly k: number;
  readonly parity: number;
  readonly n: number;
  readonly m: number;
  /** ζ^j for each shard j. */
  readonly points: readonly number[];
  /** 1 / Π (ζ^j − ζ^l) over the other shards l: the column multipliers of the dual code. */
  private readonly multipliers: readonly number[];
  private readonly plans = new Map<string, Plan>();

  constructor(k: number, parity: number) {
    checkShape(k, parity);
    this.k = k;
    this.parity = parity;
    this.n = k + parity;
    this.m = storageDegree(this.n);
    this.points = times(this.n, (j) => bytePower(ALPHA, (j * 255) / this.m));
    const all = range(this.n);
    this.multipliers = all.map((j) => byteInverse(this.distances(j, all)));
  }

  row(diagonal: number, shard: number): number {
    return (diagonal + shard) % this.m;
  }

  diagonalOf(shard: number, row: number): number {
    return (row - shard + this.m) % this.m;
  }

  /** The cells of a diagonal, by shard. */
  word(grid: Grid, diagonal: number): Uint8Array[] {
    return grid.map((column, shard) => column[this.row(diagonal, shard)]);
  }

  /** The shards whose cell on a diagonal is in the set. */
  shardsOn(diagonal: number, cells: CellTest): number[] {
    return range(this.n).filter((shard) => cells(shard, this.row(diagonal, shard)));
  }

  /** The most cells of the set that lie on one diagonal. Up to `parity` can be rebuilt. */
  load(cells: CellTest): number {
    return Math.max(...times(this.m, (diagonal) => this.shardsOn(diagonal, cells).length));
  }

  checks(diagonal: number, erased: readonly number[]): Checks {
    const shards = range(this.n).filter((j) => !erased.includes(j));
    const first = shards.map((j) => {
      const punctured = byteMul(this.multipliers[j], this.distances(j, erased));
      return byteMul(punctured, byteInverse(this.weight(diagonal, j)));
    });
    return { shards, matrix: this.vandermonde(first, shards, this.parity - erased.length) };
  }

  /** Overwrites the `wanted` ones of a diagonal's erased cells with their true values. */
  rebuildDiagonal(
    diagonal: number,
    word: readonly Uint8Array[],
    erased: readonly number[],
    wanted: readonly number[] = erased,
  ): void {
    if (wanted.length === 0) return;
    const { sources, matrix } = this.plan(erased);
    const unwrap = sources.map((j) => byteInverse(this.weight(diagonal, j)));
    const rows = wanted.map((target) => {
      const weight = this.weight(diagonal, target);
      return matrix[erased.indexOf(target)].map((c, i) => byteMul(byteMul(c, weight), unwrap[i]));
    });
    multiplyBytes(
      rows,
      sources.map((j) => word[j]),
      wanted.map((j) => word[j]),
    );
  }

  /** Rebuilds the erased cells. Their `load` must be within reach. */
  rebuild(grid: Grid, erased: CellTest): void {
    for (let diagonal = 0; diagonal < this.m; diagonal++) {
      this.rebuildDiagonal(diagonal, this.word(grid, diagonal), this.shardsOn(diagonal, erased));
    }
  }

  /** `rebuild` for the first `shards` shards, leaving the thread free between diagonals. */
  async rebuildInSteps(grid: Grid, erased: CellTest, shards: number): Promise<void> {
    for (let diagonal = 0; diagonal < this.m; diagonal++) {
      const lost = this.shardsOn(diagonal, erased);
      const wanted = lost.filter((j) => j < shards);
      this.rebuildDiagonal(diagonal, this.word(grid, diagonal), lost, wanted);
      await breathe(wanted.length * grid[0][0].length);
    }
  }

  private weight(diagonal: number, shard: number): number {
    return diagonal + shard >= this.m ? ALPHA : 1;
  }

  private distances(shard: number, others: readonly number[]): number {
    const { points } = this;
    return others.reduce(
      (product, l) => (l === shard ? product : byteMul(product, points[shard] ^ points[l])),
      1,
    );
  }

  private vandermonde(
    first: readonly number[],
    shards: readonly number[],
    height: number,
  ): Uint8Array[] {
    const rows = [Uint8Array.from(first)];
    while (rows.length < height) {
      rows.push(rows[rows.length - 1].map((c, i) => byteMul(c, this.points[shards[i]])));
    }
    return rows.slice(0, height);
  }

  /** The sources are the first k shards that are not erased. */
  private plan(erased: readonly number[]): Plan {
    if (this.plans.size > MAX_CACHED_PLANS) this.plans.clear();
    return cached(this.plans, erased.join(), () => {
      const all = range(this.n);
      const kept = all.filter((j) => !erased.includes(j));
      const sources = kept.slice(0, this.k);
      const rows = this.vandermonde(this.multipliers, all, this.parity);
      reduceBytes(rows, [...erased, ...kept.slice(this.k)]);
      const matrix = erased.map((_, i) => Uint8Array.from(sources, (j) => rows[i][j]));
      return { sources, matrix };
    });
  }
}

/** Cuts each shard's bytes into m cells, each after `skip` bytes of framing. */
export function gridOf(
  columns: readonly Uint8Array[],
  m: number,
  skip: number = 0,
): Uint8Array[][] {
  return columns.map((column) => {
    const step = column.length / m;
    return times(m, (row) => column.subarray(row * step + skip, (row + 1) * step));
  });
}
