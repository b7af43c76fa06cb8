import { describe, expect, test } from "vitest";
import { decodeCbor, encodeCbor } from "../../src/format/cbor.js";
import {
  binaryField,
  codeFromCbor,
  fieldFromCbor,
  GabidulinCode,
  Random,
  toCbor,
  wordFromCbor,
} from "../../src/index.js";
import { expectBytes, mutate } from "../support/bytes.js";
import { expectRefusal, orRefused } from "../support/errors.js";
import { FIELDS } from "../support/fields.js";

describe.each(FIELDS)("over %s", (_, field) => {
  const random = new Random("stored");
  const code = new GabidulinCode(field, { k: 2, parityCheck: random.support(field, 4) });
  const word = code.encode(random.vector(field, 2));

  test("a field, a code and a codeword come back", () => {
    expect(fieldFromCbor(toCbor(field)).equals(field)).toBe(true);
    expect(codeFromCbor(toCbor(code)).support.equals(code.support)).toBe(true);
    expect(wordFromCbor(toCbor(word)).equals(word)).toBe(true);
  });

  test("mutated bytes are refused, or are the one encoding of what they give", () => {
    for (const [value, read] of [
      [field, fieldFromCbor],
      [code, codeFromCbor],
      [word, wordFromCbor],
    ]) {
      for (let i = 0; i < 200; i++) {
        const bytes = mutate(toCbor(value), random);
        const found = orRefused(() => read(bytes));
        if (found) expectBytes(toCbor(found), bytes);
      }
    }
  });
});

test("another kind and a later version are refused by name", () => {
  const bytes = toCbor(binaryField(8));
  expectRefusal(() => codeFromCbor(bytes), "malformed", /kind is "field"/);
  expectRefusal(
    () => fieldFromCbor(encodeCbor(decodeCbor(bytes, "field").with(1, 2))),
    "unsupported-version",
    /upgrade/,
  );
});
