import { describe, expect, test } from "vitest";
import {
  binaryField,
  inverseThetaTransform,
  Matrix,
  mooreMatrix,
  NormalBasis,
  rankWeight,
  rankWeightByAnnihilator,
  spanBasis,
  thetaTransform,
} from "../../src/index.js";
import { expectRefusal } from "../support/errors.js";
import { allVectors, between, FIELDS, forAllSeeds } from "../support/fields.js";

describe.each(FIELDS)("over %s", (_, field) => {
  test("both definitions of the rank weight agree with the Moore matrix's rank", () => {
    forAllSeeds((random) => {
      const rank = random.integer(4);
      const word = random.error(field, between(random, 4, 9), rank);
      const ranks = [rankWeight(word), rankWeightByAnnihilator(word), mooreMatrix(word).rank()];
      expect([...ranks, spanBasis(word).length]).toEqual([rank, rank, rank, rank]);
    }, 12);
  });

  test("a matrix has its inverse and its kernel", () => {
    forAllSeeds((random) => {
      const [square, wide] = [random.matrix(field, 3, 3), random.matrix(field, 2, 5)];
      expect(square.mul(square.inverse()).equals(Matrix.identity(field, 3))).toBe(true);
      const kernel = wide.kernel();
      expect(kernel.rank()).toBe(3);
      expect(kernel.rows.every((row) => wide.apply(row).isZero())).toBe(true);
    }, 12);
  });

  test("the θ-transform is undone", () => {
    forAllSeeds((random) => {
      const [points, word] = [random.support(field, 4), random.vector(field, 4)];
      const transformed = thetaTransform(points, word);
      expect(transformed.get(2).equals(word.dot(points.theta(2)))).toBe(true);
      expect(inverseThetaTransform(points, transformed).equals(word)).toBe(true);
    }, 12);
  });

  test("θ shifts the coordinates in a normal basis", () => {
    const basis = new NormalBasis(field);
    forAllSeeds((random) => {
      const a = random.element(field);
      const coordinates = basis.toCoordinates(a);
      expect(basis.fromCoordinates(coordinates).equals(a)).toBe(true);
      expect(basis.toCoordinates(a.theta())).toEqual([
        coordinates.at(-1),
        ...coordinates.slice(0, -1),
      ]);
    }, 12);
  });
});

test("the 3 × 3 bit matrices of each rank are as many as the formula says", () => {
  const counts = [0, 0, 0, 0];
  for (const vector of allVectors(binaryField(3), 3)) counts[rankWeight(vector)]++;
  expect(counts).toEqual([1, 49, 294, 168]);
});

test("refuses a singular matrix, and an element that is not normal", () => {
  const field = binaryField(8);
  expectRefusal(
    () =>
      new Matrix(field, [
        [1, 2],
        [2, 4],
      ]).inverse(),
    "singular-matrix",
  );
  expectRefusal(() => new NormalBasis(field, 1), "dependent-support");
});
