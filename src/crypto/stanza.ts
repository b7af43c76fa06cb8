// The hybrid as an age recipient type:
//   -> rankcode-hybrid PARAMETER-SET CHECKSUM
//   the ciphertext's CBOR, then the file key under ChaCha20-Poly1305 with the shared secret
// The checksum tells a damaged stanza from one for another key, without naming the key.

import { chacha20poly1305 } from "@noble/ciphers/chacha.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes } from "@noble/hashes/utils.js";
import { Stanza } from "age-encryption";
import { RankcodeError } from "../errors.js";
import { readDocument, writeDocument } from "./documents.js";
import type { ParameterSet, PreparedPublicKey, PreparedSecretKey } from "./lowms.js";

export const STANZA_TYPE = "rankcode-hybrid";
const WRAPPED_BYTES = 32;

function checksum(params: string, body: Uint8Array): string {
  return bytesToHex(sha256(concatBytes(new TextEncoder().encode(params), body)).subarray(0, 4));
}

/** Each secret is used once, so the nonce can be zero. Wipes the secret. */
function crypt(
  direction: "encrypt" | "decrypt",
  secret: Uint8Array,
  input: Uint8Array,
): Uint8Array {
  try {
    return chacha20poly1305(secret, new Uint8Array(12))[direction](input);
  } finally {
    secret.fill(0);
  }
}

export function wrap(params: ParameterSet, key: PreparedPublicKey, fileKey: Uint8Array): Stanza {
  const { cipherText, sharedSecret } = key.encapsulate();
  const document = writeDocument({ kind: "ciphertext", params, bytes: cipherText });
  const body = concatBytes(document, crypt("encrypt", sharedSecret, fileKey));
  return new Stanza([STANZA_TYPE, params, checksum(params, body)], body);
}

export function isIntact({ args, body }: Stanza): boolean {
  return args.length === 3 && args[2] === checksum(args[1], body);
}

/** Null if the stanza is not for this key, as age expects. */
export function unwrap(
  params: ParameterSet,
  key: PreparedSecretKey,
  stanza: Stanza,
): Uint8Array | null {
  const { args, body } = stanza;
  if (args[0] !== STANZA_TYPE || args[1] !== params || !isIntact(stanza)) return null;
  try {
    const { kind, bytes } = readDocument(body.subarray(0, -WRAPPED_BYTES), "ciphertext");
    return kind === "ciphertext"
      ? crypt("decrypt", key.decapsulate(bytes), body.subarray(-WRAPPED_BYTES))
      : null;
  } catch (error) {
    const ours = ["unsupported-version", "invalid-argument"];
    if (error instanceof RankcodeError && ours.includes(error.code)) throw error;
    return null;
  }
}
