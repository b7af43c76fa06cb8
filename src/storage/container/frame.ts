// A frame is a 64-byte header and one cell. The header says what the cell is, and holds one checksum
// of that description and one of the cell.

import xxhash, { type XXHashAPI } from "xxhash-wasm";
import { RankcodeError, unless } from "../../errors.js";
import { decodeCbor, encodeCbor, malformed } from "../../format/cbor.js";
import { RecordReader, unsupportedVersion } from "../../format/record.js";
import { byteKernel } from "../../kernel/gf256.js";
import { lazy, sameBytes } from "../../util.js";
import { HEADER_BYTES, ID_BYTES, layoutOf, type StripeLayout, stripeSizeFor } from "./layout.js";

const MAGIC = Uint8Array.of(0x89, 0x52, 0x4b, 0x53);
const VERSION = 1;
const [LENGTH_AT, RECORD_AT, DESCRIPTION_SUM_AT, CONTENT_SUM_AT] = [4, 5, 48, 56];
const WHAT = "shard frame";

export interface Frame {
  readonly stripe: StripeLayout;
  readonly shard: number;
  readonly row: number;
}

export interface FoundFrame extends Frame {
  /** Where its header starts in the bytes that were searched. */
  readonly at: number;
}

function viewOf(header: Uint8Array): DataView {
  return new DataView(header.buffer, header.byteOffset, HEADER_BYTES);
}

export function startsLikeShard(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, i) => bytes[i] === byte);
}

/** The checksum that a header claims for its cell. */
export function contentSum(header: Uint8Array): bigint {
  return viewOf(header).getBigUint64(CONTENT_SUM_AT, true);
}

export class Framer {
  private readonly hash: XXHashAPI["h64Raw"];

  constructor({ h64Raw }: XXHashAPI) {
    this.hash = h64Raw;
  }

  /** Writes the header of a cell into the first 64 bytes of `header`. */
  write(header: Uint8Array, frame: Frame, cell: Uint8Array): void {
    const seed = this.describe(header, frame);
    viewOf(header).setBigUint64(CONTENT_SUM_AT, this.hash(cell, seed), true);
  }

  /**
   * Holds bytes against the frame that belongs in their place. The content's checksum is seeded
   * with that of the true description, so it vouches for a cell whose own description is damaged.
   */
  check(bytes: Uint8Array, frame: Frame): { described: boolean; intact: boolean } {
    const expected = new Uint8Array(HEADER_BYTES);
    this.write(expected, frame, bytes.subarray(HEADER_BYTES));
    return {
      described: sameBytes(expected.subarray(0, CONTENT_SUM_AT), bytes.subarray(0, CONTENT_SUM_AT)),
      intact: contentSum(expected) === contentSum(bytes),
    };
  }

  /** Undefined if these bytes are no header. Throws if they are one that must be refused. */
  read(header: Uint8Array): Frame | undefined {
    if (header.length < HEADER_BYTES || !startsLikeShard(header)) return undefined;
    const described = header.subarray(0, DESCRIPTION_SUM_AT);
    if (this.hash(described) !== viewOf(header).getBigUint64(DESCRIPTION_SUM_AT, true))
      return undefined;
    return parse(described.subarray(RECORD_AT, RECORD_AT + header[LENGTH_AT]));
  }

  /** Every acceptable header in the bytes. */
  *scan(bytes: Uint8Array): Generator<FoundFrame> {
    for (let at = bytes.indexOf(MAGIC[0]); at >= 0; at = bytes.indexOf(MAGIC[0], at + 1)) {
      if (bytes[at + 1] !== MAGIC[1] || bytes[at + 2] !== MAGIC[2]) continue;
      try {
        const frame = this.read(bytes.subarray(at, at + HEADER_BYTES));
        if (frame) yield { ...frame, at };
      } catch (error) {
        if (!(error instanceof RankcodeError)) throw error;
      }
    }
  }

  private describe(header: Uint8Array, { stripe, shard, row }: Frame): bigint {
    const { id, k, parity, stripeSize } = stripe.geometry;
    const { index, length, last } = stripe;
    const record = encodeCbor([
      VERSION,
      id,
      k,
      parity,
      stripeSize,
      shard,
      index,
      row,
      length,
      Number(last),
    ]);
    header.fill(0, 0, DESCRIPTION_SUM_AT).set(MAGIC);
    header[LENGTH_AT] = record.length;
    header.set(record, RECORD_AT);
    const checksum = this.hash(header.subarray(0, DESCRIPTION_SUM_AT));
    viewOf(header).setBigUint64(DESCRIPTION_SUM_AT, checksum, true);
    return checksum;
  }
}

export const loadFramer: () => Promise<Framer> = lazy(async () => {
  // Our kernel says clearly what a runtime lacks, so it goes first.
  byteKernel();
  return new Framer(await xxhash());
});

function parse(record: Uint8Array): Frame {
  const reader = new RecordReader(decodeCbor(record, WHAT), WHAT);
  const version = reader.integer("version");
  if (version !== VERSION) throw unsupportedVersion("shard", version);
  const id = reader.bytes("set id", ID_BYTES);
  const k = reader.integer("k", 1, 254);
  const parity = reader.integer("parity", 1, 255 - k);
  const stripeSize = reader.integer("stripe size");
  if (unless("invalid-argument", () => stripeSizeFor(k, parity, stripeSize)) === undefined) {
    throw malformed(
      WHAT,
      `it claims stripes of ${stripeSize} bytes at ${k}+${parity}, past the limits`,
    );
  }
  const shard = reader.integer("shard", 0, k + parity - 1);
  const index = reader.integer("stripe");
  const row = reader.integer("row");
  const length = reader.integer("length", index === 0 ? 0 : stripeSize, 2 * stripeSize - 1);
  const last = reader.integer("last flag", Number(length !== stripeSize), 1) === 1;
  reader.end();
  const stripe = layoutOf({ id, k, parity, stripeSize }, { index, length, last });
  if (row >= stripe.rows) throw malformed(WHAT, `it claims row ${row} of ${stripe.rows}`);
  return { stripe, shard, row };
}
