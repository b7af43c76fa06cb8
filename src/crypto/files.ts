import { Decrypter, Encrypter, type Identity, type Recipient, Stanza } from "age-encryption";
import { asRankcodeError, checkInteger, checkSignal, messageOf, RankcodeError } from "../errors.js";
import { pulled, type Stream } from "../format/streams.js";
import { type Header, MAX_RECIPIENTS, readHeader, SIZE_STANZA } from "./header.js";
import { PublicKey, SecretKey } from "./keys.js";
import { isIntact, STANZA_TYPE } from "./stanza.js";
import { likeInput, Source } from "./streams.js";

export interface DecryptOptions {
  readonly signal?: AbortSignal;
}

export interface EncryptOptions extends DecryptOptions {
  /** A stream's length, if it is known. It lets `decrypt` tell a truncated file from an altered one. */
  readonly size?: number;
}

/** At least one hybrid key, and beside it any recipients of age's own, such as "age1…". */
export type Recipients = PublicKey | readonly (PublicKey | Recipient | string)[];
export type Identities = SecretKey | readonly SecretKey[];

const [CHUNK_BYTES, TAG_BYTES, NONCE_BYTES] = [65536, 16, 16];

function encrypterFor(recipients: Recipients, size: number | undefined): Encrypter {
  const all: readonly (Recipient | string)[] = Array.isArray(recipients)
    ? recipients
    : [recipients];
  if (!all.some((recipient) => recipient instanceof PublicKey)) {
    throw new RankcodeError(
      "invalid-argument",
      "at least one recipient must be a rankcode public key, from keygen or PublicKey.parse",
    );
  }
  checkInteger("the number of recipients", all.length, 1, MAX_RECIPIENTS);
  const encrypter = new Encrypter();
  for (const [i, recipient] of all.entries()) {
    try {
      if (typeof recipient !== "string" && typeof recipient.wrapFileKey !== "function")
        throw new TypeError();
      encrypter.addRecipient(recipient);
    } catch {
      // Neither the text nor the library's message is quoted: it may be a secret key by mistake.
      throw new RankcodeError(
        "invalid-argument",
        `recipient ${i + 1} is neither a public key nor a valid age recipient`,
      );
    }
  }
  if (size !== undefined) {
    const args = [SIZE_STANZA, String(checkInteger("size", size, 0, Number.MAX_SAFE_INTEGER))];
    encrypter.addRecipient({ wrapFileKey: () => [new Stanza(args, new Uint8Array(0))] });
  }
  return encrypter;
}

/**
 * Encrypts in the age v1 format, to the hybrid of LowMS and X-Wing. Bytes or text give bytes, and a
 * stream gives a stream.
 *
 * @example
 * const { publicKey, secretKey } = keygen();
 * const file = await encrypt("hello", publicKey);
 * new TextDecoder().decode(await decrypt(file, secretKey)); // "hello"
 */
export function encrypt(
  message: Uint8Array | string,
  recipients: Recipients,
  options?: EncryptOptions,
): Promise<Uint8Array>;
export function encrypt(
  message: Stream,
  recipients: Recipients,
  options?: EncryptOptions,
): Promise<Stream>;
export async function encrypt(
  message: Uint8Array | string | Stream,
  recipients: Recipients,
  options: EncryptOptions = {},
): Promise<Uint8Array | Stream> {
  const input = typeof message === "string" ? new TextEncoder().encode(message) : message;
  const encrypter = encrypterFor(
    recipients,
    input instanceof Uint8Array ? input.length : options.size,
  );
  const source = new Source(input, options.signal);
  const output = await encrypter.encrypt(source.stream()).catch((error: unknown) => {
    source.cancel();
    throw asRankcodeError(error, "cannot encrypt to these recipients");
  });
  return likeInput(input, output);
}

function altered(part: string): RankcodeError {
  return new RankcodeError(
    "altered",
    `the file was altered or damaged: its ${part} fails authentication`,
  );
}

/** Tries each key, and words the failure, which age-encryption would not tell apart. */
function identityFor(keys: readonly SecretKey[]): Identity {
  return {
    unwrapFileKey(stanzas) {
      for (const key of keys) {
        const fileKey = key.unwrapFileKey(stanzas);
        if (fileKey) return fileKey;
      }
      if (stanzas.some((stanza) => stanza.args[0] === STANZA_TYPE && !isIntact(stanza)))
        throw altered("header");
      const tried = keys.map(({ publicKey }) => publicKey.fingerprint).join(" or ");
      throw new RankcodeError("wrong-key", `the file was not encrypted to the key ${tried}`);
    },
  };
}

function payloadFailure({ length, size }: Header, { bytes, ended }: Source): RankcodeError {
  const payload = bytes - length - NONCE_BYTES;
  const expected =
    size === undefined ? undefined : size + TAG_BYTES * Math.max(1, Math.ceil(size / CHUNK_BYTES));
  if (!ended || (expected !== undefined && payload >= expected)) return altered("content");
  if (expected !== undefined || payload % (CHUNK_BYTES + TAG_BYTES) < TAG_BYTES) {
    return new RankcodeError("truncated", "the file is truncated: its end is missing");
  }
  return new RankcodeError("truncated", "the file is truncated, or its last part was altered");
}

/**
 * Decrypts a file from `encrypt`. A stream releases each 64 KiB once it is authenticated, and errors
 * later if the rest is not, so keep nothing from a stream that did not close.
 */
export function decrypt(
  file: Uint8Array,
  identities: Identities,
  options?: DecryptOptions,
): Promise<Uint8Array>;
export function decrypt(
  file: Stream,
  identities: Identities,
  options?: DecryptOptions,
): Promise<Stream>;
export async function decrypt(
  file: Uint8Array | Stream,
  identities: Identities,
  options: DecryptOptions = {},
): Promise<Uint8Array | Stream> {
  const keys: readonly SecretKey[] = Array.isArray(identities) ? identities : [identities];
  if (keys.length === 0 || !keys.every((key) => key instanceof SecretKey)) {
    throw new RankcodeError(
      "wrong-key-kind",
      "decrypt needs a secret key, from keygen or SecretKey.parse",
    );
  }
  const source = new Source(file, options.signal);
  try {
    const header = await readHeader(source.reader);
    const decrypter = new Decrypter();
    decrypter.addIdentity(identityFor(keys));
    const plain = await decrypter.decrypt(source.stream(header.bytes)).catch((error: unknown) => {
      if (error instanceof RankcodeError) throw error;
      throw messageOf(error).includes("stream ended")
        ? payloadFailure(header, source)
        : altered("header");
    });
    const reader = plain.getReader();
    const next = (): Promise<Uint8Array | undefined> =>
      reader.read().then(
        ({ value }) => value,
        (error: unknown) => {
          throw error instanceof RankcodeError ? error : payloadFailure(header, source);
        },
      );
    return await likeInput(
      file,
      pulled(next, (reason) => reader.cancel(reason)),
    );
  } catch (error) {
    source.cancel();
    checkSignal(options.signal);
    throw error;
  }
}
