import { checkLength, RankcodeError } from "../errors.js";
import type { Element } from "../field/element.js";
import type { Vector, VectorLike } from "../field/vector.js";
import { monomial, SkewPolynomial } from "./skew-polynomial.js";
import { checkVector } from "./subspace.js";

/** One polynomial of Newton's basis: it vanishes on the points before its own. */
interface Step {
  readonly polynomial: SkewPolynomial;
  /** Its values from its own point on. */
  readonly values: Vector;
  /** One over the first of them. */
  readonly inverse: Element;
}

/** Runs over the points, skips the dependent ones, and stops after `count` steps. */
function newtonSteps(
  points: Vector,
  count: number,
): { steps: Step[]; last: Step["polynomial"]; rest: Vector } {
  const steps: Step[] = [];
  let polynomial = monomial(points.field, 0);
  let rest = points;
  for (let j = rest.firstNonZero(); j >= 0 && steps.length < count; j = rest.firstNonZero()) {
    const values = rest.slice(j);
    const inverse = values.get(0).inverse();
    steps.push({ polynomial, values, inverse });
    // X − θ(v)/v has the root v.
    const c = values.get(0).theta().mul(inverse).neg();
    polynomial = polynomial.shift().addScaled(c, polynomial);
    rest = values.slice(1).theta().addScaled(c, values.slice(1));
  }
  return { steps, last: polynomial, rest };
}

/**
 * The monic polynomial of least degree that vanishes on the entries (Robert 2016, Definition 3).
 *
 * @example
 * annihilator(binaryField(8).vector([1, 2, 3])).degree; // 2
 */
export function annihilator(points: Vector): SkewPolynomial {
  return newtonSteps(checkVector(points), points.length).last;
}

/** The rank weight as the annihilator's degree (Robert 2016, Definition 6). */
export function rankWeightByAnnihilator(vector: Vector): number {
  return annihilator(vector).degree;
}

/**
 * The polynomial of degree below n that takes n values at n independent points.
 *
 * @example
 * const field = binaryField(8);
 * interpolate(field.vector([1, 2]), [7, 9]).evaluate(2).equals(9); // true
 */
export function interpolate(points: Vector, values: VectorLike): SkewPolynomial {
  return new NewtonBasis(checkVector(points)).interpolate(points.field.vector(values)).polynomial;
}

/**
 * Newton's basis on the first `count` points: a triangular factorisation of their Moore matrix,
 * which solves systems with it, or with its transpose, in quadratic time.
 */
export class NewtonBasis {
  /** The annihilator of the first `count` points. */
  readonly annihilator: SkewPolynomial;
  /** Its values on the other points. */
  readonly annihilatorValues: Vector;
  private readonly points: Vector;
  /** Each polynomial scaled to 1 at its own point, and its values on the later points. */
  private readonly steps: readonly { polynomial: SkewPolynomial; later: Vector }[];

  constructor(points: Vector, count: number = points.length) {
    const { steps, last, rest } = newtonSteps(points, count);
    if (steps.length < count || rest.length !== points.length - count) {
      throw new RankcodeError(
        "dependent-support",
        "the points are linearly dependent over the base field; choose independent ones",
      );
    }
    this.points = points;
    this.steps = steps.map(({ polynomial, values, inverse }) => ({
      polynomial: polynomial.scale(inverse),
      later: values.slice(1).scale(inverse),
    }));
    this.annihilator = last;
    this.annihilatorValues = rest;
  }

  /**
   * The polynomial through the first `count` values. If further values are given, `misses` holds
   * by how much each exceeds the polynomial's value at its point.
   */
  interpolate(values: Vector): { polynomial: SkewPolynomial; misses: Vector } {
    if (values.length !== this.steps.length) {
      checkLength("the vector of values", values.length, this.points.length);
    }
    let polynomial = new SkewPolynomial(this.points.field, []);
    let misses = values;
    for (const step of this.steps) {
      const c = misses.get(0);
      polynomial = polynomial.addScaled(c, step.polynomial);
      misses = misses.slice(1).addScaled(c.neg(), step.later.slice(0, misses.length - 1));
    }
    return { polynomial, misses };
  }

  /** The vector e with Σ_j e_j·θ^i(point_j) = transformed_i for every i. */
  untransform(transformed: Vector): Vector {
    checkLength("the transformed vector", transformed.length, this.steps.length);
    return this.steps.reduceRight((known, { polynomial, later }) => {
      const entry = polynomial.coefficients.dotPrefix(transformed).sub(later.dot(known));
      return known.field.vector([entry]).concat(known);
    }, this.points.field.zeros(0));
  }
}
