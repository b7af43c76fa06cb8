import { expect, test } from "vitest";
import { keygen, PublicKey, SecretKey } from "../../src/crypto/index.js";
import { Random } from "../../src/index.js";
import { expectBytes, mutate, noise } from "../support/bytes.js";
import { expectRefusal, expectRejection, orRefused } from "../support/errors.js";

const { publicKey, secretKey } = keygen({ seed: noise(32) });
const [publicText, secretText] = [publicKey.toArmor(), await secretKey.toArmor()];

test.each([
  ["as it is", (text) => text],
  ["with a BOM and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["in UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["in big-endian UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["indented", (text) => text.replace(/^/gm, "\t \u00a0")],
  ["on one line", (text) => text.replaceAll("\n", " ")],
  ["wrapped again", (text) => text.replace(/.{23}/g, "$&\n")],
  ["quoted in a mail", (text) => `Here is my key:\n${text.replace(/^/gm, "> ")}\nRegards`],
])("a key file reads the same %s", async (_, save) => {
  expectBytes(PublicKey.parse(save(publicText)).toCbor(), publicKey.toCbor());
  expectBytes((await SecretKey.parse(save(secretText))).toCbor(), secretKey.toCbor());
});

test.each([
  [
    "a changed letter",
    publicText.replace(/(?<=\n[\w+/]{20})./, (c) => (c === "A" ? "B" : "A")),
    "damaged-key",
    /checksum/,
  ],
  ["a lost letter", publicText.replace(/(?<=\n[\w+/]{20})./, ""), "damaged-key", /missing/],
  ["a cut", publicText.slice(0, 900), "damaged-key", /END line/],
  ["a secret key", secretText, "wrong-key-kind", /Keep the secret key/],
  ["two keys", publicText + publicText, "malformed", /2 keys/],
  ["other text", "ssh-ed25519 AAAA", "malformed", /keygen/],
  ["a huge file", " ".repeat(2 ** 20 + 1), "limit-exceeded", /1 MiB/],
])("%s is refused as such", (_, text, code, message) => {
  expectRefusal(() => PublicKey.parse(text), code, message);
});

test("a public key is refused where the secret one is needed", async () => {
  await expectRejection(SecretKey.parse(publicText), "wrong-key-kind", /without \.pub/);
});

test("a locked key opens with its passphrase in either Unicode form, and with no other", async () => {
  const locked = await secretKey.toArmor({ passphrase: "caf\u00e9" });
  expectBytes(
    (await SecretKey.parse(locked, { passphrase: "cafe\u0301" })).toCbor(),
    secretKey.toCbor(),
  );
  await expectRejection(SecretKey.parse(locked), "passphrase-required");
  await expectRejection(SecretKey.parse(locked, { passphrase: "cafe" }), "wrong-passphrase");
});

test("spaces at the ends of a passphrase do not count, and spaces alone are refused", async () => {
  const locked = await secretKey.toArmor({ passphrase: "open sesame " });
  const opened = await SecretKey.parse(locked, { passphrase: "\topen sesame" });
  expectBytes(opened.toCbor(), secretKey.toCbor());
  await expectRejection(secretKey.toArmor({ passphrase: "  " }), "invalid-argument");
});

test("mutated armour never gives another key", () => {
  const random = new Random("armour");
  for (let i = 0; i < 300; i++) {
    const key = orRefused(() => PublicKey.parse(mutate(Buffer.from(publicText), random)));
    expect([undefined, publicKey.fingerprint]).toContain(key?.fingerprint);
  }
});

test("a secret key does not show in JSON, and is gone once destroyed", () => {
  const { secretKey: key } = keygen();
  expect(Object.keys(key)).toEqual(["publicKey"]);
  key.destroy();
  expectRefusal(() => key.toCbor(), "invalid-argument", /destroyed/);
});
