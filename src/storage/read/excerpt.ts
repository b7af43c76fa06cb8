// Reads a few bytes of a stripe without the rest, so without its digest. Two checks stand in: the
// checksum of each cell that is used, and the parity of its diagonal over the bytes that are wanted.

import { gather } from "../../format/chunks.js";
import { range, times } from "../../util.js";
import { frameOffset, HEADER_BYTES, SEAL_BYTES, type StripeLayout } from "../container/layout.js";
import { readSeal, type Seal } from "../container/seal.js";
import { dirtyPositions } from "../stripe/syndromes.js";
import { type ShardSet, stripeAt } from "./discover.js";
import type { Recovery } from "./recover.js";

/** Each cell of an excerpt costs a request to every shard, so more than a few are not worth it. */
const MAX_CELLS = 8;

/** Part of the cell of `shard` in `row`, or undefined if the checks do not vouch for it. */
async function readPart(
  set: ShardSet,
  stripe: StripeLayout,
  [shard, row]: readonly [number, number],
  [from, to]: readonly [number, number],
): Promise<Uint8Array | undefined> {
  const { code, framer } = set;
  const diagonal = code.diagonalOf(shard, row);
  const read = async (j: number, checked: boolean): Promise<Uint8Array | undefined> => {
    const frame = { stripe, shard: j, row: code.row(diagonal, j) };
    for (const { file, drifts } of set.copies.filter((copy) => copy.shard === j)) {
      const offset = frameOffset(stripe, frame.row) + drifts.before(stripe.index);
      if (offset + stripe.frameBytes > file.size) continue;
      const bytes = await (checked
        ? file.bytes(offset, stripe.frameBytes)
        : file.bytes(offset + HEADER_BYTES + from, to - from));
      if (bytes && !checked) return bytes;
      if (bytes && framer.check(bytes, frame).intact)
        return bytes.subarray(HEADER_BYTES + from, HEADER_BYTES + to);
    }
    return undefined;
  };

  const own = await read(shard, true);
  for (const checked of own ? [false, true] : [true]) {
    const parts = await Promise.all(
      times(code.n, async (j) => (j === shard ? own : read(j, checked))),
    );
    const erased = range(code.n).filter((j) => !parts[j]);
    const word = parts.map((part) => part ?? new Uint8Array(to - from));
    if (erased.length >= code.parity) return undefined;
    if (dirtyPositions(code, diagonal, word, erased).length > 0) continue;
    code.rebuildDiagonal(diagonal, word, erased, own ? [] : [shard]);
    return word[shard];
  }
  return undefined;
}

/** Bytes `start` up to `end` of a stripe's data cells; undefined if the whole stripe must be read. */
export async function readExcerpt(
  set: ShardSet,
  stripe: StripeLayout,
  start: number,
  end: number,
): Promise<Uint8Array | undefined> {
  const { cellBytes, rows } = stripe;
  const first = Math.floor(start / cellBytes);
  const count = Math.ceil(end / cellBytes) - first;
  if (count > MAX_CELLS || 2 * (end - start) * set.code.n > stripe.length) return undefined;
  const parts: Uint8Array[] = [];
  for (let cell = first; cell < first + count; cell++) {
    const at = cell * cellBytes;
    const window = [Math.max(0, start - at), Math.min(cellBytes, end - at)] as const;
    const part = await readPart(set, stripe, [Math.floor(cell / rows), cell % rows], window);
    if (part === undefined) return undefined;
    parts.push(part);
  }
  return gather(parts);
}

/** A stripe's seal, without its data where that can be done. */
export async function sealOf(
  set: ShardSet,
  recovery: Recovery,
  index: number,
): Promise<Seal | undefined> {
  const stripe = stripeAt(set, index);
  const bytes = await readExcerpt(set, stripe, stripe.length, stripe.length + SEAL_BYTES);
  return (bytes && readSeal(stripe, bytes)) ?? (await recovery.stripe(index)).content?.seal;
}
