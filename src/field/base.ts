// The small finite fields K under an extension: GF(p) and GF(2^s). Their elements are numbers.

import { checkInteger, RankcodeError } from "../errors.js";
import { isPrime, mod } from "../util.js";
import type { BaseDescription } from "./arithmetic.js";
import { checkBinaryModulus, defaultBinaryModulus } from "./binary-modulus.js";

export interface BaseField {
  readonly q: number;
  readonly description: BaseDescription;
  add(a: number, b: number): number;
  neg(a: number): number;
  mul(a: number, b: number): number;
  inverse(a: number): number;
  /** out[at + i] += c · source[i]: the inner loop of all arithmetic in the extension. */
  addScaled(out: Uint32Array, at: number, c: number, source: Uint32Array): void;
}

export function baseField(q: number, modulus?: bigint | number | string): BaseField {
  checkInteger("q", q, 2, 2 ** 31 - 1);
  if (isPrime(q) && modulus === undefined) return new PrimeField(q);
  const s = Math.log2(q);
  if (!Number.isInteger(s) || s < 2 || s > 16) {
    throw new RankcodeError(
      "invalid-argument",
      `q must be a prime, which takes no base modulus, or a power of two from 4 to 65536; not ${q}`,
    );
  }
  const checked = modulus === undefined ? defaultBinaryModulus(s) : checkBinaryModulus(modulus, s);
  return new SmallBinaryField(q, Number(checked));
}

class PrimeField implements BaseField {
  readonly q: number;
  readonly description: BaseDescription;

  constructor(p: number) {
    this.q = p;
    this.description = { type: "prime", p };
  }

  add(a: number, b: number): number {
    const total = a + b;
    return total >= this.q ? total - this.q : total;
  }

  neg(a: number): number {
    return a === 0 ? 0 : this.q - a;
  }

  mul(a: number, b: number): number {
    if (this.q < 2 ** 26) return (a * b) % this.q;
    // In two halves, so that no product passes 2^53.
    return (((a * (b >>> 16)) % this.q) * 65536 + a * (b & 0xffff)) % this.q;
  }

  inverse(a: number): number {
    let [r0, r1, t0, t1] = [this.q, a, 0, 1];
    while (r1 !== 0) {
      const quotient = Math.floor(r0 / r1);
      [r0, r1, t0, t1] = [r1, r0 - quotient * r1, t1, t0 - quotient * t1];
    }
    return mod(t0, this.q);
  }

  addScaled(out: Uint32Array, at: number, c: number, source: Uint32Array): void {
    for (let i = 0; i < source.length; i++) {
      out[at + i] = this.add(out[at + i], this.mul(c, source[i]));
    }
  }
}

/** By logarithms. The logarithm of zero points into a run of zeros, so products need no test. */
class SmallBinaryField implements BaseField {
  readonly q: number;
  readonly description: BaseDescription;
  private readonly log: Int32Array;
  private readonly exp: Uint16Array;

  constructor(q: number, modulus: number) {
    this.q = q;
    this.description = { type: "binary", modulus: modulus.toString(16) };
    this.log = new Int32Array(q);
    this.exp = new Uint16Array(4 * q + 1);
    this.log[0] = 2 * q;
    let generator = 2;
    while (!this.tabulate(generator, modulus)) generator++;
  }

  add(a: number, b: number): number {
    return a ^ b;
  }

  neg(a: number): number {
    return a;
  }

  mul(a: number, b: number): number {
    return this.exp[this.log[a] + this.log[b]];
  }

  inverse(a: number): number {
    return this.exp[this.q - 1 - this.log[a]];
  }

  addScaled(out: Uint32Array, at: number, c: number, source: Uint32Array): void {
    const { exp, log } = this;
    const shift = log[c];
    for (let i = 0; i < source.length; i++) out[at + i] ^= exp[shift + log[source[i]]];
  }

  /** Fills the tables, and says whether the generator's powers reach every non-zero element. */
  private tabulate(generator: number, modulus: number): boolean {
    const order = this.q - 1;
    let power = 1;
    for (let i = 0; i < order; i++) {
      if (i > 0 && power === 1) return false;
      this.exp[i] = power;
      this.exp[i + order] = power;
      this.log[power] = i;
      let product = 0;
      for (let bits = generator; bits > 0; bits >>= 1) {
        if (bits & 1) product ^= power;
        power = (power << 1) ^ (power << 1 >= this.q ? modulus : 0);
      }
      power = product;
    }
    return true;
  }
}
