import { checkInteger, RankcodeError, show } from "../errors.js";

/** Find an error of rank r for a random [n, k] code over GF(q^m). */
export interface DecodingInstance {
  readonly q: number;
  readonly m: number;
  readonly n: number;
  readonly k: number;
  readonly r: number;
  /** The exponent of linear algebra, from 2 to 3. The default is 2. */
  readonly omega?: number;
}

/** log2 of the bit operations of each attack. */
export interface DecodingCosts {
  readonly ourivskiJohansson: number;
  readonly improvedGrs: number;
  /** Undefined where no choice of the attack's parameters gives a system. */
  readonly maxMinors: number | undefined;
}

const MAX_SIZE = 1024;
const { log2 } = Math;

export function binomial(n: number, k: number): bigint {
  let value = BigInt(n >= k);
  for (let i = 1; i <= k && value > 0n; i++) value = (value * BigInt(n - k + i)) / BigInt(i);
  return value;
}

function bigLog2(value: bigint): number {
  const dropped = Math.max(0, value.toString(2).length - 64);
  return dropped + log2(Number(value >> BigInt(dropped)));
}

function ourivskiJohansson({ q, m, k, r, omega }: Required<DecodingInstance>): number {
  const unknowns = (r - 1) * m + k + 1;
  const blocks = Math.ceil(unknowns / (m - 1));
  return omega * log2(unknowns + blocks) + (r - 1) * (k + blocks + 2 - r) * log2(q);
}

function improvedGrs({ q, m, n, k, r, omega }: Required<DecodingInstance>): number {
  return omega * log2((n - k) * m) + Math.max(0, r * Math.ceil(((k + 1) * m) / n) - m) * log2(q);
}

/** Guesses the fewest columns a, and then punctures the most p, that leave enough equations. */
function maxMinors({ q, m, n, k, r, omega }: Required<DecodingInstance>): number | undefined {
  const choose = Array.from({ length: n + 1 }, (_, size) => binomial(size, r));
  for (let a = 0; a <= n - r; a++) {
    for (let p = Math.min(n - k - 1, n - a) - r; p >= 0; p--) {
      const [equations, unknowns] = [BigInt(m) * choose[n - p - k - 1], choose[n - a - p]];
      if (equations >= unknowns - 1n)
        return a * r * log2(q) + bigLog2(equations) + (omega - 1) * bigLog2(unknowns);
    }
  }
  return undefined;
}

/**
 * The costs of three attacks that ignore the code's structure. They are upper bounds on security,
 * never a security level: the structural attacks on these schemes are far cheaper.
 *
 * @example
 * Math.round(decodingCosts({ q: 2, m: 61, n: 50, k: 25, r: 7 }).improvedGrs); // 184
 */
export function decodingCosts(given: DecodingInstance): DecodingCosts {
  const q = checkInteger("q", given?.q, 2, 2 ** 32);
  const m = checkInteger("m", given.m, 2, MAX_SIZE);
  const n = checkInteger("n", given.n, 2, MAX_SIZE);
  const k = checkInteger("k", given.k, 1, n - 1);
  const r = checkInteger("r", given.r, 1, Math.min(m, n));
  const { omega = 2 } = given;
  if (typeof omega !== "number" || !(omega >= 2 && omega <= 3)) {
    throw new RankcodeError("invalid-argument", `omega must lie from 2 to 3, not ${show(omega)}`);
  }
  const instance = { q, m, n, k, r, omega };
  const perOperation = 2 * log2(log2(q));
  const minors = maxMinors(instance);
  return {
    ourivskiJohansson: ourivskiJohansson(instance) + perOperation,
    improvedGrs: improvedGrs(instance) + perOperation,
    maxMinors: minors === undefined ? undefined : minors + perOperation,
  };
}
