import type { BaseField } from "./base.js";

/** K[x]/(f) for a monic f of degree m. A residue is its m coefficients, lowest first. */
export class QuotientRing {
  readonly base: BaseField;
  readonly m: number;
  private readonly modulus: Uint32Array;
  /** x^m as a residue, without its leading zeros. Sparse moduli make it short. */
  private readonly overflow: Uint32Array;
  private readonly product: Uint32Array;

  constructor(base: BaseField, modulus: readonly number[]) {
    this.base = base;
    this.m = modulus.length - 1;
    this.modulus = Uint32Array.from(modulus);
    const overflow = this.modulus.subarray(0, this.m).map((c) => base.neg(c));
    this.overflow = overflow.subarray(0, topIndex(overflow) + 1);
    this.product = new Uint32Array(2 * this.m);
  }

  monomial(degree: number): Uint32Array {
    const residue = new Uint32Array(this.m);
    residue[degree] = 1;
    return residue;
  }

  /** out[at…] += a·b. The loop runs over the sparser factor, as storage codes have monomials. */
  addProduct(out: Uint32Array, at: number, a: Uint32Array, b: Uint32Array): void {
    const { base, m, product } = this;
    const [sparse, dense] = weight(a) <= weight(b) ? [a, b] : [b, a];
    product.fill(0);
    for (let i = 0; i < m; i++) if (sparse[i]) base.addScaled(product, i, sparse[i], dense);
    for (let i = 2 * m - 2; i >= m; i--) {
      if (product[i]) base.addScaled(product, i - m, product[i], this.overflow);
    }
    for (let i = 0; i < m; i++) out[at + i] = base.add(out[at + i], product[i]);
  }

  mul(a: Uint32Array, b: Uint32Array): Uint32Array {
    const out = new Uint32Array(this.m);
    this.addProduct(out, 0, a, b);
    return out;
  }

  pow(a: Uint32Array, exponent: number): Uint32Array {
    if (exponent === 1) return a;
    const half = this.pow(this.mul(a, a), exponent >>> 1);
    return exponent & 1 ? this.mul(half, a) : half;
  }

  /** By Euclid's algorithm; undefined if `a` shares a factor with the modulus. */
  inverse(a: Uint32Array): Uint32Array | undefined {
    const { base, m } = this;
    let [r0, r1]: Uint32Array[] = [this.modulus.slice(), a.slice()];
    let [t0, t1]: Uint32Array[] = [new Uint32Array(m), this.monomial(0)];
    for (let low = topIndex(r1); low > 0; low = topIndex(r1)) {
      const factor = base.neg(base.inverse(r1[low]));
      for (let shift = topIndex(r0) - low; shift >= 0; shift--) {
        const c = base.mul(r0[low + shift], factor);
        if (c === 0) continue;
        base.addScaled(r0, shift, c, r1.subarray(0, low + 1));
        base.addScaled(t0, shift, c, t1.subarray(0, m - shift));
      }
      [r0, r1, t0, t1] = [r1, r0, t1, t0];
    }
    if (r1[0] === 0) return undefined;
    const factor = base.inverse(r1[0]);
    return t1.map((c) => base.mul(c, factor));
  }

  /** Ben-Or's test: a factor of degree i would divide x^(q^i) − x. */
  isField(): boolean {
    let power = this.monomial(1);
    for (let i = 1; 2 * i <= this.m; i++) {
      power = this.pow(power, this.base.q);
      const difference = power.with(1, this.base.add(power[1], this.base.neg(1)));
      if (this.inverse(difference) === undefined) return false;
    }
    return true;
  }
}

/** The degree of a polynomial, or −1. */
export function topIndex(coefficients: Uint32Array): number {
  let index = coefficients.length - 1;
  while (index >= 0 && coefficients[index] === 0) index--;
  return index;
}

function weight(coefficients: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < coefficients.length; i++) if (coefficients[i]) count++;
  return count;
}
