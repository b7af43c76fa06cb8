import { checkLength, checkList, RankcodeError } from "../errors.js";
import type { ElementValue } from "../field/arithmetic.js";
import type { Element } from "../field/element.js";
import type { Field } from "../field/field.js";
import type { Vector, VectorLike } from "../field/vector.js";
import { range, times } from "../util.js";

export function unitVector(field: Field, length: number, index: number): Vector {
  return field.zeros(index).concat([field.one]).resize(length);
}

/**
 * An immutable matrix over L, kept as rows.
 *
 * @example
 * const a = new Matrix(binaryField(8), [[1, 2], [3, 4]]);
 * a.mul(a.inverse()).equals(Matrix.identity(a.field, 2)); // true
 */
export class Matrix {
  readonly field: Field;
  readonly rows: readonly Vector[];
  readonly width: number;

  /** `width` is needed only where there are no rows to show it. */
  constructor(field: Field, rows: readonly VectorLike[], width?: number) {
    checkList("the rows", rows);
    this.field = field;
    this.rows = rows.map((row) => field.vector(row));
    this.width = width ?? this.rows[0]?.length ?? 0;
    for (const row of this.rows) checkLength("a row", row.length, this.width);
  }

  static identity(field: Field, size: number): Matrix {
    const rows = times(size, (i) => unitVector(field, size, i));
    return new Matrix(field, rows);
  }

  get height(): number {
    return this.rows.length;
  }

  get(row: number, column: number): Element {
    return this.rows[row].get(column);
  }

  transpose(): Matrix {
    const columns = times(this.width, (j) => this.rows.map((row) => row.get(j)));
    return new Matrix(this.field, columns, this.height);
  }

  /** The row vector x times this matrix. */
  combine(x: VectorLike): Vector {
    const factors = this.field.vector(x);
    checkLength("the vector", factors.length, this.height);
    const zero = this.field.zeros(this.width);
    return this.rows.reduce((total, row, i) => total.addScaled(factors.get(i), row), zero);
  }

  /** This matrix times the column vector x. */
  apply(x: VectorLike): Vector {
    const column = this.field.vector(x);
    return this.field.vector(this.rows.map((row) => row.dot(column)));
  }

  mul(other: Matrix): Matrix {
    return this.mapRows((row) => other.combine(row), other.width);
  }

  /** θ^power of each entry. */
  theta(power: number = 1): Matrix {
    return this.mapRows((row) => row.theta(power), this.width);
  }

  /** The columns from `start` up to, and without, `end`. */
  columns(start: number, end: number = this.width): Matrix {
    return this.mapRows((row) => row.slice(start, end), end - start);
  }

  /** [this | other]. */
  augment(other: Matrix): Matrix {
    checkLength("a column of the other matrix", other.height, this.height);
    return this.mapRows((row, i) => row.concat(other.rows[i]), this.width + other.width);
  }

  /** The reduced row echelon form without its zero rows, and the column of each row's pivot. */
  echelon(): { readonly matrix: Matrix; readonly pivots: readonly number[] } {
    const { rows, pivots } = this.triangulate();
    for (let top = rows.length - 1; top > 0; top--) clearColumn(rows, top, pivots[top], range(top));
    return { matrix: new Matrix(this.field, rows, this.width), pivots };
  }

  /** The rank over L. For the rank weight of a vector, see `rankWeight`. */
  rank(): number {
    return this.triangulate().pivots.length;
  }

  /** A basis of the column vectors that this matrix sends to zero, as rows. */
  kernel(): Matrix {
    const { field, width } = this;
    const { rows, pivots } = this.triangulate();
    const free = range(width).filter((column) => !pivots.includes(column));
    const basis = free.map((column) => {
      let x = unitVector(field, width, column);
      for (let i = pivots.findLastIndex((pivot) => pivot < column); i >= 0; i--) {
        const rest = x.slice(pivots[i] + 1);
        const entry = rows[i].slice(pivots[i] + 1).dot(rest);
        x = field.zeros(pivots[i]).concat([entry.neg()], rest);
      }
      return x;
    });
    return new Matrix(field, basis, width);
  }

  inverse(): Matrix {
    const { height } = this;
    checkLength("a row of a matrix to invert", this.width, height);
    const { matrix, pivots } = this.augment(Matrix.identity(this.field, height)).echelon();
    if (pivots.some((pivot) => pivot >= height)) {
      throw new RankcodeError("singular-matrix", "the matrix is singular, so it has no inverse");
    }
    return matrix.columns(height);
  }

  equals(other: Matrix): boolean {
    const sameShape = this.height === other.height && this.width === other.width;
    return sameShape && this.rows.every((row, i) => row.equals(other.rows[i]));
  }

  toJSON(): ElementValue[][] {
    return this.rows.map((row) => row.toJSON());
  }

  toString(): string {
    return this.rows.join("\n");
  }

  private mapRows(change: (row: Vector, index: number) => Vector, width: number): Matrix {
    return new Matrix(this.field, this.rows.map(change), width);
  }

  /** Gaussian elimination downwards only, with each pivot scaled to one. */
  private triangulate(): { rows: Vector[]; pivots: number[] } {
    const rows = [...this.rows];
    const pivots: number[] = [];
    for (let column = 0; column < this.width; column++) {
      const top = pivots.length;
      const found = rows.findIndex((row, i) => i >= top && !row.isZeroAt(column));
      if (found < 0) continue;
      const tail = rows[found].slice(column);
      rows[found] = rows[top];
      rows[top] = this.field.zeros(column).concat(tail.scale(tail.get(0).inverse()));
      clearColumn(rows, top, column, range(rows.length).slice(top + 1));
      pivots.push(column);
    }
    return { rows: rows.slice(0, pivots.length), pivots };
  }
}

function clearColumn(rows: Vector[], top: number, column: number, targets: number[]): void {
  const tail = rows[top].slice(column);
  for (const i of targets) {
    if (rows[i].isZeroAt(column)) continue;
    rows[i] = rows[i].addScaledAt(column, rows[i].get(column).neg(), tail);
  }
}
