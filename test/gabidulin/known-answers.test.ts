import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { binaryField, checkVectors, generateVectors } from "../../src/index.js";
import { expectRefusal } from "../support/errors.js";
import { FIELDS } from "../support/fields.js";

const text = readFileSync("vectors/sagemath.json", "utf8");
const [first] = JSON.parse(text).cases;
const problemsOf = (change) =>
  checkVectors({ source: "test", cases: [{ ...first, ...change }] }).failures[0]?.problems.join();

test("all 267 SageMath cases pass", () => {
  expect(checkVectors(text)).toEqual({ passed: 267, failures: [] });
});

test("a case that disagrees is named with its problem", () => {
  expect(problemsOf({ codewords: [["d", "6", "5", "9"]] })).toMatch(/encoding gives another/);
  expect(problemsOf({ received: [["0", "0", "0", "0"]] })).toMatch(
    /loidreau gives another message/,
  );
  expect(problemsOf({ expect: "failure" })).toMatch(/must refuse/);
  expect(problemsOf({ errorRank: 0 })).toMatch(/rank 1/);
  for (const key of Object.keys(first).filter((key) => !["name", "twist"].includes(key))) {
    for (const value of [null, "x", -1, [[]], {}])
      expect(problemsOf({ [key]: value }), key).toBeTruthy();
  }
});

test("a BOM, CRLF, UTF-16 and upper-case hex read the same", () => {
  const saved = JSON.stringify({ source: "test", cases: [first] }, null, 1)
    .replace(/"[0-9a-f]+"/g, (hex) => hex.toUpperCase())
    .replaceAll("\n", "\r\n");
  const wide = Buffer.from(`\ufeff${saved}`, "utf16le");
  for (const bytes of [
    Buffer.from(`\ufeff${saved}`),
    wide,
    Buffer.from(wide).swap16(),
    wide.subarray(2),
  ]) {
    expect(checkVectors(bytes)).toEqual({ passed: 1, failures: [] });
  }
});

test.each(["", "null", "{}", '{"cases":[]}', '{"cases":[1]}'])("refuses the file %j", (file) => {
  expectRefusal(() => checkVectors(file), "malformed");
});

test.each(FIELDS)("generated cases over %s pass, plain and interleaved", (_, field) => {
  for (const order of [1, 2]) {
    const file = generateVectors(field, { n: 4, k: 1, order, seed: "own" });
    expect(checkVectors(JSON.stringify(file))).toEqual({ passed: file.cases.length, failures: [] });
    expect(file.cases.length).toBeGreaterThan(4);
  }
});

test("the seed decides the cases, and they include a failure", () => {
  const make = (seed) => generateVectors(binaryField(16), { n: 12, k: 4, seed });
  expect(make("a")).toEqual(make("a"));
  expect(make("a")).not.toEqual(make("b"));
  expect(make("a").cases.at(-1).expect).toBe("failure");
});
