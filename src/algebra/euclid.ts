import { checkChoice } from "../errors.js";
import { monomial, SkewPolynomial } from "./skew-polynomial.js";

export interface EuclidOptions {
  /** "right", the default, finds u·a + v·b; "left" finds a·u + b·v. */
  readonly side?: "left" | "right";
  /** Stop at the first remainder of a degree below this, and not at the greatest common divisor. */
  readonly stopBelow?: number;
}

export interface Bezout {
  readonly remainder: SkewPolynomial;
  readonly u: SkewPolynomial;
  readonly v: SkewPolynomial;
}

/**
 * Ore's extended Euclidean algorithm. The remainder is a greatest common divisor on the chosen
 * side, up to a constant, and equals u·a + v·b.
 *
 * @example
 * const field = binaryField(8);
 * const [a, b] = [annihilator(field.vector([1, 2])), annihilator(field.vector([2, 4]))];
 * extendedEuclid(a, b).remainder.degree; // 1: they share the root 2
 */
export function extendedEuclid(
  a: SkewPolynomial,
  b: SkewPolynomial,
  options: EuclidOptions = {},
): Bezout {
  const left = checkChoice("side", options.side ?? "right", ["left", "right"]) === "left";
  const { remainder, cofactor: v } = euclid(a, b, left, options.stopBelow);
  if (a.isZero()) return { remainder, u: a, v };
  // One exact division costs less than carrying u through every step.
  const u = left
    ? remainder.sub(b.mul(v)).leftQuotient(a)
    : remainder.sub(v.mul(b)).divideRight(a).quotient;
  return { remainder, u, v };
}

/** The remainder, and the cofactor of b alone, which is all that a key equation needs. */
export function euclid(
  a: SkewPolynomial,
  b: SkewPolynomial,
  left: boolean,
  stopBelow?: number,
): { remainder: SkewPolynomial; cofactor: SkewPolynomial } {
  let previous = { remainder: a, cofactor: new SkewPolynomial(a.field, []) };
  let current = { remainder: b, cofactor: monomial(a.field, 0) };
  while (current.remainder.degree >= Math.max(stopBelow ?? 0, 0)) {
    const { quotient, remainder } = left
      ? previous.remainder.divideLeft(current.remainder)
      : previous.remainder.divideRight(current.remainder);
    const step = left ? current.cofactor.mul(quotient) : quotient.mul(current.cofactor);
    [previous, current] = [current, { remainder, cofactor: previous.cofactor.sub(step) }];
  }
  return stopBelow === undefined ? previous : current;
}
