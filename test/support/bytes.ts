import { createCipheriv, createHash } from "node:crypto";
import { expect } from "vitest";

export const KIB = 1024;
export const MIB = 1024 * KIB;

/** Seeded bytes, at the speed of AES. */
export function noise(length, seed: unknown = "noise") {
  const key = createHash("md5").update(String(seed)).digest();
  const cipher = createCipheriv("aes-128-ctr", key, new Uint8Array(16));
  return new Uint8Array(cipher.update(new Uint8Array(length)));
}

export function sha256(bytes) {
  return createHash("sha256").update(bytes).digest("hex");
}

/** Quick on large arrays, where `toEqual` is not. */
export function expectBytes(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expect(Buffer.compare(actual, expected), "the bytes differ").toBe(0);
}

export function streamOf(bytes, chunkSize = 65536) {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      controller.enqueue(bytes.slice(at, at + chunkSize));
      at += chunkSize;
    },
  });
}

export async function bytesOf(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return new Uint8Array(Buffer.concat(chunks));
}

export function splice(bytes, at, removed, inserted = new Uint8Array(0)) {
  return new Uint8Array(
    Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]),
  );
}

/** A few changed, inserted or deleted bytes, or a cut. */
export function mutate(bytes, random) {
  const at = random.integer(bytes.length);
  return [
    () => bytes.with(at, bytes[at] ^ (1 << random.integer(8))),
    () => bytes.with(at, random.integer(256)),
    () => bytes.slice(0, at),
    () => splice(bytes, at, random.integer(4), random.bytes(random.integer(6))),
  ][random.integer(4)]();
}
