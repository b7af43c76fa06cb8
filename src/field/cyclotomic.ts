import { checkInteger, RankcodeError } from "../errors.js";
import { isPrime, range, times } from "../util.js";
import { type Arithmetic, notAnElement } from "./arithmetic.js";
import { Field } from "./field.js";

export interface CyclotomicFieldOptions {
  /** θ is ζ ↦ ζ^twist. It must be a primitive root modulo p; the default is the least. */
  readonly twist?: number;
}

const MAX_PRIME = 61;
const MAX_DIGITS = 4096;
/** The division-free decoder doubles its numbers' length at each step, so they need a ceiling. */
const MAX_BITS = 2 ** 18;
const CEILING = 1n << BigInt(MAX_BITS);

/**
 * Q(ζ_p) over Q, with exact arithmetic, for an odd prime p up to 61. Its degree is p − 1.
 *
 * @example
 * const field = cyclotomicField(5);
 * field.element(["1", "1", "0", "0"]).inverse().toJSON(); // ["0", "-1", "0", "-1"]
 */
export function cyclotomicField(p: number, options: CyclotomicFieldOptions = {}): Field {
  if (!isPrime(checkInteger("p", p, 3, MAX_PRIME))) {
    throw new RankcodeError("invalid-argument", `p must be a prime, and ${p} is not`);
  }
  const roots = range(p).filter((g) => g > 0 && new Set(powersOf(g, p)).size === p - 1);
  const twist = checkInteger("twist", options.twist ?? roots[0], 0, 2 ** 31) % p;
  if (!roots.includes(twist)) {
    throw new RankcodeError(
      "not-a-generator",
      `ζ ↦ ζ^${twist} does not generate the Galois group; choose a twist among ${roots.join(", ")}`,
    );
  }
  const description = { type: "cyclotomic", p } as const;
  const shape = { name: `Q(ζ_${p})`, description, m: p - 1, q: undefined, twist };
  return new Field(shape, new CyclotomicArithmetic(p, twist));
}

function powersOf(g: number, p: number): number[] {
  const powers = [1];
  while (powers.length < p - 1) powers.push((powers[powers.length - 1] * g) % p);
  return powers;
}

/** Σ numerators[i]·ζ^i / denominator, in lowest terms with a positive denominator. */
interface Fraction {
  readonly numerators: readonly bigint[];
  readonly denominator: bigint;
}

type Packed = readonly Fraction[];

function bigGcd(first: bigint, second: bigint): bigint {
  let [a, b] = [first, second];
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

function fraction(numerators: readonly bigint[], denominator: bigint): Fraction {
  if (denominator > CEILING || numerators.some((c) => (c < 0n ? -c : c) > CEILING)) {
    throw new RankcodeError(
      "limit-exceeded",
      `a coordinate grew past ${MAX_BITS} bits; use a shorter code, or a decoder that divides`,
    );
  }
  let divisor = denominator < 0n ? -denominator : denominator;
  for (const c of numerators) if (divisor !== 1n) divisor = bigGcd(c, divisor);
  if (denominator < 0n) divisor = -divisor;
  return { numerators: numerators.map((c) => c / divisor), denominator: denominator / divisor };
}

function plus(a: Fraction, b: Fraction): Fraction {
  const shared = bigGcd(a.denominator, b.denominator);
  const [forA, forB] = [b.denominator / shared, a.denominator / shared];
  const numerators = a.numerators.map((c, i) => c * forA + b.numerators[i] * forB);
  return fraction(numerators, a.denominator * forA);
}

class CyclotomicArithmetic implements Arithmetic<Packed> {
  private readonly p: number;
  /** θ^i sends ζ to ζ^exponents[i]. */
  private readonly exponents: number[];
  private readonly zero: Fraction;

  constructor(p: number, twist: number) {
    this.p = p;
    this.exponents = powersOf(twist, p);
    this.zero = this.rational(0n, 1n);
  }

  length(a: Packed): number {
    return a.length;
  }

  zeros(length: number): Packed {
    return times(length, () => this.zero);
  }

  slice(a: Packed, start: number, end: number): Packed {
    return a.slice(start, end);
  }

  concat(parts: readonly Packed[]): Packed {
    return parts.flat();
  }

  isZero(a: Packed, index: number): boolean {
    return a[index].numerators.every((c) => c === 0n);
  }

  add(a: Packed, b: Packed): Packed {
    return a.map((entry, i) => plus(entry, b[i]));
  }

  negate(a: Packed): Packed {
    return a.map((entry) => ({ ...entry, numerators: entry.numerators.map((c) => -c) }));
  }

  scale([c]: Packed, a: Packed): Packed {
    return a.map((entry) => this.product(c, entry));
  }

  addScaled(a: Packed, [c]: Packed, b: Packed, offset: number): Packed {
    return times(Math.max(a.length, offset + b.length), (i) => {
      const entry = a[i] ?? this.zero;
      return b[i - offset] ? plus(entry, this.product(b[i - offset], c)) : entry;
    });
  }

  dot(a: Packed, b: Packed): Packed {
    return [a.reduce((total, entry, i) => plus(total, this.product(entry, b[i])), this.zero)];
  }

  /** An algebraic integer times its other conjugates is its norm, a whole number. */
  invert([c]: Packed): Packed {
    const integer = { numerators: c.numerators, denominator: 1n };
    let others = this.rational(1n, 1n);
    for (let i = 1; i < this.p - 1; i++) others = this.product(others, this.conjugate(integer, i));
    const [norm] = this.product(integer, others).numerators;
    return [this.product(this.rational(c.denominator, norm), others)];
  }

  theta(a: Packed, power: number): Packed {
    return a.map((entry) => this.conjugate(entry, power));
  }

  coordinate(a: Packed, index: number): Packed {
    return a.map((entry) => this.rational(entry.numerators[index], entry.denominator));
  }

  expand([c]: Packed): Packed {
    return c.numerators.map((numerator) => this.rational(numerator, c.denominator));
  }

  leadingIndex([c]: Packed): number {
    return c.numerators.findLastIndex((numerator) => numerator !== 0n);
  }

  addMultiples(a: Packed, c: Packed, factors: Packed): Packed {
    return this.addScaled(a, c, factors, 0);
  }

  parse(value: unknown): Packed {
    const m = this.p - 1;
    const given: unknown[] = Array.isArray(value) && value.length === m ? value : [value];
    let total = this.zero;
    for (const [i, entry] of given.entries()) {
      const exact = ["string", "bigint"].includes(typeof entry) || Number.isSafeInteger(entry);
      const text = exact ? String(entry) : "";
      const parts = text.length <= MAX_DIGITS && /^(-?\d+)(?:\/(0*[1-9]\d*))?$/.exec(text);
      if (!parts) {
        const expected = `one or ${m} rationals such as "-1/2", of at most ${MAX_DIGITS} characters`;
        throw notAnElement(entry, `Q(ζ_${this.p})`, expected);
      }
      const numerators = times(m, (j) => (i === j ? BigInt(parts[1]) : 0n));
      total = plus(total, fraction(numerators, BigInt(parts[2] ?? 1)));
    }
    return [total];
  }

  coordinates(c: Packed): string[] {
    return this.expand(c).map(({ numerators: [top], denominator }) =>
      denominator === 1n ? `${top}` : `${top}/${denominator}`,
    );
  }

  format(c: Packed): string[] {
    return this.coordinates(c);
  }

  private rational(numerator: bigint, denominator: bigint): Fraction {
    const numerators = times(this.p - 1, (i) => (i === 0 ? numerator : 0n));
    return fraction(numerators, denominator);
  }

  /** From p coefficients to p − 1, by 1 + ζ + … + ζ^(p−1) = 0. */
  private fold(cyclic: readonly bigint[], denominator: bigint): Fraction {
    const numerators = cyclic.slice(0, -1).map((c) => c - cyclic[this.p - 1]);
    return fraction(numerators, denominator);
  }

  private product(a: Fraction, b: Fraction): Fraction {
    const cyclic = times(this.p, () => 0n);
    for (const [i, x] of a.numerators.entries()) {
      if (x === 0n) continue;
      for (const [j, y] of b.numerators.entries()) cyclic[(i + j) % this.p] += x * y;
    }
    return this.fold(cyclic, a.denominator * b.denominator);
  }

  private conjugate(a: Fraction, power: number): Fraction {
    const cyclic = times(this.p, () => 0n);
    for (const [i, c] of a.numerators.entries()) cyclic[(i * this.exponents[power]) % this.p] = c;
    return this.fold(cyclic, a.denominator);
  }
}
