// What was stored in a released format opens for good. The samples are never made again.

import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  decrypt,
  encrypt,
  kemFromCbor,
  lowms61,
  PublicKey,
  SecretKey,
} from "../../src/crypto/index.js";
import { codeFromCbor, fieldFromCbor, NetworkCode, toCbor, wordFromCbor } from "../../src/index.js";
import { join, repair } from "../../src/storage/index.js";
import { expectBytes } from "../support/bytes.js";

describe("format version 1", () => {
  const read = (name) => new Uint8Array(readFileSync(`vectors/v1/${name}`));
  const readAll = (folder) =>
    readdirSync(`vectors/v1/${folder}`)
      .sort()
      .map((name) => read(`${folder}/${name}`));
  const expected = JSON.parse(readFileSync("vectors/v1/expected.json", "utf8"));
  const message = read("message.txt");

  test("a shard set opens, and is repaired to the same bytes", async () => {
    const shards = readAll("shards");
    const { data, report } = await join(shards, { expect: expected.digest });
    expectBytes(data, message);
    expect(report).toMatchObject({ name: "message.txt", status: "healthy", stripes: 2 });
    expect((await repair(shards.slice(2))).shards).toEqual(shards);
  });

  test.each(["lowms-61", "lowms-79", "lowms-107"])(
    "a %s key opens the encrypted file",
    async (params) => {
      const key = await SecretKey.parse(read(`keys/${params}.key`));
      expect(key.publicKey.fingerprint).toBe(expected.fingerprints[params]);
      expectBytes(await decrypt(read("message.txt.age"), key), message);
    },
  );

  test("a public key encrypts to its locked secret key", async () => {
    const key = await SecretKey.parse(read("keys/lowms-61.locked.key"), {
      passphrase: expected.passphrase,
    });
    const file = await encrypt(message, PublicKey.parse(read("keys/lowms-61.key.pub")));
    expectBytes(await decrypt(file, key), message);
  });

  test("the bare KEM's objects give their secret", () => {
    const [publicKey, secretKey, cipherText] = ["public-key", "secret-key", "ciphertext"].map(
      (kind) => kemFromCbor(read(`kem/${kind}.cbor`)).bytes,
    );
    expectBytes(lowms61.getPublicKey(secretKey), publicKey);
    expect(Buffer.from(lowms61.decapsulate(cipherText, secretKey)).toString("hex")).toBe(
      expected.sharedSecret,
    );
  });

  test.each(["binary", "prime", "tower", "cyclotomic"])(
    "a codeword over a %s field decodes",
    (kind) => {
      const [field, code, word] = [
        fieldFromCbor(read(`codes/${kind}.field.cbor`)),
        codeFromCbor(read(`codes/${kind}.code.cbor`)),
        wordFromCbor(read(`codes/${kind}.word.cbor`)),
      ];
      expect(code.field.equals(field)).toBe(true);
      expect(code.decode(word).message.toJSON()).toEqual(expected.messages[kind]);
      expectBytes(toCbor(code.encode(expected.messages[kind])), read(`codes/${kind}.word.cbor`));
    },
  );

  test("network packets give their data", () => {
    const { data } = new NetworkCode({ n: 5, k: 3 }).receive(readAll("packets").slice(2));
    expect(new TextDecoder().decode(data)).toBe(expected.packets);
  });
});
