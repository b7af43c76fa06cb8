// Scalars and small matrices over GF(256), where a byte is an element and a row is a Uint8Array.

import { BYTE_MODULUS } from "../kernel/gf256.js";
import { lazy } from "../util.js";

/** The product of the bytes a and b is at index 256·a + b. */
const byteProducts = lazy(() => {
  const table = new Uint8Array(65536);
  for (let a = 1; a < 256; a++) {
    const row = a << 8;
    for (let bit = 1, multiple = a; bit < 256; bit <<= 1) {
      for (let b = 0; b < bit; b++) table[row + bit + b] = table[row + b] ^ multiple;
      multiple = (multiple << 1) ^ (multiple & 128 ? BYTE_MODULUS : 0);
    }
  }
  return table;
});

const inverses = lazy(() => {
  const products = byteProducts();
  return Uint8Array.from({ length: 256 }, (_, a) => (a ? products.indexOf(1, a << 8) & 255 : 0));
});

export function byteMul(a: number, b: number): number {
  return byteProducts()[(a << 8) | b];
}

export function byteInverse(a: number): number {
  return inverses()[a];
}

export function bytePower(a: number, exponent: number): number {
  let power = 1;
  for (let i = 0; i < exponent; i++) power = byteMul(power, a);
  return power;
}

/** row += c · other, in place. */
export function addScaledBytes(row: Uint8Array, c: number, other: Uint8Array): void {
  if (c === 0) return;
  const products = byteProducts();
  for (let i = 0; i < other.length; i++) row[i] ^= products[(c << 8) | other[i]];
}

/**
 * Gauss–Jordan elimination in place, trying `columns` as pivots in the order given. It returns
 * those that became pivots: the i-th has a 1 in row i and zeros in the other rows.
 */
export function reduceBytes(rows: Uint8Array[], columns: Iterable<number>): number[] {
  const pivots: number[] = [];
  for (const column of columns) {
    const top = pivots.length;
    let found = top;
    while (found < rows.length && rows[found][column] === 0) found++;
    if (found === rows.length) continue;
    const pivot = rows[found];
    rows[found] = rows[top];
    rows[top] = pivot;
    // Adding (c + 1) times a row to itself multiplies it by c.
    addScaledBytes(pivot, byteInverse(pivot[column]) ^ 1, pivot);
    for (const row of rows) if (row !== pivot) addScaledBytes(row, row[column], pivot);
    pivots.push(column);
  }
  return pivots;
}
