import { describe, expect, test } from "vitest";
import { binaryField, GabidulinCode, NormalBasis, rankWeight } from "../../src/index.js";
import { expectRefusal } from "../support/errors.js";
import { allVectors, between, FIELDS, forAllSeeds } from "../support/fields.js";

describe.each(FIELDS)("over %s", (_, field) => {
  const normalBasis = new NormalBasis(field);
  const forms = {
    support: (random, n) => ({ support: random.support(field, n) }),
    "parity-check vector": (random, n) => ({ parityCheck: random.support(field, n) }),
    "normal basis": (_, n) => ({ n, normalBasis }),
  };

  test.each(Object.keys(forms))("a code from a %s has orthogonal matrices and a dual", (form) => {
    forAllSeeds((random) => {
      const n = between(random, 2, Math.min(field.m, field.q ? 8 : 4));
      const k = between(random, 1, n - 1);
      const code = new GabidulinCode(field, { k, ...forms[form](random, n) });
      const [generator, checks] = [code.generatorMatrix(), code.parityCheckMatrix()];
      expect([generator.rank(), checks.rank()]).toEqual([k, n - k]);
      expect(generator.rows.every((row) => checks.apply(row).isZero())).toBe(true);

      const message = random.vector(field, k);
      const systematic = code.encode(message, { systematic: true });
      expect(systematic.slice(0, k).equals(message)).toBe(true);
      expect(code.generatorMatrix({ systematic: true }).combine(message).equals(systematic)).toBe(
        true,
      );
      expect(code.syndrome(systematic).isZero()).toBe(true);
      expect(code.syndrome(systematic.add(random.error(field, n, 1))).isZero()).toBe(false);
      expect(
        code
          .dual()
          .encode(random.vector(field, n - k))
          .dot(systematic)
          .isZero(),
      ).toBe(true);
    }, 8);
  });
});

test("the least rank of a codeword is n − k + 1", () => {
  const code = new GabidulinCode(binaryField(5), { n: 5, k: 2 });
  const ranks = [...allVectors(code.field, 2)].slice(1).map((x) => rankWeight(code.encode(x)));
  expect(Math.min(...ranks)).toBe(4);
});

const field = binaryField(8);
const code = new GabidulinCode(field, { n: 6, k: 2 });
test.each([
  [
    "a dependent support",
    () => new GabidulinCode(field, { k: 1, support: [1, 2, 3] }),
    "dependent-support",
  ],
  ["n > m", () => new GabidulinCode(field, { n: 9, k: 2 }), "code-too-long"],
  ["k > n", () => new GabidulinCode(field, { n: 4, k: 5 }), "invalid-argument"],
  ["a message of the wrong length", () => code.encode([1]), "wrong-length"],
  ["a word of the wrong length", () => code.decode([1, 2]), "wrong-length"],
  ["a word of another field", () => code.decode(binaryField(9).zeros(6)), "field-mismatch"],
  [
    "an unknown decoder",
    () => code.decode(field.zeros(6), { decoder: "magic" }),
    "invalid-argument",
  ],
  [
    "erasures for a decoder without them",
    () => code.decode(field.zeros(6), { decoder: "euclid", rowErasures: [1] }),
    "invalid-argument",
  ],
  [
    "erasures outside the base field",
    () => code.decode(field.zeros(6), { columnErasures: [[2, 0, 0, 0, 0, 0]] }),
    "field-mismatch",
  ],
])("refuses %s", (_, work, errorCode) => {
  expectRefusal(work, errorCode);
});
