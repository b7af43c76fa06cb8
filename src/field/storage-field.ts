import { checkInteger } from "../errors.js";
import { BYTE_MODULUS } from "../kernel/gf256.js";
import { cached, times } from "../util.js";
import { baseField } from "./base.js";
import { fieldOver } from "./extension.js";
import type { Field } from "./field.js";

/** z, which generates the non-zero elements of GF(256). */
export const ALPHA = 2;
/** The divisors of 255, for which x^m − α is irreducible and θ only rescales each power of x. */
const DEGREES = [3, 5, 15, 17, 51, 85, 255];

const fields = new Map<number, Field>();

/** The least degree m that has room for n shards or packets. */
export function storageDegree(n: number): number {
  checkInteger("n", n, 1, 255);
  return Math.min(...DEGREES.filter((m) => m >= n));
}

/**
 * GF(256)[x]/(x^m − α), the field of the storage code for n shards.
 *
 * @example
 * storageField(14).name; // "GF(256^15)"
 */
export function storageField(n: number): Field {
  const m = storageDegree(n);
  const modulus = [ALPHA, ...times(m - 1, () => 0), 1];
  return cached(fields, m, () => fieldOver(baseField(256, BYTE_MODULUS), modulus, 1));
}
