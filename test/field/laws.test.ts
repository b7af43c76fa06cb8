import { describe, expect, test } from "vitest";
import { binaryField, countingField, fieldFromDescription, Random } from "../../src/index.js";
import { times } from "../../src/util.js";
import { FIELDS, forAllSeeds } from "../support/fields.js";

describe.each(FIELDS)("%s", (_, field) => {
  test("obeys the field laws", () => {
    forAllSeeds((random) => {
      const [a, b, c] = random.vector(field, 3);
      expect(a.add(b).add(c).equals(b.add(c).add(a))).toBe(true);
      expect(a.mul(b).mul(c).equals(c.mul(b).mul(a))).toBe(true);
      expect(a.mul(b.add(c)).equals(a.mul(b).add(a.mul(c)))).toBe(true);
      expect(a.add(a.neg()).isZero()).toBe(true);
      expect(a.add(1).equals(a)).toBe(false);
      if (!a.isZero()) expect(b.div(a).mul(a).equals(b)).toBe(true);
    });
  });

  test("θ is an automorphism of order m that fixes the base field", () => {
    forAllSeeds((random) => {
      const [a, b] = random.vector(field, 2);
      expect(a.mul(b).theta().equals(a.theta().mul(b.theta()))).toBe(true);
      expect(a.add(b).theta().equals(a.theta().add(b.theta()))).toBe(true);
      expect(a.theta().theta().theta().equals(a.theta(3))).toBe(true);
      expect(a.theta(-1).theta().equals(a)).toBe(true);
      expect(
        times(field.m, (i) => a.theta(i))
          .reduce((x, y) => x.add(y))
          .isScalar(),
      ).toBe(true);
    });
    const x = field.basis.get(1);
    expect(new Set(times(field.m, (i) => `${x.theta(i)}`)).size).toBe(field.m);
  });

  test("whole-vector operations equal the entrywise ones", () => {
    forAllSeeds((random) => {
      const length = random.integer(12);
      const [u, v] = times(2, () => random.vector(field, length));
      const c = random.element(field);
      const entries = times(length, (i) => u.get(i).add(c.mul(v.get(i))));
      expect(u.addScaled(c, v).equals(entries)).toBe(true);
      expect(u.theta(2).equals([...u].map((entry) => entry.theta(2)))).toBe(true);
      const dot = [...u].reduce((sum, entry, i) => sum.add(entry.mul(v.get(i))), field.zero);
      expect(u.dot(v).equals(dot)).toBe(true);
    });
  });

  test("comes back from its description, and its elements from their values", () => {
    const copy = fieldFromDescription(field.description, field.twist);
    const a = new Random("values").element(field);
    expect(copy.element(a.toJSON()).equals(a)).toBe(true);
    expect(copy.element(a.coordinates()).equals(a)).toBe(true);
  });
});

test("a counting field counts each entry, and computes as the field inside it", () => {
  const { field, count } = countingField(binaryField(16));
  const v = field.vector([2, 3, 4]);
  const work = () => v.addScaled(5, v.theta()).get(0).inverse();
  expect(count(work)).toEqual({ multiplications: 3, additions: 3, inversions: 1, thetas: 3 });
  expect(work().mul(0x16).equals(1)).toBe(true);
});
