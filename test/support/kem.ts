// LowMS once more, on the core's matrices, to hold the constant-time code against.

import { binaryField, Matrix, Random } from "../../src/index.js";
import { times } from "../../src/util.js";

export function pack(rows) {
  const bits = rows.flatMap((row) => [...row].flatMap((entry) => entry.coordinates()));
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (const [i, bit] of bits.entries()) bytes[i >> 3] |= bit << (i & 7);
  return bytes;
}

export function unpack(field, bytes, height, width) {
  const bit = (i) => (bytes[i >> 3] >> (i & 7)) & 1;
  const entry = (index) => times(field.m, (i) => bit(index * field.m + i));
  return new Matrix(
    field,
    times(height, (i) => times(width, (j) => entry(i * width + j))),
  );
}

export function rowsOf(vector, height) {
  const width = vector.length / height;
  return times(height, (i) => vector.slice(i * width, (i + 1) * width));
}

/** C = [I | T]·E, for E as its ℓ columns. */
export function encapsulateError({ parameters: { m, n, k } }, publicKey, error) {
  const t = unpack(binaryField(m), publicKey, k, n - k);
  return pack(error.map((column) => t.combine(column.slice(n - k)).add(column.slice(0, n - k))));
}

/** A valid ciphertext, then errors of the wrong ranks, then garbage and zeros. */
export function cipherTextsFor(kem, publicKey) {
  const { m, n, k, r, order } = kem.parameters;
  const [field, random] = [binaryField(m), new Random(publicKey)];
  return [
    ...[r, r - 1, r + 1, 1].map((rank) =>
      encapsulateError(kem, publicKey, rowsOf(random.error(field, order * n, rank), order)),
    ),
    pack([random.vector(field, order * (n - k))]),
    new Uint8Array(kem.lengths.cipherText),
  ];
}
