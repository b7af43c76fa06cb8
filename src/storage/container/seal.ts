// The seal follows a stripe's data inside the coded bytes. Its digest covers the data, the stripe's
// place in its set, and the digest before it, so the last stripe's digest is that of the whole set.

import { sha256 } from "@noble/hashes/sha2.js";
import { RankcodeError, show, unless } from "../../errors.js";
import { decodeCbor, encodeCbor } from "../../format/cbor.js";
import { gather } from "../../format/chunks.js";
import { encodeDocument, RecordReader } from "../../format/record.js";
import { sameBytes, times } from "../../util.js";
import { SEAL_BYTES, type StripeLayout } from "./layout.js";

export const DIGEST_BYTES = 32;
const MAX_NAME_BYTES = 1024;

export interface Seal {
  readonly name: string;
  /** The digest of the stripe before, or zeros. */
  readonly previous: Uint8Array;
  readonly content: Uint8Array;
  readonly digest: Uint8Array;
}

export function checkName(name: string): string {
  const text = typeof name === "string" && name !== "" && !/\p{Surrogate}/u.test(name);
  if (text && new TextEncoder().encode(name).length <= MAX_NAME_BYTES) return name;
  throw new RankcodeError(
    "invalid-argument",
    `the name must be text of 1 to ${MAX_NAME_BYTES} bytes in UTF-8, not ${show(name)}`,
  );
}

export function makeSeal(stripe: StripeLayout, fields: Omit<Seal, "digest">): Seal {
  const { name, previous, content } = fields;
  const { id, k, parity, stripeSize } = stripe.geometry;
  const place = [id, k, parity, stripeSize, stripe.index, stripe.length, Number(stripe.last)];
  const digest = sha256(encodeDocument("stripe", [...place, name, previous, content]));
  return { name, previous, content, digest };
}

/** The seal and the zeros after it: all that follows the data in the data cells. */
export function sealBytes(
  stripe: StripeLayout,
  { name, previous, content, digest }: Seal,
): Uint8Array {
  const record = encodeCbor([name, previous, content, digest]);
  const bytes = new Uint8Array(stripe.geometry.k * stripe.rows * stripe.cellBytes - stripe.length);
  gather([Uint8Array.of(record.length & 255, record.length >> 8), record], bytes);
  return bytes;
}

/** The seal at the start of `bytes`, if it is sound in itself and nothing but zeros follows it. */
export function readSeal(stripe: StripeLayout, bytes: Uint8Array): Seal | undefined {
  const end = Math.min(SEAL_BYTES, 2 + bytes[0] + 256 * bytes[1]);
  const seal = unless("malformed", () => {
    const reader = new RecordReader(decodeCbor(bytes.subarray(2, end), "seal"), "seal");
    const name = reader.text("name");
    const [previous, content] = times(2, () => reader.bytes("hash", DIGEST_BYTES));
    return makeSeal(stripe, { name, previous, content });
  });
  if (seal === undefined || unless("invalid-argument", () => checkName(seal.name)) === undefined)
    return undefined;
  return sameBytes(sealBytes(stripe, seal).subarray(0, bytes.length), bytes) ? seal : undefined;
}
