import { Matrix } from "../algebra/matrix.js";
import { combineRows, rankWeight, unpackRows } from "../algebra/subspace.js";
import { checkInteger } from "../errors.js";
import type { Scalar } from "../field/arithmetic.js";
import type { Element } from "../field/element.js";
import { checkField, type Field } from "../field/field.js";
import type { Vector } from "../field/vector.js";
import { times } from "../util.js";
import { SeededGenerator } from "./generator.js";

/** Q has no uniform distribution, so its values are the whole numbers up to this size. */
const RATIONAL_BOUND = 3;
const MAX_LENGTH = 65536;

/** Draws until a sample passes, which keeps the accepted ones uniform. */
export function drawUntil<T>(draw: () => T, accept: (sample: T) => boolean): T {
  for (;;) {
    const sample = draw();
    if (accept(sample)) return sample;
  }
}

/**
 * The seeded generator with its samplers. They are uniform over a finite field; over Q they draw
 * whole numbers from −3 to 3. They are not constant-time.
 *
 * @example
 * const error = new Random("a seed").error(binaryField(32), 20, 5);
 * rankWeight(error); // 5
 */
export class Random extends SeededGenerator {
  element(field: Field): Element {
    const { m, q } = checkField(field);
    if (q !== 2) return field.element(times(m, () => this.scalar(field)));
    const bytes = this.bytes(Math.ceil(m / 8));
    return field.element(times(m, (i) => (bytes[i >> 3] >> (i & 7)) & 1));
  }

  vector(field: Field, length: number): Vector {
    checkInteger("the length", length, 0, MAX_LENGTH);
    return checkField(field).vector(times(length, () => this.element(field)));
  }

  /** n elements that are independent over K, such as a code's support. */
  support(field: Field, n: number): Vector {
    checkInteger("the number of independent elements", n, 0, checkField(field).m);
    return drawUntil(
      () => this.vector(field, n),
      (vector) => rankWeight(vector) === n,
    );
  }

  /** A subspace of L, as its basis in reduced echelon form: equal subspaces give equal vectors. */
  subspace(field: Field, dimension: number): Vector {
    const rows = unpackRows(this.support(field, dimension), field.m);
    const { matrix } = new Matrix(field, rows, field.m).echelon();
    return matrix.apply(field.basis);
  }

  /** A vector of exactly the given rank weight. */
  error(field: Field, length: number, rank: number): Vector {
    checkInteger("the length", length, 0, MAX_LENGTH);
    checkInteger("the rank", rank, 0, Math.min(checkField(field).m, length));
    return combineRows(
      this.support(field, rank),
      this.baseMatrix(field, rank, length).rows,
      length,
    );
  }

  /** A matrix of full rank with entries in the base field K. */
  baseMatrix(field: Field, height: number, width: number): Matrix {
    return this.fullRank(field, height, width, () => field.element(this.scalar(field)));
  }

  /** A matrix of full rank over L. With `span`, its entries lie in that vector's span over K. */
  matrix(field: Field, height: number, width: number, span?: Vector): Matrix {
    if (span === undefined) return this.fullRank(field, height, width, () => this.element(field));
    checkInteger("the span's dimension", rankWeight(span), 1, field.m);
    const entry = (): Element => span.dot(times(span.length, () => this.scalar(field)));
    return this.fullRank(field, height, width, entry);
  }

  private fullRank(field: Field, height: number, width: number, entry: () => Element): Matrix {
    checkInteger("the height", height, 0, 1024);
    checkInteger("the width", width, 0, MAX_LENGTH);
    return drawUntil(
      () =>
        new Matrix(
          field,
          times(height, () => times(width, entry)),
          width,
        ),
      (matrix) => matrix.rank() === Math.min(height, width),
    );
  }

  private scalar({ q }: Field): Scalar {
    return q === undefined
      ? this.integer(2 * RATIONAL_BOUND + 1) - RATIONAL_BOUND
      : this.integer(q);
  }
}
