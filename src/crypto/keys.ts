import { bytesToHex, concatBytes } from "@noble/hashes/utils.js";
import { Decrypter, Encrypter, type Identity, type Recipient, type Stanza } from "age-encryption";
import { checkBytes, messageOf, RankcodeError } from "../errors.js";
import { malformed } from "../format/cbor.js";
import { freshSeed } from "../random/generator.js";
import { armor, dearmor, type KeyRole } from "./armor.js";
import { type Document, readDocument, writeDocument } from "./documents.js";
import { hashOfPublicKey, hybridPublicKey, hybridSecretKey } from "./hybrid.js";
import {
  kemNamed,
  type ParameterSet,
  type PreparedPublicKey,
  type PreparedSecretKey,
  SEED_BYTES,
} from "./lowms.js";
import { unwrap, wrap } from "./stanza.js";

export interface PassphraseOptions {
  readonly passphrase?: string;
}

/** What a key file says without its passphrase. */
export interface KeyInfo {
  readonly kind: "public-key" | "secret-key";
  readonly params: ParameterSet;
  readonly fingerprint: string;
  readonly locked: boolean;
}

const FINGERPRINT_BYTES = 10;
/** scrypt at 2^17 takes 128 MiB. */
const WORK_FACTOR = 17;
/** The head of a CBOR array of four items. No text file starts with it. */
const CBOR_START = 0x84;

function spell(fingerprint: Uint8Array): string {
  return bytesToHex(fingerprint.subarray(0, FINGERPRINT_BYTES)).replace(/(.{4})(?=.)/g, "$1-");
}

/** Shells and editors add spaces at the ends unseen, so those do not count. */
function normalized(passphrase: string): string {
  const text = typeof passphrase === "string" ? passphrase.normalize("NFC").trim() : "";
  if (text !== "") return text;
  throw new RankcodeError("invalid-argument", "the passphrase must be text that is not empty");
}

function roleOf({ kind }: Document): KeyRole | undefined {
  if (kind === "public-key") return "public";
  return kind === "secret-key" || kind === "locked-key" ? "secret" : undefined;
}

/** The one key of the wanted role in a key file, or in bare CBOR. */
function findKey(input: Uint8Array | string, role?: KeyRole): Document {
  const blocks = input?.[0] === CBOR_START && typeof input !== "string" ? [input] : dearmor(input);
  const keys = blocks.map((block) => readDocument(block, "key")).filter(roleOf);
  if (keys.length === 0)
    throw malformed(
      "key file",
      'it has no "BEGIN RANKCODE … KEY" line; make a key with rankcode keygen',
    );
  const wanted = keys.filter((key) => roleOf(key) === (role ?? roleOf(keys[0])));
  if (wanted.length === 1) return wanted[0];
  if (wanted.length > 1)
    throw malformed("key file", `it holds ${wanted.length} keys; put each in a file of its own`);
  throw new RankcodeError(
    "wrong-key-kind",
    role === "secret"
      ? "this is a public key, but the secret key is needed: the file without .pub"
      : "this is a secret key, but a public key is needed: the .pub file. Keep the secret key to yourself",
  );
}

/** The public half of a hybrid key. It is also a `Recipient` for age-encryption's `Encrypter`. */
export class PublicKey implements Recipient {
  readonly params: ParameterSet;
  /** 80 bits of the key's hash, to compare by eye. */
  readonly fingerprint: string;
  /** @internal */
  readonly hash: Uint8Array;
  readonly #bytes: Uint8Array;
  readonly #prepared: PreparedPublicKey;

  /** @internal */
  constructor(params: ParameterSet, bytes: Uint8Array) {
    this.params = params;
    this.#bytes = bytes;
    this.#prepared = hybridPublicKey(kemNamed(params), bytes);
    this.hash = hashOfPublicKey(kemNamed(params), bytes);
    this.fingerprint = spell(this.hash);
  }

  /** Reads a key file however it was saved or pasted, or the result of `toCbor`. */
  static parse(input: Uint8Array | string): PublicKey {
    const { params, bytes } = findKey(input, "public");
    return new PublicKey(params, bytes);
  }

  toCbor(): Uint8Array {
    return writeDocument({ kind: "public-key", params: this.params, bytes: this.#bytes });
  }

  /** The text of a key file. */
  toArmor(): string {
    return armor(
      "public",
      `${this.params} + X-Wing, fingerprint ${this.fingerprint}`,
      this.toCbor(),
    );
  }

  wrapFileKey(fileKey: Uint8Array): Stanza[] {
    return [wrap(this.params, this.#prepared, fileKey)];
  }
}

/** The secret half of a hybrid key. It is also an `Identity` for age-encryption's `Decrypter`. */
export class SecretKey implements Identity {
  readonly publicKey: PublicKey;
  #seed: Uint8Array | undefined;
  readonly #prepared: PreparedSecretKey;

  /** @internal */
  constructor(params: ParameterSet, seed: Uint8Array) {
    this.#seed = new Uint8Array(checkBytes("the seed", seed, SEED_BYTES));
    this.#prepared = hybridSecretKey(kemNamed(params), seed);
    this.publicKey = new PublicKey(params, this.#prepared.publicKey);
  }

  /** Reads a key file however it was saved or pasted, or the result of `toCbor`. */
  static async parse(
    input: Uint8Array | string,
    { passphrase }: PassphraseOptions = {},
  ): Promise<SecretKey> {
    const { kind, params, bytes } = findKey(input, "secret");
    if (kind === "secret-key") return new SecretKey(params, bytes);
    if (passphrase === undefined) {
      throw new RankcodeError("passphrase-required", "this key is locked; give its passphrase");
    }
    const decrypter = new Decrypter();
    decrypter.addPassphrase(normalized(passphrase));
    const unlocked = await decrypter
      .decrypt(bytes.subarray(FINGERPRINT_BYTES))
      .catch((error: unknown) => {
        if (messageOf(error).includes("no identity matched")) {
          throw new RankcodeError("wrong-passphrase", "the passphrase does not unlock this key");
        }
        throw new RankcodeError(
          "damaged-key",
          "the key is damaged: its locked part cannot be read",
        );
      });
    const key = await SecretKey.parse(unlocked);
    unlocked.fill(0);
    if (key.publicKey.fingerprint === spell(bytes)) return key;
    throw new RankcodeError(
      "damaged-key",
      "the key is damaged: it does not have the fingerprint that it shows",
    );
  }

  toCbor(): Uint8Array {
    if (this.#seed === undefined)
      throw new RankcodeError("invalid-argument", "this key has been destroyed");
    return writeDocument({ kind: "secret-key", params: this.publicKey.params, bytes: this.#seed });
  }

  /** The text of a key file, locked with scrypt if a passphrase is given. */
  async toArmor({ passphrase }: PassphraseOptions = {}): Promise<string> {
    const { params, fingerprint, hash } = this.publicKey;
    const comment = `${params} + X-Wing, fingerprint ${fingerprint}. Keep this file secret.`;
    if (passphrase === undefined) return armor("secret", comment, this.toCbor());
    const encrypter = new Encrypter();
    encrypter.setPassphrase(normalized(passphrase));
    encrypter.setScryptWorkFactor(WORK_FACTOR);
    const bytes = concatBytes(
      hash.subarray(0, FINGERPRINT_BYTES),
      await encrypter.encrypt(this.toCbor()),
    );
    return armor("secret", comment, writeDocument({ kind: "locked-key", params, bytes }));
  }

  unwrapFileKey(stanzas: Stanza[]): Uint8Array | null {
    for (const stanza of stanzas) {
      const fileKey = unwrap(this.publicKey.params, this.#prepared, stanza);
      if (fileKey) return fileKey;
    }
    return null;
  }

  /** Wipes the key. It cannot be used afterwards. */
  destroy(): void {
    this.#seed?.fill(0);
    this.#seed = undefined;
    this.#prepared.destroy();
  }
}

export interface KeygenOptions {
  /** The default is "lowms-61". */
  readonly params?: ParameterSet;
  /** 32 bytes, which are then the secret key. */
  readonly seed?: Uint8Array;
}

/**
 * Makes a key pair for `encrypt` and `decrypt`: LowMS and X-Wing together.
 *
 * @example
 * const { publicKey, secretKey } = keygen();
 * PublicKey.parse(publicKey.toArmor()).fingerprint === secretKey.publicKey.fingerprint; // true
 */
export function keygen({ params = "lowms-61", seed = freshSeed() }: KeygenOptions = {}): {
  publicKey: PublicKey;
  secretKey: SecretKey;
} {
  const secretKey = new SecretKey(params, seed);
  return { publicKey: secretKey.publicKey, secretKey };
}

export function describeKey(input: Uint8Array | string): KeyInfo {
  const { kind, params, bytes } = findKey(input);
  if (kind === "locked-key")
    return { kind: "secret-key", params, fingerprint: spell(bytes), locked: true };
  const key =
    kind === "public-key" ? new PublicKey(params, bytes) : new SecretKey(params, bytes).publicKey;
  return {
    kind: kind === "public-key" ? kind : "secret-key",
    params,
    fingerprint: key.fingerprint,
    locked: false,
  };
}
