// The first step of the exterior-algebra attack on Loidreau's mask; SECURITY.md names the source.
// The λ × λ minors of θ^(−i)(G_pub), for i < n − k, are linear equations with a hidden solution.

import { Matrix } from "../algebra/matrix.js";
import { checkInteger, RankcodeError } from "../errors.js";
import type { Element } from "../field/element.js";
import { cached, range, times } from "../util.js";
import { binomial } from "./costs.js";

export interface MinorsResult {
  /** (n − k)·C(k, λ). */
  readonly equations: number;
  /** C(n, λ). */
  readonly unknowns: number;
  readonly kernelDimension: number;
  /** Whether the kernel is larger than that of a random code: a sign of a masked Gabidulin code. */
  readonly structured: boolean;
}

/** Dense elimination of a system with this many entries takes some seconds. */
const MAX_ENTRIES = 2_000_000n;

function subsets(size: number, count: number): number[][] {
  if (count === 0) return [[]];
  return range(size).flatMap((last) => subsets(last, count - 1).map((rest) => [...rest, last]));
}

/** The matrix of all λ × λ minors, each expanded along its first row into smaller ones. */
function compound(matrix: Matrix, lambda: number): Matrix {
  const { field } = matrix;
  const smaller = new Map<string, Element>();
  const minor = ([top, ...rows]: number[], columns: number[]): Element => {
    if (rows.length === 0) return matrix.get(top, columns[0]);
    return columns.reduce((total, column, i) => {
      const others = columns.toSpliced(i, 1);
      const term = matrix
        .get(top, column)
        .mul(cached(smaller, `${rows}/${others}`, () => minor(rows, others)));
      return i % 2 === 0 ? total.add(term) : total.sub(term);
    }, field.zero);
  };
  const columnSets = subsets(matrix.width, lambda);
  return new Matrix(
    field,
    subsets(matrix.height, lambda).map((rows) => columnSets.map((columns) => minor(rows, columns))),
  );
}

/**
 * Tells a toy key of Loidreau's scheme from a random code, given only its generator matrix. It can
 * tell only where there are at least as many equations as unknowns.
 *
 * @example
 * const { publicKey } = loidreauKeygen(binaryField(19), { n: 12, k: 6, lambda: 2, seed: "demo" });
 * minorsTest(publicKey.generator, { lambda: 2 }).kernelDimension; // 1
 */
export function minorsTest(generator: Matrix, options: { readonly lambda: number }): MinorsResult {
  const { field, height: k, width: n } = generator;
  checkInteger("the number of rows", k, 1, n - 1);
  const lambda = checkInteger("lambda", options?.lambda, 1, Math.min(k, 8));
  const [equations, unknowns] = [BigInt(n - k) * binomial(k, lambda), binomial(n, lambda)];
  if (equations * unknowns > MAX_ENTRIES) {
    throw new RankcodeError(
      "limit-exceeded",
      `${equations} equations in ${unknowns} unknowns are past the limit of ${MAX_ENTRIES} entries; this test is for toy keys`,
    );
  }
  const minors = compound(generator, lambda);
  const system = new Matrix(field, times(n - k, (i) => minors.theta(-i).rows).flat());
  const kernelDimension = system.width - system.rank();
  const structured = kernelDimension > Math.max(0, system.width - system.height);
  return { equations: system.height, unknowns: system.width, kernelDimension, structured };
}
