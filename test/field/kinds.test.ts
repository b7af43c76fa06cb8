import { expect, test } from "vitest";
import {
  binaryField,
  cyclotomicField,
  extensionField,
  Random,
  storageField,
} from "../../src/index.js";
import { expectRefusal } from "../support/errors.js";

const bitsOf = (element) => BigInt(`0x${element.toJSON()}`);

function slowProduct(a, b, modulus, m) {
  let product = 0n;
  for (let i = BigInt(m - 1); i >= 0n; i--) {
    product <<= 1n;
    if (product >> BigInt(m)) product ^= modulus;
    if ((b >> i) & 1n) product ^= a;
  }
  return product;
}

function expectLikeBigInt(field) {
  const modulus = BigInt(`0x${field.description.modulus}`);
  const product = (a, b) => slowProduct(bitsOf(a), bitsOf(b), modulus, field.m);
  const ones = field.element((1n << BigInt(field.m)) - 1n);
  const vector = new Random(field.name).support(field, 2).concat([ones]);
  for (const a of vector) {
    expect([...vector.scale(a)].map(bitsOf)).toEqual([...vector].map((b) => product(a, b)));
    expect(bitsOf(a.theta())).toBe(product(a, a));
    expect(product(a, a.inverse())).toBe(1n);
  }
  expect(bitsOf(vector.dot(vector))).toBe([...vector].reduce((sum, a) => sum ^ product(a, a), 0n));
}

test("GF(2^m) agrees with BigInt arithmetic for every m, on a modulus of weight 3 or 5", () => {
  for (let m = 2; m <= 256; m++) {
    const field = binaryField(m);
    const weight = BigInt(`0x${field.description.modulus}`).toString(2).replaceAll("0", "").length;
    expect([3, 5]).toContain(weight);
    expectLikeBigInt(field);
  }
});

test.each([10, 60, 66, 130, 226])("GF(2^%i) takes the dense modulus of all ones", (m) => {
  expectLikeBigInt(binaryField(m, { modulus: (2n << BigInt(m)) - 1n }));
});

test("θ is the power of Frobenius that the twist names", () => {
  expect(binaryField(7, { twist: 2 }).element(2).theta().toJSON()).toBe("10");
  expect(extensionField(3, 5).basis.get(1).theta().toJSON()).toEqual([0, 0, 0, 1, 0]);
  expect(cyclotomicField(5, { twist: 3 }).basis.get(1).theta().toJSON().join("")).toBe("0001");
});

test("the storage field has the least degree that fits, and x^m = α in it", () => {
  expect([1, 3, 4, 14, 16, 18, 52, 86].map((n) => storageField(n).m).join()).toBe(
    "3,3,5,15,17,51,85,255",
  );
  const { basis } = storageField(14);
  expect(basis.get(14).mul(basis.get(1)).equals(2)).toBe(true);
});

test("Q(ζ_p) is exact", () => {
  const field = cyclotomicField(5);
  expect(field.element("1/3").mul(3).equals(1)).toBe(true);
  expect(
    field
      .element(10n ** 40n)
      .add(1)
      .toJSON()[0],
  ).toBe(`1${"0".repeat(39)}1`);
});

test.each([
  ["a reducible binary modulus", () => binaryField(4, { modulus: 0x15 }), "reducible-modulus"],
  ["a reducible modulus", () => extensionField(3, 2, { modulus: [2, 0, 1] }), "reducible-modulus"],
  ["a twist that shares a factor with m", () => binaryField(6, { twist: 4 }), "not-a-generator"],
  ["a twist that is no primitive root", () => cyclotomicField(7, { twist: 2 }), "not-a-generator"],
  ["m = 257", () => binaryField(257), "invalid-argument"],
  ["q = 6", () => extensionField(6, 3), "invalid-argument"],
  ["p = 9", () => cyclotomicField(9), "invalid-argument"],
  ["a value that is too large", () => binaryField(8).element(256), "field-mismatch"],
  [
    "an element of another field",
    () => binaryField(8).one.add(binaryField(9).one),
    "field-mismatch",
  ],
  [
    "an element under another θ",
    () => binaryField(5).one.add(binaryField(5, { twist: 2 }).one),
    "field-mismatch",
  ],
  ["the inverse of zero", () => binaryField(8).zero.inverse(), "division-by-zero"],
  ["vectors of two lengths", () => binaryField(8).vector([1]).add([1, 2]), "wrong-length"],
])("refuses %s", (_, work, code) => {
  expectRefusal(work, code);
});
