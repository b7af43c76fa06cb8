import { RankcodeError } from "../errors.js";
import type { Element, ElementLike } from "../field/element.js";
import type { Field } from "../field/field.js";
import type { Vector, VectorLike } from "../field/vector.js";

export interface Division {
  readonly quotient: SkewPolynomial;
  readonly remainder: SkewPolynomial;
}

/** a, θ(a), …, θ^(length−1)(a), by doubling. */
export function orbit(a: Element, length: number): Vector {
  let conjugates = a.field.vector([a]);
  while (conjugates.length < length) {
    const next = conjugates.slice(0, Math.min(conjugates.length, length - conjugates.length));
    conjugates = conjugates.concat(next.theta(conjugates.length));
  }
  return conjugates.slice(0, length);
}

/**
 * An immutable θ-polynomial Σ a_i·X^i, where X·c = θ(c)·X. It acts on L as u ↦ Σ a_i·θ^i(u), and a
 * product acts as the composition.
 *
 * @example
 * const field = binaryField(8);
 * const a = new SkewPolynomial(field, [3, 1]); // 3 + X
 * a.evaluate(3).isZero(); // true
 */
export class SkewPolynomial {
  readonly field: Field;
  /** Lowest degree first, without leading zeros. */
  readonly coefficients: Vector;

  constructor(field: Field, coefficients: VectorLike) {
    const vector = field.vector(coefficients);
    let { length } = vector;
    while (length > 0 && vector.isZeroAt(length - 1)) length--;
    this.field = field;
    this.coefficients = vector.slice(0, length);
  }

  /** −1 for the zero polynomial. */
  get degree(): number {
    return this.coefficients.length - 1;
  }

  coefficient(degree: number): Element {
    return degree > this.degree ? this.field.zero : this.coefficients.get(degree);
  }

  isZero(): boolean {
    return this.degree < 0;
  }

  equals(other: SkewPolynomial): boolean {
    return this.coefficients.equals(other.coefficients);
  }

  add(other: SkewPolynomial): SkewPolynomial {
    const length = Math.max(this.degree, other.degree) + 1;
    return this.with(this.coefficients.resize(length).add(other.coefficients.resize(length)));
  }

  sub(other: SkewPolynomial): SkewPolynomial {
    return this.add(other.neg());
  }

  neg(): SkewPolynomial {
    return this.with(this.coefficients.neg());
  }

  /** c · this. */
  scale(c: ElementLike): SkewPolynomial {
    return this.with(this.coefficients.scale(c));
  }

  /** this · other, which acts as `other` first and then as this. */
  mul(other: SkewPolynomial): SkewPolynomial {
    return this.mulTruncated(other, this.degree + other.degree + 1);
  }

  evaluate(point: ElementLike): Element {
    return this.coefficients.dot(orbit(this.field.element(point), this.degree + 1));
  }

  evaluateAll(points: VectorLike): Vector {
    let twisted = this.field.vector(points);
    let total = this.field.zeros(twisted.length);
    for (let i = 0; i <= this.degree; i++) {
      if (i > 0) twisted = twisted.theta();
      total = total.addScaled(this.coefficients.get(i), twisted);
    }
    return total;
  }

  /** this = quotient · divisor + remainder. */
  divideRight(divisor: SkewPolynomial): Division {
    const { field, degree } = this;
    const leadInverse = this.leadOf(divisor).inverse();
    const lower = field.vector(divisor.coefficients).slice(0, divisor.degree);
    const quotient: Element[] = [];
    let rest = this.coefficients;
    for (let shift = degree - divisor.degree; shift >= 0; shift--) {
      const top = shift + divisor.degree;
      const c = rest.get(top).mul(leadInverse.theta(shift));
      rest = rest.slice(0, top).addScaledAt(shift, c.neg(), lower.theta(shift));
      quotient.push(c);
    }
    return { quotient: this.with(quotient.reverse()), remainder: this.with(rest) };
  }

  /** this = divisor · quotient + remainder. */
  divideLeft(divisor: SkewPolynomial): Division {
    const quotient = this.leftQuotient(divisor);
    return { quotient, remainder: this.sub(divisor.mul(quotient)) };
  }

  toString(): string {
    const terms = [...this.coefficients].map((c, i) => (i === 0 ? `${c}` : `${c}·X^${i}`));
    return terms.join(" + ") || "0";
  }

  /** @internal The quotient of `divideLeft` alone, from the top coefficient down. */
  leftQuotient(divisor: SkewPolynomial): SkewPolynomial {
    const leadInverse = this.leadOf(divisor).inverse();
    const w = divisor.degree;
    const quotient: Element[] = [];
    // θ^u of the quotient's coefficients found so far, lined up with the divisor's u below w.
    let window = this.field.zeros(0);
    for (let top = this.degree; top >= w; top--) {
      const known = divisor.coefficients.slice(w - window.length, w).dot(window);
      const twisted = this.coefficients.get(top).sub(known).mul(leadInverse);
      quotient.push(twisted.theta(-w));
      const extended = window.concat([twisted]);
      window = extended.slice(Math.max(0, extended.length - w)).theta(-1);
    }
    return this.with(quotient.reverse());
  }

  /** @internal The first terms of the power series q with divisor · q = this. */
  leftSeries(divisor: SkewPolynomial, length: number): Vector {
    const { field } = this;
    const inverse = divisor.coefficient(0).inverse();
    const feedback = divisor.coefficients.slice(1);
    const terms: Element[] = [];
    // θ^u of the term u places back.
    let register = field.zeros(0);
    for (let i = 0; i < length; i++) {
      terms.push(this.coefficient(i).sub(feedback.dotPrefix(register)).mul(inverse));
      register = field
        .vector([terms[i]])
        .concat(register)
        .slice(0, Math.min(i + 1, divisor.degree))
        .theta();
    }
    return field.vector(terms);
  }

  /** @internal this modulo X^length. */
  truncate(length: number): SkewPolynomial {
    return this.with(this.coefficients.resize(length));
  }

  /** @internal this · other modulo X^length. */
  mulTruncated(other: SkewPolynomial, length: number): SkewPolynomial {
    let twisted = this.field.vector(other.coefficients);
    let total = this.field.zeros(0);
    for (let i = 0; i <= this.degree && i < length; i++) {
      twisted = twisted.slice(0, Math.min(twisted.length, length - i));
      if (i > 0) twisted = twisted.theta();
      total = total.addScaledAt(i, this.coefficients.get(i), twisted);
    }
    return this.with(total);
  }

  /** @internal this + c · other. */
  addScaled(c: Element, other: SkewPolynomial): SkewPolynomial {
    return this.with(this.coefficients.addScaledAt(0, c, other.coefficients));
  }

  /** @internal X · this. */
  shift(): SkewPolynomial {
    return this.with(this.field.zeros(1).concat(this.coefficients.theta()));
  }

  private leadOf(divisor: SkewPolynomial): Element {
    if (divisor.isZero()) {
      throw new RankcodeError("division-by-zero", "cannot divide by the zero polynomial");
    }
    return this.field.element(divisor.coefficient(divisor.degree));
  }

  private with(coefficients: VectorLike): SkewPolynomial {
    return new SkewPolynomial(this.field, coefficients);
  }
}

/** X^degree. */
export function monomial(field: Field, degree: number): SkewPolynomial {
  return new SkewPolynomial(field, field.zeros(degree).concat([field.one]));
}
