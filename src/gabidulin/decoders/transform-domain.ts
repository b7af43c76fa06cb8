// Corrects errors and erasures in one word, or in interleaved words whose errors share their span,
// by extending each syndrome to the whole θ-transform. Li, Sidorenko and Chen 2013, Algorithms 1, 2.

import { SkewPolynomial } from "../../algebra/skew-polynomial.js";
import type { Vector } from "../../field/vector.js";
import type { GabidulinCode } from "../code.js";
import type { Erasures } from "../erasures.js";
import { synthesize } from "./shift-register.js";

/** One error per word, each with its word's syndrome. The caller checks their rank. */
export function transformDomain(
  code: GabidulinCode,
  words: readonly Vector[],
  erasures: readonly Erasures[],
  radius: number,
): Vector[] | undefined {
  const { field, n, k } = code;
  const modified = words.map((word, l) => modifiedSyndrome(code, word, erasures[l]));
  const sequences = modified.map((s, l) => s.slice(erasures[l].count));
  const sigmaF = synthesize(sequences, radius);
  if (sigmaF === undefined) return undefined;
  const sigmaFR = sigmaF.mul(erasures[0].rowPolynomial);
  return modified.map((s, l) => {
    const omega = sigmaF.mulTruncated(new SkewPolynomial(field, s), n - k);
    const transformed = rightSeries(omega.leftSeries(sigmaFR, n), erasures[l].reciprocal());
    return code.transform().untransform(transformed);
  });
}

/** σ_R·s·λ̄_C modulo X^(n−k). Its terms from ρ + κ on know nothing of the erased parts. */
export function modifiedSyndrome(code: GabidulinCode, word: Vector, erasures: Erasures): Vector {
  const syndrome = code.syndrome(word);
  if (erasures.count === 0) return syndrome;
  const { length } = syndrome;
  const right = new SkewPolynomial(code.field, syndrome).mulTruncated(
    erasures.reciprocal(),
    length,
  );
  return erasures.rowPolynomial.mulTruncated(right, length).coefficients.resize(length);
}

/** The power series q with q·divisor = dividend, for a divisor that starts with 1. */
function rightSeries(dividend: Vector, divisor: SkewPolynomial): Vector {
  let tail = divisor.coefficients.slice(1);
  let terms = dividend;
  for (let i = 0; i < terms.length && tail.length > 0; i++) {
    tail = tail.slice(0, Math.min(tail.length, terms.length - i - 1));
    terms = terms.addScaledAt(i + 1, terms.get(i).neg(), tail);
    tail = tail.theta();
  }
  return terms;
}
