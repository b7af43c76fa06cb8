import { checkInteger, checkList, RankcodeError } from "../errors.js";
import { gcd, lazy, times } from "../util.js";
import type { Arithmetic, FieldDescription } from "./arithmetic.js";
import { Element, type ElementLike } from "./element.js";
import { Vector, type VectorLike } from "./vector.js";

const MAX_VECTOR_LENGTH = 2 ** 20;

export interface FieldShape {
  readonly name: string;
  readonly description: FieldDescription;
  readonly m: number;
  readonly q: number | undefined;
  readonly twist: number;
}

/**
 * A cyclic extension L/K of degree m, with a generator θ of its Galois group. Make one with
 * `binaryField`, `extensionField`, `storageField` or `cyclotomicField`.
 */
export class Field {
  readonly name: string;
  readonly description: FieldDescription;
  /** The degree of L over K. */
  readonly m: number;
  /** The size of K, or undefined where K is Q. */
  readonly q: number | undefined;
  /** θ is u ↦ u^(q^twist) in a finite field, and ζ ↦ ζ^twist in a cyclotomic one. */
  readonly twist: number;
  readonly zero: Element;
  readonly one: Element;
  /** @internal */
  readonly arithmetic: Arithmetic;
  readonly #identity: string;
  readonly #basis: () => Vector;

  /** @internal */
  constructor(shape: FieldShape, arithmetic: Arithmetic) {
    this.name = shape.name;
    this.description = shape.description;
    this.m = shape.m;
    this.q = shape.q;
    this.twist = shape.twist;
    this.arithmetic = arithmetic;
    this.#identity = `${JSON.stringify(shape.description)}, twist ${shape.twist}`;
    this.zero = this.element(0);
    this.one = this.element(1);
    const unit = (i: number): number[] => times(this.m, (j) => Number(i === j));
    this.#basis = lazy(() => this.vector(times(this.m, unit)));
  }

  /** 1, x, …, x^(m−1), or the powers of ζ: the basis in which coordinates are given. */
  get basis(): Vector {
    return this.#basis();
  }

  element(value: ElementLike): Element {
    if (!(value instanceof Element)) return new Element(this, this.arithmetic.parse(value));
    if (value.field === this) return value;
    this.checkSame(value.field, "an element");
    return new Element(this, value.packed);
  }

  vector(values: VectorLike): Vector {
    if (values instanceof Vector) {
      if (values.field === this) return values;
      this.checkSame(values.field, "a vector");
      return new Vector(this, values.length, values.packed);
    }
    checkList("a vector", values);
    const entries = times(values.length, (i) => this.element(values[i]).packed);
    const packed = entries.length === 1 ? entries[0] : this.arithmetic.concat(entries);
    return new Vector(this, entries.length, packed);
  }

  zeros(length: number): Vector {
    checkInteger("a vector's length", length, 0, MAX_VECTOR_LENGTH);
    return new Vector(this, length, this.arithmetic.zeros(length));
  }

  /** Fields are equal when their moduli and their θ are. */
  equals(other: Field): boolean {
    return this.#identity === other.#identity;
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.name;
  }

  /** @internal The m coordinates of an element, as a vector over K. */
  expand(element: Element): Vector {
    return new Vector(this, this.m, this.arithmetic.expand(element.packed));
  }

  private checkSame(other: Field, what: string): void {
    if (this.equals(other)) return;
    const origin = other.name === this.name ? "with another modulus or θ " : "";
    throw new RankcodeError(
      "field-mismatch",
      `${what} of ${other.name} ${origin}was given where one of ${this.name} is needed`,
    );
  }
}

export function checkField(field: Field): Field {
  if (field instanceof Field) return field;
  throw new RankcodeError("invalid-argument", "a field is needed here, such as binaryField(64)");
}

/** The twist of a finite field, reduced modulo m. */
export function checkTwist(twist: number, m: number): number {
  checkInteger("twist", twist, 0, 2 ** 31);
  if (gcd(twist, m) !== 1) {
    throw new RankcodeError(
      "not-a-generator",
      `θ with twist ${twist} does not generate the Galois group; choose a twist coprime to ${m}`,
    );
  }
  return twist % m;
}
