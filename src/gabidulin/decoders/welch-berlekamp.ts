// Solves W(y_i) = N(g_i) one position at a time with two pairs (N, W), then divides N by W.
// Robert 2016, Algorithm 2, with the three variants of Section VI.

import { monomial, SkewPolynomial } from "../../algebra/skew-polynomial.js";
import type { Element } from "../../field/element.js";
import type { Vector } from "../../field/vector.js";
import type { GabidulinCode } from "../code.js";

export interface Variant {
  /** Multiply through instead of dividing, so that algebraic integers stay integers. */
  readonly divisionFree?: boolean;
  /** Keep P in N = P·A + W·I, where A annihilates and I interpolates the first k positions. */
  readonly lowerDegree?: boolean;
  /** Carry the discrepancies of all later positions along, instead of evaluating for them. */
  readonly updated?: boolean;
}

/** The positions that are still to be fitted. A pair's discrepancy at j is N(g_j) − W(y_j). */
interface Positions {
  readonly g: Vector;
  readonly y: Vector;
}

interface Pair {
  readonly n: SkewPolynomial;
  readonly w: SkewPolynomial;
  /** The discrepancies at those positions. Empty unless the variant is `updated`. */
  readonly ahead: Vector;
}

export function welchBerlekamp(
  code: GabidulinCode,
  word: Vector,
  variant: Variant,
): SkewPolynomial {
  const { field, k } = code;
  if (!variant.lowerDegree) {
    const { n, w } = reconstruct(code, word, variant);
    return n.leftQuotient(w);
  }
  // With A(g_j) for g_j and y_j − I(g_j) for y_j, P takes the place of N in every formula.
  const basis = code.interpolation();
  const { polynomial: interpolant, misses } = basis.interpolate(word);
  const [zero, one] = [new SkewPolynomial(field, []), monomial(field, 0)];
  const positions = { g: basis.annihilatorValues, y: misses };
  const none = field.zeros(0);
  const first = { n: one, w: zero, ahead: variant.updated ? positions.g : none };
  const second = { n: zero, w: one, ahead: variant.updated ? misses.neg() : none };

  // Updated discrepancies read neither P nor W, and k terms of each give a quotient of k terms.
  if (variant.updated) {
    const { n: p, w } = mainLoop(first, second, positions, variant, k);
    if (!w.coefficient(0).isZero()) {
      const quotient = p.mulTruncated(basis.annihilator, k).leftSeries(w, k);
      return new SkewPolynomial(field, quotient).add(interpolant);
    }
  }
  const { n: p, w } = mainLoop(first, second, positions, variant);
  return p.mul(basis.annihilator).leftQuotient(w).add(interpolant);
}

/** The pair (N, W) itself, for every variant but the lower-degree one. */
export function reconstruct(code: GabidulinCode, word: Vector, variant: Variant): Pair {
  const { field, k, support } = code;
  const [zero, one] = [new SkewPolynomial(field, []), monomial(field, 0)];
  let first: Pair = { n: one, w: zero, ahead: field.zeros(0) };
  let second: Pair = { n: zero, w: one, ahead: field.zeros(0) };
  // Lines 6 to 10: N₀ becomes the annihilator of k positions, and N₁ interpolates them.
  for (let i = 0; i < k; i++) {
    const [u0, u1] = [first, second].map((pair) => evaluate(pair, { g: support, y: word }, i));
    [first, second] = step(second, first, u1, u0, variant);
  }
  const positions = { g: support.slice(k), y: word.slice(k) };
  if (variant.updated) {
    first = { ...first, ahead: first.n.evaluateAll(positions.g) };
    second = {
      ...second,
      ahead: second.n.evaluateAll(positions.g).sub(second.w.evaluateAll(positions.y)),
    };
  }
  return mainLoop(first, second, positions, variant);
}

/** N and W are kept modulo X^terms. */
function mainLoop(
  pair0: Pair,
  pair1: Pair,
  all: Positions,
  variant: Variant,
  terms: number = Infinity,
): Pair {
  let [first, second, positions] = [pair0, pair1, all];
  const discrepancy = (pair: Pair, j: number): Element =>
    variant.updated ? pair.ahead.get(j) : evaluate(pair, positions, j);

  while (positions.g.length > 0) {
    // The secondary loop: a position where only the second pair fits allows no update.
    let j = 0;
    let [u0, u1] = [discrepancy(first, 0), discrepancy(second, 0)];
    while (!u0.isZero() && u1.isZero()) {
      if (++j === positions.g.length) return second;
      [u0, u1] = [discrepancy(first, j), discrepancy(second, j)];
    }
    positions = { g: without(positions.g, j), y: without(positions.y, j) };
    if (variant.updated) {
      first = { ...first, ahead: without(first.ahead, j) };
      second = { ...second, ahead: without(second.ahead, j) };
    }
    [first, second] = step(first, second, u0, u1, variant);
    if (first.n.degree >= terms) first = { ...first, n: first.n.truncate(terms) };
    if (first.w.degree >= terms) first = { ...first, w: first.w.truncate(terms) };
  }
  return all.g.length % 2 === 0 ? second : first;
}

function evaluate({ n, w }: Pair, { g, y }: Positions, j: number): Element {
  return n.evaluate(g.get(j)).sub(w.evaluate(y.get(j)));
}

function without(vector: Vector, index: number): Vector {
  return index === 0 ? vector.slice(1) : vector.slice(0, index).concat(vector.slice(index + 1));
}

/** Lines 51 to 85: both new pairs fit the position where the old ones had u0 and u1. */
function step(first: Pair, second: Pair, u0: Element, u1: Element, variant: Variant): [Pair, Pair] {
  const shifted = { n: second.n.shift(), w: second.w.shift(), ahead: second.ahead.theta() };
  if (u1.isZero()) return [shifted, first];
  const inverse = variant.divisionFree ? undefined : u1.inverse();
  // Adds the multiple of the second pair that cancels the discrepancy u.
  const cancel = (pair: Pair, u: Element): Pair =>
    inverse
      ? addScaled(pair, u.mul(inverse).neg(), second)
      : addScaled(scale(pair, u1), u.neg(), second);
  return [cancel(shifted, u1.theta()), u0.isZero() ? first : cancel(first, u0)];
}

function scale({ n, w, ahead }: Pair, c: Element): Pair {
  return { n: n.scale(c), w: w.scale(c), ahead: ahead.scale(c) };
}

function addScaled({ n, w, ahead }: Pair, c: Element, other: Pair): Pair {
  return {
    n: n.addScaled(c, other.n),
    w: w.addScaled(c, other.w),
    ahead: ahead.addScaled(c, other.ahead),
  };
}
