// Three ways to the error span polynomial Λ of least degree with Λ·S = F mod X^(n−k), deg F < deg Λ.
// Gadouleau and Yan, Section IV, and the Peterson–Gorenstein–Zierler method that they compare with.

import { euclid } from "../../algebra/euclid.js";
import { Matrix } from "../../algebra/matrix.js";
import { monomial, SkewPolynomial } from "../../algebra/skew-polynomial.js";
import type { Vector } from "../../field/vector.js";
import { times } from "../../util.js";
import { synthesize } from "./shift-register.js";

export type KeyEquationSolver = (syndrome: Vector) => SkewPolynomial | undefined;

export function euclidKeyEquation(syndrome: Vector): SkewPolynomial {
  const { field, length } = syndrome;
  const s = new SkewPolynomial(field, syndrome);
  return euclid(monomial(field, length), s, false, Math.ceil(length / 2)).cofactor;
}

export function berlekampMassey(syndrome: Vector): SkewPolynomial | undefined {
  return synthesize([syndrome], syndrome.length >> 1);
}

/** The columns θ^u(s_(i−u)) are independent up to the error's rank; the next one gives Λ. */
export function petersonGorensteinZierler(syndrome: Vector): SkewPolynomial | undefined {
  const { field, length } = syndrome;
  const t = length >> 1;
  const columns = times(t + 1, (u) => syndrome.slice(t - u, length - u).theta(u));
  const [lowest] = new Matrix(field, columns).transpose().kernel().rows;
  return lowest && new SkewPolynomial(field, lowest);
}
