// Known answers for the KEMs and the hybrid. docs/vectors.md gives the schema.

import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { checkChoice, RankcodeError } from "../errors.js";
import { malformed } from "../format/cbor.js";
import {
  checkCases,
  type VectorFile,
  type VectorInput,
  type VectorReport,
} from "../format/vector-file.js";
import { type Seed, SeededGenerator } from "../random/generator.js";
import { sameBytes } from "../util.js";
import { hybridPublicKey, hybridSecretKey } from "./hybrid.js";
import { type Kem, kemNamed, PARAMETER_SETS, type ParameterSet, SEED_BYTES } from "./lowms.js";

export interface KemCase {
  readonly name: string;
  readonly kem: ParameterSet;
  readonly hybrid: boolean;
  readonly keySeed: string;
  readonly publicKeySha256: string;
  /** Only where `expect` is "accepted". */
  readonly encapsulationSeed?: string;
  readonly cipherText: string;
  /** Not where `expect` is "malformed". */
  readonly sharedSecret?: string;
  readonly expect: "accepted" | "rejected" | "malformed";
}

type Scheme = Pick<Kem, "preparePublicKey" | "prepareSecretKey">;

function schemeOf(kem: Kem, hybrid: boolean): Scheme {
  if (!hybrid) return kem;
  return {
    preparePublicKey: (key) => hybridPublicKey(kem, key),
    prepareSecretKey: (key) => hybridSecretKey(kem, key),
  };
}

function bytesAt(entry: KemCase, key: keyof KemCase): Uint8Array {
  try {
    return hexToBytes(entry[key] as string);
  } catch {
    throw malformed("case", `its "${key}" is not hex`);
  }
}

function checkCase(entry: KemCase): string[] {
  const expect = checkChoice('"expect"', entry.expect, ["accepted", "rejected", "malformed"]);
  const scheme = schemeOf(kemNamed(entry.kem), entry.hybrid === true);
  const key = scheme.prepareSecretKey(bytesAt(entry, "keySeed"));
  const cipherText = bytesAt(entry, "cipherText");
  const problems: string[] = [];
  const compare = (bytes: Uint8Array, field: keyof KemCase, step: string): void => {
    if (!sameBytes(bytes, bytesAt(entry, field))) problems.push(`${step} gives another "${field}"`);
  };
  compare(sha256(key.publicKey), "publicKeySha256", "key generation");
  if (expect === "accepted") {
    const made = scheme
      .preparePublicKey(key.publicKey)
      .encapsulate(bytesAt(entry, "encapsulationSeed"));
    compare(made.cipherText, "cipherText", "encapsulation");
    compare(made.sharedSecret, "sharedSecret", "encapsulation");
  }
  if (expect !== "malformed") {
    compare(key.decapsulate(cipherText), "sharedSecret", "decapsulation");
    return problems;
  }
  try {
    key.decapsulate(cipherText);
    return [...problems, "decapsulation takes a ciphertext that it must refuse"];
  } catch (error) {
    if (error instanceof RankcodeError) return problems;
    throw error;
  }
}

/**
 * Checks a known-answer file for the KEMs and the hybrid.
 *
 * @example
 * checkKemVectors(generateKemVectors({ seed: "demo", params: "lowms-61" })).failures; // []
 */
export function checkKemVectors(file: VectorInput): VectorReport {
  return checkCases(file, checkCase);
}

function casesFor(kem: Kem, hybrid: boolean, seed: Seed): KemCase[] {
  const label = hybrid ? `${kem.name}+x-wing` : kem.name;
  const random = new SeededGenerator(seed, `${label} known answers`);
  const scheme = schemeOf(kem, hybrid);
  const [keySeed, encapsulationSeed] = [random.bytes(SEED_BYTES), random.bytes(SEED_BYTES)];
  const key = scheme.prepareSecretKey(keySeed);
  const { cipherText } = scheme.preparePublicKey(key.publicKey).encapsulate(encapsulationSeed);
  const other = scheme.preparePublicKey(
    scheme.prepareSecretKey(random.bytes(SEED_BYTES)).publicKey,
  );
  const rankEnd = kem.lengths.cipherText;
  const flipped = (at: number, bit: number): Uint8Array =>
    cipherText.with(at, cipherText[at] ^ bit);
  const inputs: [string, KemCase["expect"], Uint8Array][] = [
    ["valid", "accepted", cipherText],
    ["first-bit-flipped", "rejected", flipped(0, 1)],
    ["last-byte-changed", "rejected", flipped(cipherText.length - 1, 1)],
    ["zero-syndromes", "rejected", cipherText.slice().fill(0, 0, rankEnd)],
    ["for-another-key", "rejected", other.encapsulate(random.bytes(SEED_BYTES)).cipherText],
    ["padding-bit-set", "malformed", flipped(rankEnd - 1, 0x80)],
    ["one-byte-short", "malformed", cipherText.subarray(0, -1)],
    ["empty", "malformed", new Uint8Array(0)],
  ];
  return inputs.map(([name, expect, input]) => ({
    name: `${label}/${name}`,
    kem: kem.name,
    hybrid,
    keySeed: bytesToHex(keySeed),
    publicKeySha256: bytesToHex(sha256(key.publicKey)),
    encapsulationSeed: expect === "accepted" ? bytesToHex(encapsulationSeed) : undefined,
    cipherText: bytesToHex(input),
    sharedSecret: expect === "malformed" ? undefined : bytesToHex(key.decapsulate(input)),
    expect,
  }));
}

/** Seeded cases for one parameter set or for all, bare and hybrid: valid, rejected and malformed. */
export function generateKemVectors(options: {
  readonly seed: Seed;
  readonly params?: ParameterSet;
}): VectorFile<KemCase> {
  const kems = (options.params ? [options.params] : PARAMETER_SETS).map(kemNamed);
  const cases = kems.flatMap((kem) =>
    [false, true].flatMap((hybrid) => casesFor(kem, hybrid, options.seed)),
  );
  return { source: "rankcode", cases };
}
