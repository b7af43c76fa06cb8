// Solves V(y_i) = N(g_i) as a linear system whose fixed part is inverted once, then divides N by V.
// Loidreau 2004, Section 4 and system (4); the enumeration past the radius is Section 3, case (iii).

import { Matrix } from "../../algebra/matrix.js";
import { mooreMatrix } from "../../algebra/moore.js";
import { SkewPolynomial } from "../../algebra/skew-polynomial.js";
import { rankWeight } from "../../algebra/subspace.js";
import { checkInteger, RankcodeError } from "../../errors.js";
import type { Field } from "../../field/field.js";
import type { Vector } from "../../field/vector.js";
import { cached, sum, times } from "../../util.js";
import type { GabidulinCode } from "../code.js";
import type { Decoded } from "../decode.js";

export interface ListDecodeOptions {
  /** The greatest rank of error to look for, at most n − k. */
  readonly radius: number;
  /** The most solutions to try; more are refused at once. The default is 65,536. */
  readonly cap?: number;
}

/** The transposes of U = G₁⁻¹ and T = −G₂·G₁⁻¹, as words are rows here. */
interface Precomputed {
  readonly u: Matrix;
  readonly t: Matrix;
}

const tables = new WeakMap<GabidulinCode, Map<number, Precomputed>>();

function precompute(code: GabidulinCode, radius: number): Precomputed {
  const byRadius = cached(tables, code, () => new Map<number, Precomputed>());
  return cached(byRadius, radius, () => {
    const size = code.k + radius;
    const g = mooreMatrix(code.support, size);
    const u = g.columns(0, size).inverse();
    const t = u.mul(g.columns(size)).rows.map((row) => row.neg());
    return { u, t: new Matrix(code.field, t, code.n - size) };
  });
}

/** A basis of the V that solve (T·Y₁ + Y₂)·V = 0, and the message that each such V gives. */
function reconstruct(
  code: GabidulinCode,
  word: Vector,
  radius: number,
): { solutions: Matrix; messageFor: (v: Vector) => SkewPolynomial } {
  const { field, n, k } = code;
  const { u, t } = precompute(code, radius);
  const y = mooreMatrix(word, radius + 1);
  const [y1, y2] = [y.columns(0, k + radius), y.columns(k + radius)];
  const columns = y1.rows.map((row, i) => t.combine(row).add(y2.rows[i]));
  return {
    solutions: new Matrix(field, columns, n - k - radius).transpose().kernel(),
    messageFor: (v) =>
      new SkewPolynomial(field, u.combine(y1.combine(v))).leftQuotient(
        new SkewPolynomial(field, v),
      ),
  };
}

export function loidreau(code: GabidulinCode, word: Vector): SkewPolynomial | undefined {
  const { solutions, messageFor } = reconstruct(code, word, code.radius);
  return solutions.height > 0 ? messageFor(solutions.rows[0]) : undefined;
}

/** One point of each line through zero, since V and its multiples give the same message. */
function* projectivePoints(field: Field, basis: readonly Vector[]): Generator<Vector> {
  for (const [i, lead] of basis.entries()) yield* translates(field, lead, basis.slice(0, i));
}

function* translates(
  field: Field,
  point: Vector,
  directions: readonly Vector[],
): Generator<Vector> {
  if (directions.length === 0) return yield point;
  const { m, q = 0 } = field;
  for (let index = 0; index < q ** m; index++) {
    const c = times(m, (digit) => Math.floor(index / q ** digit) % q);
    yield* translates(field, point.addScaled(c, directions[0]), directions.slice(1));
  }
}

export function listDecode(
  code: GabidulinCode,
  word: Vector,
  options: ListDecodeOptions,
): Decoded[] {
  const { field, n, k } = code;
  const radius = checkInteger("radius", options?.radius, 0, n - k);
  const cap = checkInteger("cap", options.cap ?? 65536, 1, 2 ** 32);
  const { solutions, messageFor } = reconstruct(code, word, radius);
  // Within the code's own radius, all solutions give one message.
  const basis = radius <= code.radius ? solutions.rows.slice(0, 1) : solutions.rows;
  const size = (field.q ?? Infinity) ** field.m;
  if (sum(times(basis.length, (i) => size ** i)) > cap) {
    throw new RankcodeError(
      "limit-exceeded",
      `the solutions span ${basis.length} dimensions over ${field.name}, which is more than the ` +
        `cap of ${cap} to try; lower the radius or raise the cap`,
    );
  }
  const found = new Map<string, Decoded>();
  for (const v of projectivePoints(field, basis)) {
    const message = messageFor(v).coefficients.resize(k);
    const codeword = code.encode(message);
    const error = word.sub(codeword);
    const rank = rankWeight(error);
    if (rank <= radius)
      found.set(`${message}`, { message, codeword, error, rank, errorRank: rank });
  }
  return [...found.values()].sort((a, b) => a.rank - b.rank);
}
