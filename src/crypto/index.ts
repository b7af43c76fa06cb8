/**
 * File encryption with a hybrid of a GPT-style KEM and X-Wing, and that KEM alone for experiments.
 * The rank-metric part is broken on its own; SECURITY.md says what the hybrid guarantees.
 *
 * @example
 * import { decrypt, encrypt, keygen } from "rankcode/crypto";
 *
 * const { publicKey, secretKey } = keygen();
 * const file = await encrypt(new Uint8Array([1, 2, 3]), publicKey);
 * await decrypt(file, secretKey); // [1, 2, 3]
 *
 * @module
 */

export { type ErrorCode, RankcodeError } from "../errors.js";
export { type KemObject, kemFromCbor, kemToCbor } from "./documents.js";
export {
  type DecryptOptions,
  decrypt,
  type EncryptOptions,
  encrypt,
  type Identities,
  type Recipients,
} from "./files.js";
export {
  type KeygenOptions,
  keygen,
  type PassphraseOptions,
  PublicKey,
  SecretKey,
} from "./keys.js";
export { checkKemVectors, generateKemVectors, type KemCase } from "./known-answers.js";
export {
  type Encapsulation,
  type Kem,
  lowms61,
  lowms79,
  lowms107,
  type ParameterSet,
  type PreparedPublicKey,
  type PreparedSecretKey,
} from "./lowms.js";
export type { KemParameters } from "./trapdoor.js";
