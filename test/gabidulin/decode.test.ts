import { describe, expect, test } from "vitest";
import { reconstruct } from "../../src/gabidulin/decoders/welch-berlekamp.js";
import {
  binaryField,
  cyclotomicField,
  DECODERS,
  extensionField,
  GabidulinCode,
  NormalBasis,
  Random,
  rankWeight,
} from "../../src/index.js";
import { expectRefusal, orRefused } from "../support/errors.js";
import { allVectors, between, FIELDS, forAllSeeds } from "../support/fields.js";

const WAYS = [
  {},
  ...DECODERS.map((decoder) => ({ decoder })),
  { decoder: "euclid", roots: "skachek-roth" } as const,
];

describe.each(FIELDS)("over %s", (_, field) => {
  const longest = Math.min(field.m, field.q ? 12 : 5);
  const runs = field.q ? 25 : 5;
  const normalBasis = new NormalBasis(field);

  test("every decoder finds the message, the codeword, the error and its rank", () => {
    forAllSeeds((random) => {
      const n = between(random, 1, longest);
      const k = between(random, 1, n);
      const form =
        random.integer(3) === 0 ? { n, normalBasis } : { support: random.support(field, n) };
      const code = new GabidulinCode(field, { k, ...form });
      const rank = random.integer(2) ? code.radius : random.integer(code.radius + 1);
      const [message, error] = [random.vector(field, k), random.error(field, n, rank)];
      const codeword = code.encode(message);
      const expected = JSON.stringify({ message, codeword, error, rank, errorRank: rank });
      for (const way of WAYS) {
        expect(JSON.stringify(code.decode(codeword.add(error), way)), way.decoder).toBe(expected);
      }
    }, runs);
  });

  test("errors and erasures are corrected up to 2ε + ρ + κ = n − k", () => {
    forAllSeeds((random) => {
      const n = between(random, 2, longest);
      const k = between(random, 1, n - 1);
      const errors = random.integer(((n - k) >> 1) + 1);
      const rows = random.integer(n - k - 2 * errors + 1);
      const columns = n - k - 2 * errors - rows;
      const code = new GabidulinCode(field, { k, support: random.support(field, n) });
      const [rowErasures, known] = [
        random.support(field, rows),
        random.baseMatrix(field, columns, n),
      ];
      const message = random.vector(field, k);
      const received = code
        .encode(message)
        .add(random.error(field, n, errors))
        .add(random.baseMatrix(field, rows, n).combine(rowErasures))
        .add(known.combine(random.vector(field, columns)));
      const decoded = code.decode(received, { rowErasures, columnErasures: known.rows });
      expect(decoded.message.equals(message)).toBe(true);
      expect(decoded.errorRank).toBeLessThanOrEqual(errors);
    }, runs);
  });
});

describe.each([
  [binaryField(3), 3, 1],
  [binaryField(4), 4, 1],
  [binaryField(4, { twist: 3 }), 4, 2],
  [binaryField(5), 5, 1],
  [extensionField(3, 3), 3, 1],
])("against a search of all codewords, over %s at n = %i and k = %i", (field, n, k) => {
  const code = new GabidulinCode(field, { n, k });
  const codewords = [...allVectors(field, k)].map((message) => code.encode(message));
  const within = (word, radius) =>
    codewords
      .filter((codeword) => rankWeight(word.sub(codeword)) <= radius)
      .map(String)
      .sort();
  const random = new Random("cosets");
  // One word of each coset, or of evenly spread ones where there are thousands.
  const cosets = field.q ** (field.m * (n - k));
  const step = cosets > 5000 ? 2039 : cosets > 1000 ? 5 : 1;
  const words = [];
  for (let index = 0; index < cosets; index += step) {
    const digit = (i) => Math.floor(index / field.q ** i) % field.q;
    const tail = Array.from({ length: n - k }, (_, j) =>
      Array.from({ length: field.m }, (_, i) => digit(j * field.m + i)),
    );
    words.push(field.zeros(k).concat(tail).add(codewords[random.integer(codewords.length)]));
  }

  test("every decoder returns the codeword within the radius, or fails where there is none", () => {
    for (const word of words) {
      const [nearest] = within(word, code.radius);
      for (const way of WAYS) {
        expect(
          orRefused(() => `${code.decode(word, way).codeword}`),
          `${way.decoder} on ${word}`,
        ).toBe(nearest);
      }
    }
  });

  test("the enumeration past the radius lists every codeword in reach", () => {
    const radius = code.radius + 1;
    for (const word of words.filter((_, i) => i % 64 === 1)) {
      const found = code.listDecode(word, { radius });
      expect(found.map(({ codeword }) => `${codeword}`).sort()).toEqual(within(word, radius));
    }
  });
});

test("past the radius the failure is typed", () => {
  const code = new GabidulinCode(binaryField(32), { n: 20, k: 8 });
  const word = new Random("far").error(code.field, 20, 7);
  for (const way of WAYS)
    expectRefusal(() => code.decode(word, way), "decoding-failed", /rank distance 6/);
});

test("an enumeration past its cap is refused at once", () => {
  const code = new GabidulinCode(binaryField(32), { n: 20, k: 8 });
  const word = new Random("far").error(code.field, 20, 7);
  expectRefusal(() => code.listDecode(word, { radius: 7 }), "limit-exceeded", /cap of 65536/);
});

test("the division-free variant stays in Z[ζ], where the plain one leaves it", () => {
  const code = new GabidulinCode(cyclotomicField(7), { n: 6, k: 2 });
  const random = new Random("integers");
  const word = code.encode(random.vector(code.field, 2)).add(random.error(code.field, 6, 2));
  const coefficients = (variant) => {
    const { n, w } = reconstruct(code, word, variant);
    return `${n} ${w}`;
  };
  expect(coefficients({ divisionFree: true })).not.toContain("/");
  expect(coefficients({})).toContain("/");
});
