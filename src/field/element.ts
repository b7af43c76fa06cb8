import { checkInteger, RankcodeError } from "../errors.js";
import { mod } from "../util.js";
import type { ElementValue, Scalar } from "./arithmetic.js";
import type { Field } from "./field.js";

/**
 * What `field.element` accepts: an element, its plain value, its m coordinates, or a whole number.
 * In a binary field, bit i of a number is the coefficient of x^i; elsewhere it is a value of K.
 */
export type ElementLike = Element | ElementValue | number | bigint;

/** θ^power on packed entries, for any whole power. */
export function applyTheta(field: Field, packed: unknown, power: number): unknown {
  const steps = mod(checkInteger("the power of θ", power, -(2 ** 31), 2 ** 31), field.m);
  return steps === 0 ? packed : field.arithmetic.theta(packed, steps);
}

/** An immutable element of a field. */
export class Element {
  readonly field: Field;
  /** @internal */
  readonly packed: unknown;

  /** @internal */
  constructor(field: Field, packed: unknown) {
    this.field = field;
    this.packed = packed;
  }

  add(other: ElementLike): Element {
    return this.with(this.field.arithmetic.add(this.packed, this.field.element(other).packed));
  }

  sub(other: ElementLike): Element {
    return this.add(this.field.element(other).neg());
  }

  neg(): Element {
    return this.with(this.field.arithmetic.negate(this.packed));
  }

  mul(other: ElementLike): Element {
    return this.with(this.field.arithmetic.scale(this.packed, this.field.element(other).packed));
  }

  div(other: ElementLike): Element {
    return this.mul(this.field.element(other).inverse());
  }

  inverse(): Element {
    if (this.isZero()) throw new RankcodeError("division-by-zero", "zero has no inverse");
    return this.with(this.field.arithmetic.invert(this.packed));
  }

  /** θ^power of this element. The power may be negative. */
  theta(power: number = 1): Element {
    return this.with(applyTheta(this.field, this.packed, power));
  }

  isZero(): boolean {
    return this.field.arithmetic.isZero(this.packed, 0);
  }

  /** Whether the element lies in the base field K. */
  isScalar(): boolean {
    return this.field.arithmetic.leadingIndex(this.packed) <= 0;
  }

  equals(other: ElementLike): boolean {
    return this.sub(other).isZero();
  }

  /** The m coordinates in `field.basis`. */
  coordinates(): Scalar[] {
    return this.field.arithmetic.coordinates(this.packed);
  }

  toJSON(): ElementValue {
    return this.field.arithmetic.format(this.packed);
  }

  toString(): string {
    const value = this.toJSON();
    return typeof value === "string" ? `0x${value}` : `(${value.join(" ")})`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private with(packed: unknown): Element {
    return new Element(this.field, packed);
  }
}
