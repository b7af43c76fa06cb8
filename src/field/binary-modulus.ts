// Polynomials over GF(2) as BigInt, for choosing and checking moduli, which are public.

import { RankcodeError, show } from "../errors.js";
import { cached } from "../util.js";

const defaults = new Map<number, bigint>();

export function degreeOf(polynomial: bigint): number {
  return polynomial === 0n ? -1 : polynomial.toString(2).length - 1;
}

function remainder(a: bigint, f: bigint): bigint {
  const degree = degreeOf(f);
  let rest = a;
  for (let top = degreeOf(rest); top >= degree; top--) {
    if ((rest >> BigInt(top)) & 1n) rest ^= f << BigInt(top - degree);
  }
  return rest;
}

function square(a: bigint): bigint {
  return BigInt(`0b${[...a.toString(2)].join("0")}`);
}

function coprime(a: bigint, b: bigint): boolean {
  return b === 0n ? a === 1n : coprime(b, remainder(a, b));
}

/** Ben-Or's test: a factor of degree i would divide x^(2^i) − x. */
function isIrreducible(f: bigint): boolean {
  let power = 2n;
  for (let i = 1; 2 * i <= degreeOf(f); i++) {
    power = remainder(square(power), f);
    if (!coprime(f, power ^ 2n)) return false;
  }
  return true;
}

function* lowWeightPolynomials(m: number): Generator<bigint> {
  const term = (degree: number): bigint => 1n << BigInt(degree);
  for (let a = 1; 2 * a <= m; a++) yield term(m) | term(a) | 1n;
  for (let a = 3; a < m; a++) {
    for (let b = 2; b < a; b++) {
      for (let c = 1; c < b; c++) yield term(m) | term(a) | term(b) | term(c) | 1n;
    }
  }
}

/** The least irreducible trinomial of degree m, or where there is none, the least pentanomial. */
export function defaultBinaryModulus(m: number): bigint {
  return cached(defaults, m, () => {
    for (const candidate of lowWeightPolynomials(m)) if (isIrreducible(candidate)) return candidate;
    throw new RankcodeError("invalid-argument", `degree ${m} has no default modulus`);
  });
}

/** Reads a BigInt, a whole number or hex. Anything else gives undefined. */
export function parseBits(value: unknown): bigint | undefined {
  if (typeof value === "bigint") return value >= 0n ? value : undefined;
  if (typeof value === "number") {
    return Number.isSafeInteger(value) && value >= 0 ? BigInt(value) : undefined;
  }
  const hex = typeof value === "string" ? /^(?:0x)?([0-9a-f]{1,1024})$/i.exec(value) : null;
  return hex ? BigInt(`0x${hex[1]}`) : undefined;
}

export function checkBinaryModulus(value: unknown, m: number): bigint {
  const modulus = parseBits(value);
  if (modulus === undefined || degreeOf(modulus) !== m) {
    throw new RankcodeError(
      "invalid-argument",
      `the modulus must be a polynomial of degree ${m} in hex, with bit ${m} set; not ${show(value)}`,
    );
  }
  if (modulus !== defaults.get(m) && !isIrreducible(modulus)) {
    throw new RankcodeError(
      "reducible-modulus",
      `the modulus 0x${modulus.toString(16)} is reducible over GF(2); leave it out for the default`,
    );
  }
  return modulus;
}
