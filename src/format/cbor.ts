// Strict, canonical CBOR: unsigned integers, bytes, text and arrays, and nothing else.
// cbor-x is lenient and expands tags, so untrusted bytes reach it only after one scan of the heads.

import { Encoder } from "cbor-x/index-no-eval";
import { RankcodeError } from "../errors.js";
import { lazy } from "../util.js";

export type Cbor = number | string | Uint8Array | readonly Cbor[];

export const MAX_CBOR_BYTES = 16 * 2 ** 20;
const MAX_DEPTH = 8;
const MAX_ITEMS = 2 ** 18;
const [UNSIGNED, BYTES, TEXT, ARRAY] = [0, 2, 3, 4];

const codec = lazy(
  () =>
    new Encoder({
      useRecords: false,
      tagUint8Array: false,
      variableMapSize: true,
      mapsAsObjects: false,
    }),
);
const utf8 = lazy(() => new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }));

export function malformed(what: string, why: string): RankcodeError {
  return new RankcodeError("malformed", `not a valid ${what}: ${why}`);
}

/** Integers must lie in 0 … 2^32 − 1. */
export function encodeCbor(value: Cbor): Uint8Array {
  // A copy, because the encoder returns a view into a pool that it shares. That may hold a key.
  const pooled = codec().encode(value);
  const bytes = new Uint8Array(pooled);
  pooled.fill(0);
  return bytes;
}

/** `what` names the thing for messages. The result shares no memory with `bytes`. */
export function decodeCbor(bytes: Uint8Array, what: string): Cbor {
  if (bytes.length > MAX_CBOR_BYTES) {
    throw new RankcodeError("limit-exceeded", `a ${what} is at most ${MAX_CBOR_BYTES} bytes long`);
  }
  const texts = new HeadScanner(bytes, what).scan().values();
  // cbor-x drops U+FEFF from the start of a long text, so the scanner's reading takes its place.
  const exact = (value: Cbor): Cbor => {
    if (typeof value === "string") return texts.next().value ?? value;
    return Array.isArray(value) ? value.map(exact) : value;
  };
  return exact(codec().decode(new Uint8Array(bytes)) as Cbor);
}

class HeadScanner {
  private readonly bytes: Uint8Array;
  private readonly what: string;
  private readonly texts: string[] = [];
  private at = 0;
  private items = 0;

  constructor(bytes: Uint8Array, what: string) {
    this.bytes = bytes;
    this.what = what;
  }

  /** Returns every text, in order. */
  scan(): string[] {
    this.item(1);
    if (this.at < this.bytes.length) throw malformed(this.what, "bytes follow its end");
    return this.texts;
  }

  private item(depth: number): void {
    if (depth > MAX_DEPTH) throw malformed(this.what, `it nests more than ${MAX_DEPTH} deep`);
    if (++this.items > MAX_ITEMS) throw malformed(this.what, `it has over ${MAX_ITEMS} items`);
    const [head] = this.take(1);
    const major = head >> 5;
    if (![UNSIGNED, BYTES, TEXT, ARRAY].includes(major)) {
      throw malformed(this.what, "only unsigned integers, bytes, text and arrays are allowed");
    }
    const argument = this.argument(head & 31);
    if (major === BYTES) this.take(argument);
    if (major === TEXT) this.text(this.take(argument));
    if (major === ARRAY) for (let i = 0; i < argument; i++) this.item(depth + 1);
  }

  private argument(short: number): number {
    if (short < 24) return short;
    if (short > 26)
      throw malformed(this.what, "a length is indefinite, or a number exceeds 32 bits");
    const value = this.take(1 << (short - 24)).reduce((high, byte) => 256 * high + byte, 0);
    if (value < [24, 256, 65536][short - 24]) {
      throw malformed(this.what, "a number is not in its shortest form");
    }
    return value;
  }

  private text(bytes: Uint8Array): void {
    try {
      this.texts.push(utf8().decode(bytes));
    } catch {
      throw malformed(this.what, "some text is not UTF-8");
    }
  }

  private take(length: number): Uint8Array {
    if (length > this.bytes.length - this.at) throw malformed(this.what, "it ends too early");
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }
}
