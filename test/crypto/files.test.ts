import { Decrypter, Encrypter, generateIdentity, identityToRecipient } from "age-encryption";
import { expect, test } from "vitest";
import { decrypt, encrypt, keygen } from "../../src/crypto/index.js";
import { Random, RankcodeError } from "../../src/index.js";
import { times } from "../../src/util.js";
import { bytesOf, expectBytes, KIB, mutate, noise, streamOf } from "../support/bytes.js";
import { expectRejection } from "../support/errors.js";

const [alice, bob, eve] = [keygen(), keygen({ params: "lowms-79" }), keygen()];
const message = noise(200 * KIB);
const file = await encrypt(message, alice.publicKey);
const headerLength = Buffer.from(file).indexOf("\n--- ") + 49;

test.each([0, 1, 64 * KIB - 1, 64 * KIB, 64 * KIB + 1, 3000 * KIB])(
  "%i bytes come back, as bytes and as a stream",
  async (size) => {
    const data = noise(size);
    expectBytes(
      await bytesOf(
        await decrypt(streamOf(await encrypt(data, alice.publicKey), 999), alice.secretKey),
      ),
      data,
    );
    expectBytes(
      await decrypt(await bytesOf(await encrypt(streamOf(data), alice.publicKey)), alice.secretKey),
      data,
    );
  },
);

test("each of several recipients opens the file, age's own too", async () => {
  const identity = await generateIdentity();
  const shared = await encrypt(message, [
    alice.publicKey,
    bob.publicKey,
    await identityToRecipient(identity),
  ]);
  expectBytes(await decrypt(shared, alice.secretKey), message);
  expectBytes(await decrypt(shared, [eve.secretKey, bob.secretKey]), message);
  const decrypter = new Decrypter();
  decrypter.addIdentity(identity);
  expectBytes(await decrypter.decrypt(shared), message);
});

test("the keys plug into age-encryption directly", async () => {
  const [encrypter, decrypter] = [new Encrypter(), new Decrypter()];
  encrypter.addRecipient(alice.publicKey);
  decrypter.addIdentity(alice.secretKey);
  expectBytes(await decrypter.decrypt(await encrypter.encrypt(message)), message);
});

const text = (content) => new TextEncoder().encode(content);
const flipped = (at) => file.with(at, file[at] === 65 ? 66 : 65);
test.each([
  ["cut in its header", file.subarray(0, 500), "truncated"],
  ["cut after its header", file.subarray(0, headerLength), "truncated"],
  ["cut after a whole chunk", file.subarray(0, headerLength + 16 + 64 * KIB + 16), "truncated"],
  ["one byte short", file.subarray(0, -1), "truncated"],
  ["altered in its stanza", flipped(400), "altered"],
  ["altered in its MAC", flipped(headerLength - 10), "altered"],
  ["altered in its content", flipped(headerLength + 100), "altered"],
  ["altered in its last byte", flipped(file.length - 1), "altered"],
  ["one byte longer", Buffer.concat([file, text("\n")]), "altered"],
  ["empty", text(""), "malformed"],
  ["plain text", text("Dear Bob,"), "malformed"],
  [
    "for too many recipients",
    text(`age-encryption.org/v1\n${"-> x\n\n".repeat(65)}--- x\n`),
    "limit-exceeded",
  ],
])("a file that is %s is refused as such", async (_, bytes, code) => {
  await expectRejection(decrypt(bytes, alice.secretKey), code);
});

test("a wrong key is named, and a key of the wrong kind is refused", async () => {
  await expectRejection(decrypt(file, eve.secretKey), "wrong-key", eve.publicKey.fingerprint);
  await expectRejection(decrypt(file, alice.publicKey), "wrong-key-kind");
  await expectRejection(encrypt("text", alice.secretKey), "invalid-argument");
});

test("an endless header is refused after 1 MiB", async () => {
  let sent = 0;
  const endless = new ReadableStream({
    pull: (controller) =>
      controller.enqueue(text(sent++ ? "A".repeat(KIB) : "age-encryption.org/v1\n-> x\n")),
  });
  await expectRejection(decrypt(endless, alice.secretKey), "limit-exceeded", /1 MiB/);
  expect(sent).toBeLessThan(1100);
});

test("every mutation is refused with a RankcodeError", async () => {
  const [small, random] = [await encrypt("hello", alice.publicKey), new Random("files")];
  for (const changed of times(150, () => mutate(small, random))) {
    if (Buffer.compare(changed, small) !== 0)
      await expect(decrypt(changed, alice.secretKey)).rejects.toBeInstanceOf(RankcodeError);
  }
});

test("a stream is read with back-pressure, and stops on a signal", async () => {
  let pulled = 0;
  const stop = new AbortController();
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(noise(64 * KIB, pulled++)),
  });
  const output = await encrypt(endless, alice.publicKey, { signal: stop.signal });
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(pulled).toBeLessThan(10);
  stop.abort();
  await expectRejection(bytesOf(output), "aborted");
});
