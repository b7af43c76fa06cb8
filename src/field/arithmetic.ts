import { RankcodeError, show } from "../errors.js";

/** GF(p), or GF(2^s) with its modulus in hex. */
export type BaseDescription =
  | { readonly type: "prime"; readonly p: number }
  | { readonly type: "binary"; readonly modulus: string };

/** A field as plain data, in the schema of the known-answer files. */
export type FieldDescription =
  | { readonly type: "binary"; readonly modulus: string }
  | {
      readonly type: "extension";
      readonly base: BaseDescription;
      readonly modulus: readonly number[];
    }
  | { readonly type: "cyclotomic"; readonly p: number };

/** An element of the base field K: a number if K is finite, else a rational such as "-1/2". */
export type Scalar = number | string;

/** An element as plain data: hex in a binary field, else its m coordinates, lowest first. */
export type ElementValue = string | readonly Scalar[];

/**
 * The contract that every kind of field fulfils: a cyclic extension L/K with a generator θ.
 *
 * `P` is the kind's own packing of a vector over L. An element is a vector of one entry, and a
 * value of K is the element with that constant coordinate. Arguments are already checked, and are
 * never changed, so a result may share memory with one.
 */
export interface Arithmetic<P = unknown> {
  length(a: P): number;
  zeros(length: number): P;
  slice(a: P, start: number, end: number): P;
  concat(parts: readonly P[]): P;
  isZero(a: P, index: number): boolean;

  add(a: P, b: P): P;
  negate(a: P): P;
  scale(c: P, a: P): P;
  /** a + c·b, with b moved right by `offset`, and the shorter of the two padded with zeros. */
  addScaled(a: P, c: P, b: P, offset: number): P;
  dot(a: P, b: P): P;
  invert(c: P): P;
  /** θ^power of each entry, for 0 < power < m. */
  theta(a: P, power: number): P;

  /** One coordinate of each entry, as a vector over K. */
  coordinate(a: P, index: number): P;
  /** The m coordinates of an element, as a vector over K. */
  expand(c: P): P;
  /** The index of the last coordinate that is not zero, or −1. */
  leadingIndex(c: P): number;
  /** a + c·factors for factors in K, which is much cheaper than `addScaled`. */
  addMultiples(a: P, c: P, factors: P): P;

  /** Checks and packs plain data: an ElementValue, m coordinates, or a whole number. */
  parse(value: unknown): P;
  coordinates(c: P): Scalar[];
  format(c: P): ElementValue;
}

export function notAnElement(value: unknown, field: string, expected: string): RankcodeError {
  return new RankcodeError(
    "field-mismatch",
    `${show(value)} is not an element of ${field}: expected ${expected}`,
  );
}
