import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeCbor, encodeCbor } from "../../src/format/cbor.js";
import { Random } from "../../src/index.js";
import { expectBytes, mutate } from "../support/bytes.js";
import { expectRefusal, orRefused } from "../support/errors.js";

const leaf = fc.oneof(
  fc.integer({ min: 0, max: 2 ** 32 - 1 }),
  fc.uint8Array({ size: "medium" }),
  fc.string({ unit: "binary", size: "medium" }),
);
const value = fc.array(fc.oneof(leaf, fc.array(leaf)));
const decode = (bytes) => decodeCbor(new Uint8Array(bytes), "sample");

test("values come back, and share no memory with the input", () => {
  fc.assert(
    fc.property(value, (given) => {
      const bytes = encodeCbor(given);
      const decoded = decodeCbor(bytes, "sample");
      bytes.fill(0);
      expect(decoded).toEqual(given);
    }),
    { numRuns: 300 },
  );
});

test.each(["\ufeffmark", `\ufeff${"long ".repeat(40)}`])(
  "a leading byte-order mark in text is kept",
  (text) => {
    expect(decode(encodeCbor(text))).toBe(text);
  },
);

test.each([
  ["a tag", "c24101"],
  ["a shared reference", "d81c81d81d00"],
  ["a float", "f93c00"],
  ["a map", "a10101"],
  ["a negative number", "20"],
  ["an indefinite length", "9f01ff"],
  ["a number in a longer form", "1817"],
  ["a 64-bit number", "1b0000000100000000"],
  ["a length that the input lacks", "5affffffff00"],
  ["a huge array", "9affffffff00"],
  ["text that is not UTF-8", "61ff"],
  ["bytes after the end", "0101"],
  ["deep nesting", `${"81".repeat(100_000)}00`],
  ["nothing", ""],
])("refuses %s", (_, hex) => {
  expectRefusal(() => decode(Buffer.from(hex, "hex")), "malformed");
});

test("refuses more than 16 MiB", () => {
  expectRefusal(() => decode(new Uint8Array(2 ** 24 + 1)), "limit-exceeded");
});

test("mutated input is refused, or is the one encoding of its value", () => {
  const random = new Random("cbor");
  for (const sample of fc.sample(value, 100)) {
    for (let i = 0; i < 100; i++) {
      const bytes = mutate(encodeCbor(sample), random);
      const found = orRefused(() => decode(bytes));
      if (found !== undefined) expectBytes(encodeCbor(found), bytes);
    }
  }
});
