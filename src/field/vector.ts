import { checkInteger, checkLength } from "../errors.js";
import type { ElementValue } from "./arithmetic.js";
import { applyTheta, Element, type ElementLike } from "./element.js";
import type { Field } from "./field.js";

export type VectorLike = Vector | readonly ElementLike[];

/** An immutable vector over a field. Each operation handles all entries in one call. */
export class Vector {
  readonly field: Field;
  readonly length: number;
  /** @internal */
  readonly packed: unknown;

  /** @internal */
  constructor(field: Field, length: number, packed: unknown) {
    this.field = field;
    this.length = length;
    this.packed = packed;
  }

  get(index: number): Element {
    checkInteger("the index", index, 0, this.length - 1);
    return new Element(this.field, this.field.arithmetic.slice(this.packed, index, index + 1));
  }

  /** The entries from `start` up to, and without, `end`. */
  slice(start: number, end: number = this.length): Vector {
    checkInteger("the end", end, 0, this.length);
    checkInteger("the start", start, 0, end);
    if (end - start === this.length) return this;
    return this.with(this.field.arithmetic.slice(this.packed, start, end), end - start);
  }

  concat(...others: readonly VectorLike[]): Vector {
    const parts = [this.packed];
    let { length } = this;
    for (const other of others) {
      const vector = this.field.vector(other);
      parts.push(vector.packed);
      length += vector.length;
    }
    return this.with(this.field.arithmetic.concat(parts), length);
  }

  add(other: VectorLike): Vector {
    return this.with(this.field.arithmetic.add(this.packed, this.match(other).packed));
  }

  sub(other: VectorLike): Vector {
    return this.add(this.match(other).neg());
  }

  neg(): Vector {
    return this.with(this.field.arithmetic.negate(this.packed));
  }

  scale(c: ElementLike): Vector {
    return this.with(this.field.arithmetic.scale(this.field.element(c).packed, this.packed));
  }

  /** this + c · other. */
  addScaled(c: ElementLike, other: VectorLike): Vector {
    return this.addScaledAt(0, this.field.element(c), this.match(other));
  }

  dot(other: VectorLike): Element {
    const { field } = this;
    return new Element(field, field.arithmetic.dot(this.packed, this.match(other).packed));
  }

  /** θ^power of each entry. The power may be negative. */
  theta(power: number = 1): Vector {
    return this.with(applyTheta(this.field, this.packed, power));
  }

  isZero(): boolean {
    return this.firstNonZero() < 0;
  }

  equals(other: VectorLike): boolean {
    const vector = this.field.vector(other);
    return vector.length === this.length && this.sub(vector).isZero();
  }

  *[Symbol.iterator](): IterableIterator<Element> {
    for (let i = 0; i < this.length; i++) yield this.get(i);
  }

  toJSON(): ElementValue[] {
    return [...this].map((entry) => entry.toJSON());
  }

  toString(): string {
    return `[${[...this].join(", ")}]`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** @internal this + c · other, with `other` moved right by `offset`. The result grows to fit. */
  addScaledAt(offset: number, c: Element, other: Vector): Vector {
    const packed = this.field.arithmetic.addScaled(this.packed, c.packed, other.packed, offset);
    return this.with(packed, Math.max(this.length, offset + other.length));
  }

  /** @internal this + c · factors, for factors in K. */
  addMultiples(c: Element, factors: Vector): Vector {
    return this.with(this.field.arithmetic.addMultiples(this.packed, c.packed, factors.packed));
  }

  /** @internal One coordinate of each entry, as a vector over K. */
  coordinate(index: number): Vector {
    return this.with(this.field.arithmetic.coordinate(this.packed, index));
  }

  /** @internal The dot product over the entries that both have. */
  dotPrefix(other: Vector): Element {
    const length = Math.min(this.length, other.length);
    return this.slice(0, length).dot(other.slice(0, length));
  }

  /** @internal Cut, or padded with zeros. */
  resize(length: number): Vector {
    if (length <= this.length) return this.slice(0, length);
    return this.concat(this.field.zeros(length - this.length));
  }

  /** @internal */
  isZeroAt(index: number): boolean {
    return this.field.arithmetic.isZero(this.packed, index);
  }

  /** @internal −1 if there is none. */
  firstNonZero(): number {
    for (let i = 0; i < this.length; i++) if (!this.isZeroAt(i)) return i;
    return -1;
  }

  private match(other: VectorLike): Vector {
    const vector = this.field.vector(other);
    checkLength("the other vector", vector.length, this.length);
    return vector;
  }

  private with(packed: unknown, length: number = this.length): Vector {
    return new Vector(this.field, length, packed);
  }
}
