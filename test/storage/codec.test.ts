import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { byteMul } from "../../src/field/byte-matrix.js";
import { GabidulinCode, Random, storageField } from "../../src/index.js";
import { StripeCodec } from "../../src/storage/index.js";
import { times } from "../../src/util.js";
import { expectBytes, noise } from "../support/bytes.js";
import { expectRefusal } from "../support/errors.js";
import { between, forAllSeeds } from "../support/fields.js";
import { pick } from "../support/sets.js";

function stripeOf(codec, width, random) {
  const data = times(codec.k, () => noise(codec.rows * width, random.integer(2 ** 30)));
  return [...data, ...codec.encode(data)];
}

function expectStripe(actual, expected) {
  expectBytes(Buffer.concat(actual), Buffer.concat(expected));
}

/** Adds the rank-one error rows · shards to one byte position. */
function addRankOne(stripe, width, at, rows, shards) {
  for (const [j, shard] of stripe.entries()) {
    for (const [row, c] of rows.entries()) shard[row * width + at] ^= byteMul(c, shards[j]);
  }
}

const dense = (random, length) => times(length, () => 1 + random.integer(255));

function erase(stripe, width, { lostShards, lostRows }, random) {
  return stripe.map((shard, j) => {
    const copy = lostShards.includes(j) ? random.bytes(shard.length) : shard.slice();
    for (const row of lostRows) copy.set(random.bytes(width), row * width);
    return copy;
  });
}

test("its output equals SageMath's codewords over GF(256)", () => {
  const { cases } = JSON.parse(readFileSync("vectors/sagemath.json", "utf8"));
  // The storage code's support is 1, x, x², …; one interleaved case over its field has another.
  const powersOfX = (support) => support.every((g, j) => g.every((c, i) => c === Number(i === j)));
  const own = cases.filter(({ name, support }) => name.startsWith("gf256^") && powersOfX(support));
  expect(own.length).toBe(28);
  for (const { k, codewords } of own) {
    for (const codeword of codewords) {
      const shards = codeword.map((column) => Uint8Array.from(column));
      expectStripe(
        new StripeCodec({ k, parity: shards.length - k }).encode(shards.slice(0, k)),
        shards.slice(k),
      );
    }
  }
});

test.each([
  [1, 1],
  [4, 1],
  [10, 4],
  [17, 3],
  [60, 9],
])("at %i+%i it equals the core's systematic encoder", (k, parity) => {
  const stripe = stripeOf(new StripeCodec({ k, parity }), 1, new Random("core")).map((shard) => [
    ...shard,
  ]);
  const code = new GabidulinCode(storageField(k + parity), { n: k + parity, k });
  expect(code.encode(stripe.slice(0, k), { systematic: true }).toJSON()).toEqual(stripe);
});

test("any ρ rows and κ shards with ρ + κ ≤ parity are rebuilt", () => {
  forAllSeeds((random) => {
    const codec = new StripeCodec({ k: between(random, 1, 60), parity: between(random, 1, 12) });
    const [width, rows] = [between(random, 1, 120), random.integer(codec.parity + 1)];
    const losses = {
      lostRows: pick(random, rows, codec.rows),
      lostShards: pick(random, codec.parity - rows, codec.k + codec.parity),
    };
    const stripe = stripeOf(codec, width, random);
    const received = erase(stripe, width, losses, random);
    codec.rebuildInPlace(received, losses);
    expectStripe(received, stripe);
  }, 100);
});

test.each([
  ["nothing", 1, 12],
  ["their rows", 20, 600],
  ["their shards", 20, 600],
])("dense errors that share %s are corrected up to 2ε + ρ + κ = parity", (shared, least, most) => {
  forAllSeeds((random) => {
    const codec = new StripeCodec({ k: between(random, 1, 14), parity: between(random, 2, 7) });
    const [n, width] = [codec.k + codec.parity, between(random, least, most)];
    const rank = between(random, 1, codec.parity >> 1);
    const rows = random.integer(codec.parity - 2 * rank + 1);
    const losses = {
      lostRows: pick(random, rows, codec.rows),
      lostShards: pick(random, codec.parity - 2 * rank - rows, n),
    };
    const stripe = stripeOf(codec, width, random);
    const received = erase(stripe, width, losses, random);
    for (let i = 0; i < rank; i++) {
      const [down, across] = [dense(random, codec.rows), dense(random, n)];
      for (let at = 0; at < width; at++) {
        const a = shared === "their rows" ? down : dense(random, codec.rows);
        addRankOne(received, width, at, a, shared === "their shards" ? across : dense(random, n));
      }
    }
    const before = Buffer.concat(received);
    // Errors with something in common must not take one slow decoding each.
    expectStripe(codec.decode(received, { ...losses, slowLimit: 20 }).shards, stripe);
    expectBytes(Buffer.concat(received), before);
  }, 60);
});

test("sparse errors of low rank, which can mislead a diagonal, are corrected too", () => {
  forAllSeeds((random) => {
    const codec = new StripeCodec({ k: between(random, 1, 6), parity: between(random, 2, 5) });
    const stripe = stripeOf(codec, 8, random);
    const received = stripe.map((shard) => shard.slice());
    const sparse = (length) => times(length, () => random.integer(2) * random.integer(4));
    for (let i = 0; i < 8 * (codec.parity >> 1); i++)
      addRankOne(received, 8, i % 8, sparse(codec.rows), sparse(stripe.length));
    expectStripe(codec.decode(received).shards, stripe);
  }, 300);
});

test("it names the cells that it corrected, and takes a gap for a lost shard", () => {
  const codec = new StripeCodec();
  const stripe = stripeOf(codec, 4, new Random("cells"));
  const received = stripe.with(3, stripe[3].with(9, stripe[3][9] ^ 1)).with(5, undefined);
  const { shards, corrected } = codec.decode(received);
  expectStripe(shards, stripe);
  expect(corrected).toEqual([{ shard: 3, row: 2 }]);
});

test("it refuses bad shapes, bad lengths and too much loss", () => {
  const codec = new StripeCodec({ k: 2, parity: 1 });
  const shards = (...lengths) => lengths.map((length) => new Uint8Array(length));
  expectRefusal(() => new StripeCodec({ k: 200, parity: 56 }), "invalid-argument", /255/);
  expectRefusal(() => codec.encode(shards(3, 6)), "wrong-length");
  expectRefusal(() => codec.encode(shards(4, 4)), "wrong-length", /pad/);
  expectRefusal(
    () => codec.decode(shards(3, 3, 3), { lostShards: [0], lostRows: [1] }),
    "decoding-failed",
  );
  expectRefusal(() => codec.decode([noise(30, 1), noise(30, 2), noise(30, 3)]), "decoding-failed");
});
