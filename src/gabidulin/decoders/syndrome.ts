// Finds the error e = E·Y from the syndrome s_p = Σ_j E_j·θ^p(x_j), where x = Y·hᵀ.
// Gadouleau and Yan, the six steps of Section II-C, each done as in Section V.

import { NormalBasis } from "../../algebra/normal-basis.js";
import { type RootMethod, rootSpace } from "../../algebra/roots.js";
import { orbit } from "../../algebra/skew-polynomial.js";
import { combineRows, LinearMap, unpackRows } from "../../algebra/subspace.js";
import { unless } from "../../errors.js";
import type { Element } from "../../field/element.js";
import type { Vector } from "../../field/vector.js";
import { cached } from "../../util.js";
import type { GabidulinCode } from "../code.js";
import type { KeyEquationSolver } from "./key-equation.js";

/** What steps 1 and 5 keep for a code. */
interface Tables {
  syndrome(word: Vector): Vector;
  /** Sends h_j to x^j, so that a locator's image has the row of Y as its coordinates. */
  readonly locations: LinearMap;
}

const tables = new WeakMap<GabidulinCode, Tables>();

export function sixSteps(
  code: GabidulinCode,
  word: Vector,
  solveKeyEquation: KeyEquationSolver,
  roots: RootMethod,
): Vector | undefined {
  const { syndrome: syndromeOf, locations } = tablesFor(code);
  const syndrome = syndromeOf(word);
  if (syndrome.isZero()) return code.field.zeros(code.n);
  const lambda = solveKeyEquation(syndrome);
  if (lambda === undefined) return undefined;
  const errorSpan = rootSpace(lambda, { method: roots });
  if (errorSpan.length < lambda.degree) return undefined;
  const locators = gabidulinRecursion(errorSpan, syndrome);
  return combineRows(errorSpan, unpackRows(locations.apply(locators), code.n), code.n);
}

export function tablesFor(code: GabidulinCode): Tables {
  return cached(tables, code, () => {
    const { field, n, parityCheck: h } = code;
    const conjugate = h.slice(1).equals(h.slice(0, n - 1).theta());
    const basis = conjugate && unless("dependent-support", () => new NormalBasis(field, h.get(0)));
    if (basis) return normalBasisTables(code, basis);
    return {
      syndrome: (word) => code.syndrome(word),
      locations: new LinearMap(h, field.basis.slice(0, n)),
    };
  });
}

/**
 * The shortcut where h_j = θ^j(β): the columns of H are windows on one run of conjugates, so H is
 * never stored, and Y is just the locators' coordinates in the normal basis.
 */
function normalBasisTables({ field, n, k }: GabidulinCode, basis: NormalBasis): Tables {
  const conjugates = orbit(basis.generator, 2 * n - k);
  return {
    syndrome: (word) =>
      [...word].reduce(
        (total, y, j) => total.addScaled(y, conjugates.slice(j, j + n - k)),
        field.zeros(n - k),
      ),
    locations: basis.coordinateMap,
  };
}

/** Step 4, equations (8) to (15): removes one E_j at a time, then substitutes back. */
export function gabidulinRecursion(errorSpan: Vector, syndrome: Vector): Vector {
  const levels: { later: Vector; value: Element; inverse: Element }[] = [];
  let [a, q] = [errorSpan, syndrome.slice(0, errorSpan.length)];
  while (a.length > 0) {
    const [pivot, later] = [a.get(0), a.slice(1)];
    const inverse = pivot.inverse();
    levels.push({ later, value: q.get(0), inverse });
    const c = pivot.mul(inverse.theta(-1)).neg();
    a = later.addScaled(c, later.theta(-1));
    q = q.slice(0, later.length).addScaled(c, q.slice(1).theta(-1));
  }
  return levels.reduceRight(
    (known, { later, value, inverse }) =>
      a.field.vector([value.sub(later.dot(known)).mul(inverse)]).concat(known),
    a,
  );
}
