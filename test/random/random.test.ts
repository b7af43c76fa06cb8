import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { binaryField, extensionField, Random, rankWeight } from "../../src/index.js";
import { groupBy, sum, times } from "../../src/util.js";
import { expectBytes } from "../support/bytes.js";
import { expectRefusal } from "../support/errors.js";

test("the stream is SHAKE256 over the label, the domain and the seed", () => {
  const random = new Random("seed", "domain");
  const expected = createHash("shake256", { outputLength: 300 }).update("rankcode/1\x06domainseed");
  expectBytes(Buffer.concat([random.bytes(7), random.bytes(293)]), expected.digest());
});

test("domains are separate, and the default seed is fresh", () => {
  expect(new Random("bc", "a").bytes(16)).not.toEqual(new Random("c", "ab").bytes(16));
  expect(new Random().bytes(16)).not.toEqual(new Random().bytes(16));
});

const field = binaryField(3);
test.each([
  ["numbers", 7, (random) => random.integer(7)],
  [
    "elements",
    9,
    (
      (ternary) => (random) =>
        random.element(ternary)
    )(extensionField(3, 2)),
  ],
  ["supports", 42, (random) => random.support(field, 2)],
  ["subspaces", 7, (random) => random.subspace(field, 2)],
  ["errors of rank 1", 49, (random) => random.error(field, 3, 1)],
])("%s are uniform over all %i values", (_, values, draw) => {
  const random = new Random("uniform");
  const groups = groupBy(
    times(100 * values, () => `${draw(random)}`),
    String,
  );
  expect(groups.length).toBe(values);
  const chiSquared = sum(groups.map(({ length }) => (length - 100) ** 2 / 100));
  expect(chiSquared).toBeLessThan(values + 4 * Math.sqrt(2 * values));
});

test("an error has exactly its rank, and an impossible one is refused", () => {
  const random = new Random("ranks");
  expect(times(4, (rank) => rankWeight(random.error(field, 5, rank)))).toEqual([0, 1, 2, 3]);
  expectRefusal(() => random.error(field, 5, 4), "invalid-argument");
  expectRefusal(() => random.support(field, 4), "invalid-argument");
});
