import { describe, expect, test } from "vitest";
import {
  binaryField,
  extensionField,
  GabidulinCode,
  InterleavedCode,
  Random,
  storageField,
} from "../../src/index.js";
import { times } from "../../src/util.js";
import { expectRefusal } from "../support/errors.js";
import { between, forAllSeeds } from "../support/fields.js";
import { jointErrors } from "../support/joint-errors.js";

const FIELDS = [binaryField(31, { twist: 3 }), extensionField(7, 12), storageField(14)];

describe.each(["span", "locations"] as const)("errors that share their %s", (shared) => {
  test.each(FIELDS)("are corrected with erasures, up to L/(L+1) of the rest, over %s", (field) => {
    forAllSeeds((random) => {
      const [n, k, order] = [12, between(random, 1, 6), between(random, 1, 5)];
      const [rows, columns] = [random.integer(3), random.integer(3)];
      const code = new InterleavedCode(new GabidulinCode(field, { n, k }), { order, shared });
      const rank = Math.floor((order * (n - k - rows - columns)) / (order + 1));
      const rowErasures = random.support(field, rows);
      const common = random.baseMatrix(field, columns, n);
      const known = times(order, () =>
        shared === "span" ? random.baseMatrix(field, columns, n) : common,
      );
      const messages = times(order, () => random.vector(field, k));
      const errors = jointErrors(random, code, rank);
      const received = code.encode(messages).map((codeword, l) =>
        codeword
          .add(errors[l])
          .add(random.baseMatrix(field, rows, n).combine(rowErasures))
          .add(known[l].combine(random.vector(field, columns))),
      );
      const decoded = code.decode(received, {
        rowErasures,
        columnErasures: known.map((b) => b.rows),
      });
      expect(decoded.messages.map(String)).toEqual(messages.map(String));
      expect(decoded.errorRank).toBeLessThanOrEqual(rank);
    }, 20);
  });

  test("are refused past the joint radius", () => {
    const code = new InterleavedCode(new GabidulinCode(FIELDS[0], { n: 20, k: 8 }), {
      order: 3,
      shared,
    });
    const errors = (rank) => jointErrors(new Random("joint"), code, rank);
    expect(code.decode(errors(9)).rank).toBe(9);
    expectRefusal(() => code.decode(errors(10)), "decoding-failed");
    expectRefusal(() => code.decode(errors(1).slice(1)), "wrong-length");
  });
});
