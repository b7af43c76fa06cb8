import { checkInteger, RankcodeError } from "../errors.js";
import { cached, times } from "../util.js";
import { type Arithmetic, notAnElement } from "./arithmetic.js";
import { type BaseField, baseField } from "./base.js";
import { checkTwist, Field } from "./field.js";
import { QuotientRing, topIndex } from "./quotient-ring.js";
import { allocate, WordVectors } from "./words.js";

export interface ExtensionFieldOptions {
  /** The m + 1 coefficients of a monic irreducible polynomial over GF(q), lowest first. */
  readonly modulus?: readonly number[];
  /** Where q = 2^s: the modulus of GF(q) itself, as for `binaryField`. */
  readonly baseModulus?: bigint | number | string;
  /** θ is u ↦ u^(q^twist). It must be coprime to m; the default is 1. */
  readonly twist?: number;
}

/** The search for a modulus takes about m⁴ steps. */
const MAX_DEGREE_OF_DEFAULT = 64;

/**
 * GF(q^m) over GF(q), for m from 2 to 256. q is a prime below 2^31, or a power of two up to 2^16.
 * The arithmetic is not constant-time.
 *
 * @example
 * const field = extensionField(3, 7);
 * field.element([0, 1, 0, 0, 0, 0, 0]).theta().toJSON(); // x³: [0, 0, 0, 1, 0, 0, 0]
 */
export function extensionField(q: number, m: number, options: ExtensionFieldOptions = {}): Field {
  const base = baseField(q, options.baseModulus);
  checkInteger("m", m, 2, 256);
  const twist = checkTwist(options.twist ?? 1, m);
  const modulus = options.modulus ? checkModulus(base, m, options.modulus) : findModulus(base, m);
  return fieldOver(base, modulus, twist);
}

/** For a modulus that is known to be irreducible. */
export function fieldOver(base: BaseField, modulus: readonly number[], twist: number): Field {
  const ring = new QuotientRing(base, modulus);
  const description = { type: "extension", base: base.description, modulus } as const;
  const shape = { name: nameOf(ring), description, m: ring.m, q: base.q, twist };
  return new Field(shape, new ExtensionArithmetic(ring, twist));
}

function nameOf({ base, m }: QuotientRing): string {
  return `GF(${base.q}^${m})`;
}

function checkModulus(base: BaseField, m: number, modulus: readonly number[]): number[] {
  if (!Array.isArray(modulus) || modulus.length !== m + 1 || modulus[m] !== 1) {
    throw new RankcodeError(
      "invalid-argument",
      `the modulus must be a list of ${m + 1} coefficients, lowest first, that ends in 1`,
    );
  }
  for (const c of modulus) checkInteger("a coefficient of the modulus", c, 0, base.q - 1);
  if (!new QuotientRing(base, modulus).isField()) {
    throw new RankcodeError(
      "reducible-modulus",
      `the modulus is reducible over GF(${base.q}); give an irreducible one`,
    );
  }
  return [...modulus];
}

/** The first irreducible x^m + r(x), where r counts upwards in base min(q, 16). */
function findModulus(base: BaseField, m: number): number[] {
  if (m > MAX_DEGREE_OF_DEFAULT) {
    throw new RankcodeError(
      "limit-exceeded",
      `extension fields have a default modulus up to m = ${MAX_DEGREE_OF_DEFAULT}; pass your own`,
    );
  }
  const radix = Math.min(base.q, 16);
  for (let count = 1; count < radix ** m; count++) {
    const modulus = [...times(m, (i) => Math.floor(count / radix ** i) % radix), 1];
    if (new QuotientRing(base, modulus).isField()) return modulus;
  }
  throw new RankcodeError("invalid-argument", "no modulus with small coefficients; pass your own");
}

/** The image of one basis element: its coefficients from `start` on, without the outer zeros. */
interface Image {
  readonly start: number;
  readonly coefficients: Uint32Array;
}

class ExtensionArithmetic extends WordVectors implements Arithmetic<Uint32Array> {
  private readonly ring: QuotientRing;
  private readonly base: BaseField;
  private readonly twist: number;
  private readonly frobenius = new Map<number, Image[]>();

  constructor(ring: QuotientRing, twist: number) {
    super(ring.m);
    this.ring = ring;
    this.base = ring.base;
    this.twist = twist;
  }

  add(a: Uint32Array, b: Uint32Array): Uint32Array {
    const out = this.concat([a]);
    this.base.addScaled(out, 0, 1, b);
    return out;
  }

  negate(a: Uint32Array): Uint32Array {
    return this.base.q % 2 === 0 ? a : a.map((c) => this.base.neg(c));
  }

  scale(c: Uint32Array, a: Uint32Array): Uint32Array {
    return this.addScaled(this.zeros(0), c, a, 0);
  }

  addScaled(a: Uint32Array, c: Uint32Array, b: Uint32Array, offset: number): Uint32Array {
    const m = this.stride;
    const out = allocate(Math.max(a.length, offset * m + b.length));
    out.set(a);
    for (let at = 0; at < b.length; at += m) {
      this.ring.addProduct(out, offset * m + at, c, b.subarray(at, at + m));
    }
    return out;
  }

  dot(a: Uint32Array, b: Uint32Array): Uint32Array {
    const m = this.stride;
    const out = this.zeros(1);
    for (let at = 0; at < a.length; at += m) {
      this.ring.addProduct(out, 0, a.subarray(at, at + m), b.subarray(at, at + m));
    }
    return out;
  }

  invert(c: Uint32Array): Uint32Array {
    return this.ring.inverse(c) ?? this.zeros(1);
  }

  theta(a: Uint32Array, power: number): Uint32Array {
    return this.map(this.images((power * this.twist) % this.stride), a);
  }

  coordinate(a: Uint32Array, index: number): Uint32Array {
    const out = allocate(a.length);
    for (let at = 0; at < a.length; at += this.stride) out[at] = a[at + index];
    return out;
  }

  expand(c: Uint32Array): Uint32Array {
    const out = this.zeros(c.length);
    for (let i = 0; i < c.length; i++) out[i * this.stride] = c[i];
    return out;
  }

  leadingIndex(c: Uint32Array): number {
    return topIndex(c);
  }

  addMultiples(a: Uint32Array, c: Uint32Array, factors: Uint32Array): Uint32Array {
    const out = this.concat([a]);
    for (let at = 0; at < a.length; at += this.stride) {
      if (factors[at]) this.base.addScaled(out, at, factors[at], c);
    }
    return out;
  }

  parse(value: unknown): Uint32Array {
    const { q } = this.base;
    const m = this.stride;
    const given: unknown[] = Array.isArray(value) && value.length === m ? value : [value];
    const out = this.zeros(1);
    for (const [i, entry] of given.entries()) {
      const c = typeof entry === "bigint" ? Number(entry) : entry;
      if (typeof c !== "number" || !Number.isInteger(c) || c < 0 || c >= q) {
        throw notAnElement(entry, nameOf(this.ring), `one or ${m} whole numbers below ${q}`);
      }
      out[i] = c;
    }
    return out;
  }

  coordinates(c: Uint32Array): number[] {
    return Array.from(c);
  }

  format(c: Uint32Array): number[] {
    return this.coordinates(c);
  }

  private map(images: readonly Image[], a: Uint32Array): Uint32Array {
    const m = this.stride;
    const out = allocate(a.length);
    for (let at = 0; at < a.length; at += m) {
      for (let i = 0; i < m; i++) {
        const { start, coefficients } = images[i];
        if (a[at + i]) this.base.addScaled(out, at + start, a[at + i], coefficients);
      }
    }
    return out;
  }

  /** The images of 1, x, …, x^(m−1) under u ↦ u^(q^steps). */
  private images(steps: number): Image[] {
    return cached(this.frobenius, steps, () => {
      const { ring } = this;
      const x = ring.monomial(1);
      const imageOfX =
        steps === 1
          ? ring.pow(x, this.base.q)
          : this.map(this.images(steps >> 1), this.map(this.images((steps + 1) >> 1), x));
      const powers = [ring.monomial(0)];
      while (powers.length < ring.m) powers.push(ring.mul(powers[powers.length - 1], imageOfX));
      return powers.map((power) => {
        const start = power.findIndex((c) => c !== 0);
        return { start, coefficients: power.slice(start, topIndex(power) + 1) };
      });
    });
  }
}
