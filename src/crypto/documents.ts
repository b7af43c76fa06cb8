// Keys and ciphertexts as CBOR: ["rankcode/KIND", 1, parameter set, bytes].

import { checkBytes, checkChoice, RankcodeError, show } from "../errors.js";
import { malformed } from "../format/cbor.js";
import { encodeDocument, openDocument } from "../format/record.js";
import { hybridLength } from "./hybrid.js";
import {
  checkPacked,
  type Kem,
  kemNamed,
  PARAMETER_SETS,
  type ParameterSet,
  SEED_BYTES,
} from "./lowms.js";

const KEM_KINDS = ["kem-public-key", "kem-secret-key", "kem-ciphertext"] as const;
const KINDS = [...KEM_KINDS, "public-key", "secret-key", "locked-key", "ciphertext"] as const;
type Kind = (typeof KINDS)[number];

export interface Document<K extends string = Kind> {
  readonly kind: K;
  readonly params: ParameterSet;
  readonly bytes: Uint8Array;
}

/** A key or a ciphertext of the bare KEM, with what it is. */
export type KemObject = Document<(typeof KEM_KINDS)[number]>;

function checkContent(kem: Kem, kind: Kind, bytes: Uint8Array): void {
  const { m, n, k, order } = kem.parameters;
  if (kind === "kem-public-key") checkPacked("public key", bytes, k * (n - k), m);
  else if (kind === "kem-ciphertext") checkPacked("ciphertext", bytes, order * (n - k), m);
  else if (kind === "public-key")
    checkBytes("the public key", bytes, hybridLength(kem, "publicKey"));
  else if (kind === "ciphertext")
    checkBytes("the ciphertext", bytes, hybridLength(kem, "cipherText"));
  else if (kind !== "locked-key") checkBytes("the secret key", bytes, SEED_BYTES);
}

export function writeDocument({ kind, params, bytes }: Document): Uint8Array {
  checkContent(kemNamed(params), kind, bytes);
  return encodeDocument(kind, [params, bytes]);
}

export function readDocument(encoded: Uint8Array, what: string): Document {
  const { kind: label, reader } = openDocument(encoded, what);
  const kind = KINDS.find((known) => known === label);
  if (kind === undefined) throw malformed(what, `its kind is ${show(label)}`);
  const name = reader.text("parameter set");
  const params = PARAMETER_SETS.find((known) => known === name);
  if (params === undefined) {
    throw new RankcodeError(
      "unsupported-version",
      `this ${what} is for the unknown parameter set ${show(name)}; upgrade rankcode`,
    );
  }
  const bytes = reader.bytes("content");
  reader.end();
  checkContent(kemNamed(params), kind, bytes);
  return { kind, params, bytes };
}

/**
 * Serialises a key or a ciphertext of the bare KEM.
 *
 * @example
 * const stored = kemToCbor({ kind: "kem-public-key", params: "lowms-61", bytes: lowms61.keygen().publicKey });
 * kemFromCbor(stored).params; // "lowms-61"
 */
export function kemToCbor(object: KemObject): Uint8Array {
  checkChoice("kind", object?.kind, KEM_KINDS);
  return writeDocument(object);
}

export function kemFromCbor(encoded: Uint8Array): KemObject {
  const document = readDocument(encoded, "KEM object");
  const kind = KEM_KINDS.find((known) => known === document.kind);
  if (kind === undefined) throw malformed("KEM object", `it is a hybrid ${document.kind}`);
  return { ...document, kind };
}
