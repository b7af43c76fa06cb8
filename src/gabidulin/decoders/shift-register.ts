// Finds the shortest skew recurrence Σ_u σ_u·θ^u(s_(i−u)) = 0, with σ_0 = 1, common to sequences of
// any lengths: the synthesis that Li et al. 2013 call for. On one sequence it is Berlekamp–Massey.

import { monomial, SkewPolynomial } from "../../algebra/skew-polynomial.js";
import type { Element } from "../../field/element.js";
import type { Vector } from "../../field/vector.js";

interface Track {
  readonly sequence: Vector;
  /** The sequences are aligned at their ends, so this one starts after this many steps. */
  readonly delay: number;
  /** θ^u(s_(i−u)) for the current i. */
  history: Vector;
  /** The last recurrence that failed on this sequence and had to grow, with its length and step. */
  spare: Vector;
  spareLength: number;
  spareStep: number;
  /** One over the discrepancy that it failed by. */
  spareInverse: Element;
}

/** Undefined if every such recurrence is longer than `limit`. */
export function synthesize(
  sequences: readonly Vector[],
  limit: number,
): SkewPolynomial | undefined {
  const { field } = sequences[0];
  const steps = Math.max(...sequences.map((sequence) => sequence.length));
  const tracks: Track[] = sequences.map((sequence) => ({
    sequence,
    delay: steps - sequence.length,
    history: field.zeros(0),
    spare: field.zeros(0),
    spareLength: 0,
    spareStep: steps - sequence.length,
    spareInverse: field.one,
  }));
  let sigma = monomial(field, 0).coefficients;
  let length = 0;

  for (let step = 1; step <= steps; step++) {
    for (const track of tracks) {
      const i = step - 1 - track.delay;
      if (i < 0) continue;
      const older = track.history.slice(0, Math.min(i, limit)).theta();
      track.history = track.sequence.slice(i, i + 1).concat(older);
      if (i < length) continue;
      const discrepancy = sigma.dotPrefix(track.history);
      if (discrepancy.isZero()) continue;

      const gap = step - track.spareStep;
      const c = discrepancy.mul(track.spareInverse.theta(gap)).neg();
      const corrected = sigma.addScaledAt(gap, c, track.spare.theta(gap));
      const needed = track.spareLength + gap;
      if (needed > limit) return undefined;
      if (needed > length) {
        track.spare = sigma;
        track.spareLength = length;
        track.spareStep = step;
        track.spareInverse = discrepancy.inverse();
        length = needed;
      }
      sigma = corrected;
    }
  }
  return new SkewPolynomial(field, sigma);
}
