import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { binaryField, extensionField, Random, rankWeight } from "../../src/index.js";
import {
  decodingCosts,
  frobeniusDimensions,
  gptDecrypt,
  gptEncrypt,
  gptKeygen,
  loidreauKeygen,
  minorsTest,
  overbeckAttack,
} from "../../src/lab/index.js";
import { expectRefusal } from "../support/errors.js";

function expectDecrypts(publicKey, secretKey) {
  const { generator, errorRank } = publicKey;
  const message = new Random("message").vector(generator.field, generator.height);
  const { cipherText, error } = gptEncrypt(publicKey, message, { seed: "error" });
  expect(cipherText.equals(generator.combine(message).add(error))).toBe(true);
  expect(rankWeight(error)).toBe(errorRank);
  expect(gptDecrypt(secretKey, cipherText).equals(message)).toBe(true);
}

describe("textbook GPT", () => {
  test.each([
    [binaryField(31), 30, 12, 4],
    [binaryField(32), 32, 8, 12],
    [binaryField(17, { twist: 3 }), 14, 7, 0],
    [extensionField(3, 10), 10, 4, 2],
  ])(
    "over %s at n = %i and k = %i decrypts, and so does Overbeck's key",
    (field, n, k, distortion) => {
      const { publicKey, secretKey } = gptKeygen(field, { n, k, distortion, seed: "key" });
      const { scrambler, code, mask } = secretKey;
      const product = scrambler.mul(secretKey.distortion.augment(code.generatorMatrix())).mul(mask);
      expect(product.equals(publicKey.generator)).toBe(true);
      expectDecrypts(publicKey, secretKey);
      expectDecrypts(publicKey, overbeckAttack(publicKey));
    },
  );
});

describe("Loidreau's scheme", () => {
  const { publicKey, secretKey } = loidreauKeygen(binaryField(31), { n: 30, k: 12, seed: "key" });

  test("decrypts", () => {
    expect(publicKey.errorRank).toBe(4);
    expectDecrypts(publicKey, secretKey);
  });

  test("defeats Overbeck's attack, as its conjugates grow like a random code's", () => {
    expect(frobeniusDimensions(publicKey.generator).slice(0, 2)).toEqual([12, 24]);
    expectRefusal(() => overbeckAttack(publicKey), "attack-failed", /12, 24/);
  });

  test.each([
    [12, 6, 2],
    [16, 10, 3],
  ])("the minors test tells a key at (19, %i, %i, %i) from a random code", (n, k, lambda) => {
    const field = binaryField(19);
    const { generator } = loidreauKeygen(field, { n, k, lambda, seed: "key" }).publicKey;
    const random = new Random("code").matrix(field, k, n);
    expect(minorsTest(generator, { lambda })).toMatchObject({
      kernelDimension: 1,
      structured: true,
    });
    expect(minorsTest(random, { lambda })).toMatchObject({ kernelDimension: 0, structured: false });
  });

  test("the minors test refuses a system that is too large", () => {
    expectRefusal(() => minorsTest(publicKey.generator, { lambda: 4 }), "limit-exceeded");
  });
});

test("the costs equal those of CryptographicEstimators", () => {
  const { cases } = JSON.parse(readFileSync("vectors/rank-decoding-costs.json", "utf8"));
  expect(cases.length).toBe(92);
  for (const entry of cases) {
    for (const [attack, bits] of Object.entries(decodingCosts(entry))) {
      const label = `${attack} of ${JSON.stringify(entry)}`;
      if (entry[attack] === null) expect(bits, label).toBeUndefined();
      else expect(Math.abs(bits - entry[attack]), label).toBeLessThan(0.001);
    }
  }
});
