import fc from "fast-check";
import {
  binaryField,
  cyclotomicField,
  extensionField,
  Random,
  storageField,
} from "../../src/index.js";

/** One or more of each kind, with plain and twisted θ. */
export const FIELDS = [
  binaryField(8),
  binaryField(13, { twist: 5 }),
  binaryField(67),
  extensionField(3, 7),
  extensionField(5, 8, { twist: 3 }),
  extensionField(2 ** 31 - 1, 4),
  extensionField(16, 6),
  storageField(14),
  cyclotomicField(7),
].map((field) => [`${field.name}, twist ${field.twist}`, field] as const);

/** Holds a law against many seeded generators. */
export function forAllSeeds(law, numRuns?) {
  fc.assert(
    fc.property(fc.nat(), (seed) => void law(new Random(String(seed)))),
    numRuns && { numRuns },
  );
}

export function between(random, least, most) {
  return least + random.integer(most - least + 1);
}

/** Every vector of that length over a tiny field. */
export function* allVectors(field, length) {
  const { q, m } = field;
  for (let index = 0; index < q ** (m * length); index++) {
    const digit = (i) => Math.floor(index / q ** i) % q;
    yield field.vector(
      Array.from({ length }, (_, j) => Array.from({ length: m }, (_, i) => digit(j * m + i))),
    );
  }
}
