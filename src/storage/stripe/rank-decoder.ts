// Errors of low rank, which may touch every cell: the bridge from bytes to the Gabidulin core.

import { unitVector } from "../../algebra/matrix.js";
import { unless } from "../../errors.js";
import { reduceBytes } from "../../field/byte-matrix.js";
import { storageField } from "../../field/storage-field.js";
import type { Vector } from "../../field/vector.js";
import { GabidulinCode } from "../../gabidulin/code.js";
import { InterleavedCode, type Interleaving } from "../../gabidulin/interleaved.js";
import { cached, range, times } from "../../util.js";
import type { DiagonalCode, Grid } from "./diagonals.js";
import { countLines, inLines, type Lines } from "./lines.js";

/** The rank-one error whose entry in a cell is rows[row] · shards[shard]. */
export interface Pattern {
  readonly rows: Uint8Array;
  readonly shards: Uint8Array;
}

const codes = new WeakMap<DiagonalCode, GabidulinCode>();

function unit(length: number, index: number): Uint8Array {
  return new Uint8Array(length).fill(1, index, index + 1);
}

export class RankDecoder {
  private readonly code: GabidulinCode;
  private readonly erased: Lines;
  private readonly rowErasures: Vector;
  private readonly columnErasures: Vector[];

  constructor(shape: DiagonalCode, erased: Lines) {
    const { n, k } = shape;
    const field = storageField(n);
    this.code = cached(codes, shape, () => new GabidulinCode(field, { n, k }));
    this.erased = erased;
    this.rowErasures = field.vector(erased.rows.map((row) => field.basis.get(row)));
    this.columnErasures = erased.shards.map((shard) => unitVector(field, n, shard));
  }

  /** Decodes one byte position of `received` into `out`, and says whether it could. */
  correct(received: Grid, out: Grid, position: number): boolean {
    const { code, rowErasures, columnErasures } = this;
    const word = this.wordAt(received, position);
    const decoded = unless("decoding-failed", () =>
      code.decode(word, { rowErasures, columnErasures }),
    );
    if (decoded === undefined) return false;
    for (const [shard, column] of bytesOf(decoded.codeword).entries()) {
      for (const [row, byte] of column.entries()) out[shard][row][position] = byte;
    }
    return true;
  }

  /**
   * Decodes some positions together. If their errors share locations or a span, it returns patterns
   * that span every error of that kind, the erased lines included.
   */
  locate(received: Grid, positions: readonly number[]): Pattern[] | undefined {
    const words = positions.map((position) => this.wordAt(received, position));
    const { rowErasures } = this;
    const columnErasures = words.map(() => this.columnErasures);
    for (const shared of ["locations", "span"] as const) {
      const joint = new InterleavedCode(this.code, { order: words.length, shared });
      const decoded = unless("decoding-failed", () =>
        joint.decode(words, { rowErasures, columnErasures }),
      );
      if (decoded && countLines(this.erased) + decoded.errorRank < this.code.n - this.code.k) {
        return this.patterns(decoded.errors, shared);
      }
    }
    return undefined;
  }

  private patterns(errors: readonly Vector[], shared: Interleaving): Pattern[] {
    const { n, field } = this.code;
    const { m } = field;
    const matrices = errors.map((error) =>
      bytesOf(error).map((column, shard) =>
        column.map((byte, row) => (inLines(this.erased, shard, row) ? 0 : byte)),
      ),
    );
    const acrossShards = this.erased.shards.map((shard) => unit(n, shard));
    const acrossRows = this.erased.rows.map((row) => unit(m, row));
    if (shared === "span") acrossRows.push(...basisOf(matrices.flat()));
    else {
      const rows = matrices.flatMap((matrix) =>
        times(m, (row) => Uint8Array.from(matrix, (column) => column[row])),
      );
      acrossShards.push(...basisOf(rows));
    }
    return [
      ...acrossShards.flatMap((shards) => times(m, (row) => ({ rows: unit(m, row), shards }))),
      ...acrossRows.flatMap((rows) => times(n, (shard) => ({ rows, shards: unit(n, shard) }))),
    ];
  }

  private wordAt(grid: Grid, position: number): Vector {
    return this.code.field.vector(grid.map((column) => column.map((cell) => cell[position])));
  }
}

function bytesOf(word: Vector): Uint8Array[] {
  return [...word].map((entry) => Uint8Array.from(entry.coordinates() as number[]));
}

function basisOf(vectors: Uint8Array[]): Uint8Array[] {
  const { length } = reduceBytes(vectors, range(vectors[0].length));
  return vectors.slice(0, length);
}
