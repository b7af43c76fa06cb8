import { expect, test } from "vitest";
import { multiplyBytes } from "../../src/kernel/gf256.js";
import { times } from "../../src/util.js";
import { expectBytes } from "../support/bytes.js";
import { between, forAllSeeds } from "../support/fields.js";

function slowProduct(a, b) {
  if (b === 0) return 0;
  return (b & 1 ? a : 0) ^ slowProduct((a << 1) ^ (a & 128 ? 0x11d : 0), b >> 1);
}

test("a matrix times byte strings equals the schoolbook sum, at any width and length", () => {
  forAllSeeds((random) => {
    const [height, width, length] = [6, 21, 700].map((most) => between(random, 1, most));
    const matrix = times(height, () => random.bytes(width));
    const inputs = times(width, () => random.bytes(length));
    const outputs = times(height, () => new Uint8Array(length));
    multiplyBytes(matrix, inputs, outputs);
    for (const [i, row] of matrix.entries()) {
      const entry = (at) => row.reduce((sum, c, j) => sum ^ slowProduct(c, inputs[j][at]), 0);
      expectBytes(outputs[i], Uint8Array.from(times(length, entry)));
    }
  });
});

test("rows beyond the outputs mark the positions where they are not zero", () => {
  const [a, marks] = [new Uint8Array(300_000).fill(9), new Uint8Array(300_000)];
  multiplyBytes([Uint8Array.of(1, 1)], [a, a.with(7, 0).with(299_999, 1)], [], marks);
  expect([...marks.keys()].filter((at) => marks[at])).toEqual([7, 299_999]);
});
