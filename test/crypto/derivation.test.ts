// Follows docs/formats.md on the core's matrices, with no code of the KEM.

import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { lowms61 } from "../../src/crypto/index.js";
import { binaryField, Matrix, mooreMatrix, Random, rankWeight } from "../../src/index.js";
import { drawUntil } from "../../src/random/random.js";
import { times } from "../../src/util.js";
import { expectBytes, noise } from "../support/bytes.js";
import { encapsulateError, pack, rowsOf, unpack } from "../support/kem.js";

const { m, n, k, lambda, r, order } = lowms61.parameters;
const field = binaryField(m);

function hash(purpose, ...parts) {
  const domain = `lowms-61 ${purpose}`;
  const head = Buffer.from(`rankcode/1${String.fromCharCode(domain.length)}${domain}`);
  return createHash("shake256", { outputLength: 32 })
    .update(Buffer.concat([head, ...parts]))
    .digest();
}

function drawBits(random, count) {
  const bytes = random.bytes(Math.ceil(count / 8));
  return field.vector(times(count, (i) => (bytes[i >> 3] >> (i & 7)) & 1));
}

function drawIndependent(random, count) {
  const draw = () => unpack(field, random.bytes(Math.ceil((count * m) / 8)), 1, count).rows[0];
  return drawUntil(draw, (row) => rankWeight(row) === count);
}

test("the format page gives the public key, the ciphertext and both secrets", () => {
  const [keySeed, seed] = [noise(32, "key"), noise(32, "message")];
  const forKey = new Random(keySeed, "lowms-61 key");
  const z = forKey.bytes(32);
  const checks = mooreMatrix(drawIndependent(forKey, n), n - k);
  const terms = [...drawIndependent(forKey, lambda)].map((v) => drawBits(forKey, n * n).scale(v));
  const mask = new Matrix(
    field,
    rowsOf(
      terms.reduce((a, b) => a.add(b)),
      n,
    ),
  );
  const publicKey = pack(
    checks
      .mul(mask)
      .echelon()
      .matrix.columns(n - k)
      .transpose().rows,
  );
  expectBytes(lowms61.keygen(keySeed).publicKey, publicKey);

  const forError = new Random(seed, "lowms-61 encapsulation");
  const span = drawIndependent(forError, r);
  const entries = rowsOf(drawBits(forError, order * n * r), order * n).map((bits) =>
    span.dot(bits),
  );
  const error = rowsOf(field.vector(entries), order);
  const cipherText = encapsulateError(lowms61, publicKey, error);
  const secret = hash("secret", hash("public key", publicKey), pack(error), cipherText);
  expect(lowms61.encapsulate(publicKey, seed)).toEqual({
    cipherText,
    sharedSecret: new Uint8Array(secret),
  });

  const wrong = cipherText.with(0, cipherText[0] ^ 1);
  expectBytes(lowms61.decapsulate(wrong, keySeed), hash("rejection", z, wrong));
});
