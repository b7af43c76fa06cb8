import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { extendSyndromes } from "../../src/crypto/extend-syndromes.js";
import {
  checkKemVectors,
  generateKemVectors,
  kemFromCbor,
  kemToCbor,
  lowms61,
  lowms79,
  lowms107,
} from "../../src/crypto/index.js";
import { Workspace } from "../../src/crypto/workspace.js";
import {
  binaryField,
  GabidulinCode,
  InterleavedCode,
  mooreMatrix,
  Random,
  rankWeight,
  thetaTransform,
} from "../../src/index.js";
import { newBinaryKernel } from "../../src/kernel/gf2m.js";
import { range, times } from "../../src/util.js";
import { expectBytes, noise } from "../support/bytes.js";
import { expectRefusal } from "../support/errors.js";
import { cipherTextsFor, encapsulateError, pack, rowsOf, unpack } from "../support/kem.js";

function shake(domain, ...parts) {
  const hash = createHash("shake256", { outputLength: 32 }).update(
    `rankcode/1${String.fromCharCode(domain.length)}${domain}`,
  );
  return hash.update(Buffer.concat(parts)).digest();
}

describe.each([
  [lowms61, 4766, 1144],
  [lowms79, 15_020, 1926],
  [lowms107, 37_571, 4254],
])("$0.name", (kem, keyBytes, cipherBytes) => {
  const { m, n, k, r, lambda, order } = kem.parameters;
  const field = binaryField(m);
  const { publicKey, secretKey } = kem.keygen(noise(32));
  const key = kem.prepareSecretKey(secretKey);
  const accepted = (error, cipherText) =>
    shake(
      `${kem.name} secret`,
      shake(`${kem.name} public key`, publicKey),
      pack(error),
      cipherText,
    );

  test("both sides get one secret, from the stated lengths", () => {
    const { cipherText, sharedSecret } = kem.encapsulate(publicKey);
    expectBytes(kem.decapsulate(cipherText, secretKey), sharedSecret);
    expect([publicKey.length, cipherText.length]).toEqual([keyBytes, cipherBytes]);
    expect(kem.lengths).toMatchObject({
      publicKey: keyBytes,
      cipherText: cipherBytes,
      secretKey: 32,
    });
    const prepared = kem.preparePublicKey(publicKey);
    for (const made of times(20, (i) => prepared.encapsulate(noise(32, i)))) {
      expectBytes(key.decapsulate(made.cipherText), made.sharedSecret);
    }
  });

  test("seeds decide everything, and the default ones are fresh", () => {
    expect(kem.encapsulate(publicKey, noise(32))).toEqual(
      kem.preparePublicKey(publicKey).encapsulate(noise(32)),
    );
    expect(kem.encapsulate(publicKey).sharedSecret).not.toEqual(
      kem.encapsulate(publicKey).sharedSecret,
    );
    expect(kem.keygen().secretKey).not.toEqual(kem.keygen().secretKey);
  });

  test("wrong ranks, garbage and zeros give the hash of z and the ciphertext", () => {
    const z = new Random(secretKey, `${kem.name} key`).bytes(32);
    for (const cipherText of cipherTextsFor(kem, publicKey).slice(1)) {
      expectBytes(key.decapsulate(cipherText), shake(`${kem.name} rejection`, z, cipherText));
    }
  });

  test("an error is accepted whose masked support has fewer than λr dimensions", () => {
    const random = new Random(secretKey, `${kem.name} key`);
    random.bytes(32);
    const independent = (count) => {
      const [row] = unpack(field, random.bytes(Math.ceil((count * m) / 8)), 1, count).rows;
      return rankWeight(row) === count ? row : independent(count);
    };
    independent(n);
    const v = independent(lambda);
    // The powers of v₁/v₀ give the same span again when multiplied by v₀ and by v₁.
    const ratio = v.get(1).div(v.get(0));
    const span = field.vector(
      times(r, (i) => range(i).reduce((power) => power.mul(ratio), field.one)),
    );
    expect(rankWeight(field.zeros(0).concat(...[...v].map((c) => span.scale(c))))).toBeLessThan(
      lambda * r,
    );
    const error = rowsOf(random.baseMatrix(field, r, order * n).combine(span), order);
    const cipherText = encapsulateError(kem, publicKey, error);
    expectBytes(key.decapsulate(cipherText), accepted(error, cipherText));
  });

  test("the constant-time decoder equals the core's at every rank up to λr", () => {
    const random = new Random("decoders");
    const h = random.support(field, n);
    const code = new InterleavedCode(new GabidulinCode(field, { k, parityCheck: h }), { order });
    const space = new Workspace(newBinaryKernel(), m);
    for (const rank of kem === lowms61
      ? range(lambda * r + 1)
      : [0, 1, lambda * r - 1, lambda * r]) {
      const received = code.encode(times(order, () => random.vector(field, k))).map(
        (
          (errors) => (codeword, l) =>
            codeword.add(errors[l])
        )(rowsOf(random.error(field, order * n, rank), order)),
      );
      const syndromes = received.map((word) =>
        mooreMatrix(h, n - k)
          .apply(word)
          .concat(field.zeros(k)),
      );
      const extended = space.run(() => {
        const transforms = space.unpack(pack(syndromes), order, n);
        extendSyndromes(space, transforms, n - k, lambda * r);
        return space.pack(transforms).slice();
      });
      expectBytes(
        extended,
        pack(code.decode(received).errors.map((error) => thetaTransform(h, error))),
      );
    }
  });

  test("a wrong length, padding bits and a destroyed key are refused", () => {
    const { cipherText } = kem.encapsulate(publicKey);
    expectRefusal(() => key.decapsulate(cipherText.subarray(1)), "wrong-length");
    expectRefusal(() => key.decapsulate(cipherText.with(-1, 0xff)), "malformed", /padding/);
    expectRefusal(() => kem.encapsulate(publicKey.with(-1, 0xff)), "malformed", /padding/);
    expectRefusal(() => kem.keygen(noise(31)), "wrong-length");
    const spent = kem.prepareSecretKey(secretKey);
    spent.destroy();
    expectRefusal(() => spent.decapsulate(cipherText), "invalid-argument", /destroyed/);
  });

  test("its objects name their kind and parameter set in CBOR", () => {
    const object = { kind: "kem-public-key", params: kem.name, bytes: publicKey } as const;
    expect(kemFromCbor(kemToCbor(object))).toEqual(object);
    expectRefusal(() => kemToCbor({ ...object, kind: "kem-ciphertext" }), "wrong-length");
  });
});

describe("the known answers", () => {
  const file = JSON.parse(readFileSync("vectors/kem.json", "utf8"));

  test("pass, and are what their seed gives", () => {
    expect(checkKemVectors(file)).toEqual({ passed: 48, failures: [] });
    expect(generateKemVectors({ seed: "rankcode" })).toEqual(file);
  });

  test("fail when one is changed", () => {
    const [valid] = file.cases;
    const cases = [
      { ...valid, sharedSecret: "00" },
      { ...valid, expect: "malformed" },
      { ...valid, keySeed: 7 },
    ];
    expect(checkKemVectors({ source: "test", cases }).passed).toBe(0);
  });
});
