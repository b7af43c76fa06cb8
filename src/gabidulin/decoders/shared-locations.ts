// Finds the row space B common to the errors a^(l)·B of Loidreau–Overbeck interleaving. Reversed and
// untwisted, a syndrome has the locators in the place of the span, so the same synthesis finds them.

import { kernelOf, unpackRows } from "../../algebra/subspace.js";
import type { Vector } from "../../field/vector.js";
import { times } from "../../util.js";
import type { GabidulinCode } from "../code.js";
import type { Erasures } from "../erasures.js";
import { synthesize } from "./shift-register.js";
import { modifiedSyndrome } from "./transform-domain.js";

/** Rows over K that span the erased and the found locations together. */
export function sharedLocations(
  code: GabidulinCode,
  words: readonly Vector[],
  erasures: Erasures,
  radius: number,
): Vector[] | undefined {
  const { field, n } = code;
  const { spare, count, rowPolynomial, columnPolynomial } = erasures;
  const sequences = words.map((word) => {
    const s = modifiedSyndrome(code, word, erasures).slice(count);
    return field.vector(times(spare, (i) => s.get(spare - 1 - i).theta(i + 1 - spare)));
  });
  const locatorPolynomial = synthesize(sequences, radius);
  if (locatorPolynomial === undefined) return undefined;
  // The modified syndrome sees a locator x as θ^ρ(λ_C(x)).
  const seen = columnPolynomial.evaluateAll(code.parityCheck).theta(rowPolynomial.degree);
  return unpackRows(kernelOf(field.basis.slice(0, n), locatorPolynomial.evaluateAll(seen)), n);
}
