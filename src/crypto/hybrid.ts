// LowMS and X-Wing side by side. The combiner hashes both secrets and both ciphertexts, so the result
// stays secret while either part holds. Keys and ciphertexts are the LowMS part, then X-Wing's.

import { concatBytes } from "@noble/hashes/utils.js";
import { ml_kem768_x25519 as xWing } from "@noble/post-quantum/hybrid.js";
import { checkBytes } from "../errors.js";
import { malformed } from "../format/cbor.js";
import { freshSeed, SeededGenerator } from "../random/generator.js";
import {
  hash32,
  type Kem,
  type PreparedPublicKey,
  type PreparedSecretKey,
  SEED_BYTES,
} from "./lowms.js";

const X_WING = { publicKey: 1216, cipherText: 1120, seed: 32, randomness: 64 } as const;

export function hybridLength(kem: Kem, part: "publicKey" | "cipherText"): number {
  return kem.lengths[part] + X_WING[part];
}

function partsOf(
  kem: Kem,
  part: "publicKey" | "cipherText",
  bytes: Uint8Array,
): [Uint8Array, Uint8Array] {
  checkBytes(`the hybrid ${part}`, bytes, hybridLength(kem, part));
  return [bytes.slice(0, kem.lengths[part]), bytes.slice(kem.lengths[part])];
}

function seedsOf(
  kem: Kem,
  purpose: string,
  seed: Uint8Array,
  forXWing: number,
): [Uint8Array, Uint8Array] {
  const random = new SeededGenerator(
    checkBytes(`the ${purpose} seed`, seed, SEED_BYTES),
    `${kem.name} hybrid ${purpose}`,
  );
  const seeds: [Uint8Array, Uint8Array] = [random.bytes(SEED_BYTES), random.bytes(forXWing)];
  random.destroy();
  return seeds;
}

/** Wipes the two secrets. */
function combine(
  kem: Kem,
  secrets: readonly Uint8Array[],
  cipherText: Uint8Array,
  keyHash: Uint8Array,
): Uint8Array {
  const secret = hash32(`${kem.name} hybrid secret`, ...secrets, cipherText, keyHash);
  for (const part of secrets) part.fill(0);
  return secret;
}

export function hashOfPublicKey(kem: Kem, publicKey: Uint8Array): Uint8Array {
  return hash32(`${kem.name} hybrid public key`, publicKey);
}

/** X-Wing throws on a bad coefficient or a point of small order, which only a broken input has. */
function guarded<T>(what: string, operation: () => T): T {
  try {
    return operation();
  } catch {
    throw malformed(what, "its X-Wing part is not valid");
  }
}

export function hybridPublicKey(kem: Kem, publicKey: Uint8Array): PreparedPublicKey {
  const [rankPart, standardPart] = partsOf(kem, "publicKey", publicKey);
  const prepared = kem.preparePublicKey(rankPart);
  const keyHash = hashOfPublicKey(kem, publicKey);
  return {
    encapsulate(seed = freshSeed()) {
      const seeds = seedsOf(kem, "encapsulation", seed, X_WING.randomness);
      const parts = [
        prepared.encapsulate(seeds[0]),
        guarded("public key", () => xWing.encapsulate(standardPart, seeds[1])),
      ];
      for (const used of seeds) used.fill(0);
      const cipherText = concatBytes(...parts.map((part) => part.cipherText));
      return {
        cipherText,
        sharedSecret: combine(
          kem,
          parts.map((part) => part.sharedSecret),
          cipherText,
          keyHash,
        ),
      };
    },
  };
}

export function hybridSecretKey(kem: Kem, seed: Uint8Array): PreparedSecretKey {
  const [rankSeed, standardKey] = seedsOf(kem, "key", seed, X_WING.seed);
  const prepared = kem.prepareSecretKey(rankSeed);
  rankSeed.fill(0);
  const publicKey = concatBytes(prepared.publicKey, xWing.getPublicKey(standardKey));
  const keyHash = hashOfPublicKey(kem, publicKey);
  return {
    publicKey,
    decapsulate(cipherText) {
      const [rankPart, standardPart] = partsOf(kem, "cipherText", cipherText);
      const secrets = [
        prepared.decapsulate(rankPart),
        guarded("ciphertext", () => xWing.decapsulate(standardPart, standardKey)),
      ];
      return combine(kem, secrets, cipherText, keyHash);
    },
    destroy() {
      prepared.destroy();
      standardKey.fill(0);
    },
  };
}
