import { describe, expect, test } from "vitest";
import {
  annihilator,
  binaryField,
  extendedEuclid,
  interpolate,
  rankWeight,
  rootSpace,
  SkewPolynomial,
} from "../../src/index.js";
import { times } from "../../src/util.js";
import { expectRefusal } from "../support/errors.js";
import { between, FIELDS, forAllSeeds } from "../support/fields.js";

describe.each(FIELDS)("over %s", (_, field) => {
  const draw = (random, most = 3) =>
    new SkewPolynomial(
      field,
      random.vector(field, random.integer(most + 1)).concat(random.support(field, 1)),
    );
  const runs = field.q ? 30 : 6;

  test("the ring laws hold, and a product acts as the composition", () => {
    forAllSeeds((random) => {
      const [a, b, c] = times(3, () => draw(random));
      const u = random.element(field);
      expect(
        a
          .mul(b)
          .mul(c)
          .equals(a.mul(b.mul(c))),
      ).toBe(true);
      expect(a.mul(b.add(c)).equals(a.mul(b).add(a.mul(c)))).toBe(true);
      expect(
        b
          .add(c)
          .mul(a)
          .equals(b.mul(a).add(c.mul(a))),
      ).toBe(true);
      expect(
        a
          .mul(b)
          .evaluate(u)
          .equals(a.evaluate(b.evaluate(u))),
      ).toBe(true);
      expect(a.evaluateAll([u]).equals([a.evaluate(u)])).toBe(true);
    }, runs);
  });

  test("division on either side leaves a remainder of lower degree", () => {
    forAllSeeds((random) => {
      const [a, b] = [draw(random, 6), draw(random)];
      const [right, left] = [a.divideRight(b), a.divideLeft(b)];
      expect(right.quotient.mul(b).add(right.remainder).equals(a)).toBe(true);
      expect(b.mul(left.quotient).add(left.remainder).equals(a)).toBe(true);
      expect(Math.max(right.remainder.degree, left.remainder.degree)).toBeLessThan(b.degree);
    }, runs);
  });

  test("extended Euclid finds a common factor on either side, with its cofactors", () => {
    forAllSeeds((random) => {
      const [x, y, common] = times(3, () => draw(random, 2));
      const right = extendedEuclid(x.mul(common), y.mul(common));
      expect(right.u.mul(x).add(right.v.mul(y)).mul(common).equals(right.remainder)).toBe(true);
      expect(y.mul(common).divideRight(right.remainder).remainder.isZero()).toBe(true);
      const left = extendedEuclid(common.mul(x), common.mul(y), { side: "left" });
      expect(common.mul(x.mul(left.u).add(y.mul(left.v))).equals(left.remainder)).toBe(true);
      expect(common.mul(x).divideLeft(left.remainder).remainder.isZero()).toBe(true);
    }, runs);
  });

  test.each(["kernel", "skachek-roth"] as const)(
    "the %s method finds an annihilator's span",
    (method) => {
      forAllSeeds((random) => {
        const span = random.support(field, between(random, 0, Math.min(field.m, 5)));
        const roots = rootSpace(annihilator(span), { method });
        expect([roots.length, rankWeight(roots), rankWeight(roots.concat(span))]).toEqual(
          times(3, () => span.length),
        );
      }, runs);
    },
  );

  test("both methods find the same roots of any polynomial", () => {
    forAllSeeds((random) => {
      const polynomial = draw(random).mul(annihilator(random.support(field, 1)));
      const [kernel, other] = [
        rootSpace(polynomial),
        rootSpace(polynomial, { method: "skachek-roth" }),
      ];
      expect(polynomial.evaluateAll(kernel.concat(other)).isZero()).toBe(true);
      expect(rankWeight(other)).toBe(rankWeight(kernel));
      expect(kernel.length).toBeGreaterThan(0);
    }, runs);
  });

  test("interpolation passes through the points", () => {
    forAllSeeds((random) => {
      const [points, values] = [random.support(field, 4), random.vector(field, 4)];
      const polynomial = interpolate(points, values);
      expect(polynomial.evaluateAll(points).equals(values)).toBe(true);
      expect(polynomial.degree).toBeLessThan(4);
    }, runs);
  });
});

test("refuses division by zero and dependent points", () => {
  const field = binaryField(8);
  const zero = new SkewPolynomial(field, [0, 0]);
  expectRefusal(() => zero.divideLeft(zero), "division-by-zero");
  expectRefusal(() => interpolate(field.vector([1, 2, 3]), [1, 1, 1]), "dependent-support");
});
