// Tells from its content which shard of which set a file is.

import { bytesToHex } from "@noble/hashes/utils.js";
import { groupBy, maxBy, sum } from "../../util.js";
import type { FoundFrame, Frame, Framer } from "../container/frame.js";
import {
  endOf,
  frameOffset,
  fullLayout,
  type Geometry,
  HEADER_BYTES,
  type StripeLayout,
} from "../container/layout.js";
import { SHARD_SUFFIX } from "../container/names.js";
import { Drifts } from "./drifts.js";
import type { ShardFile } from "./shard-file.js";

/** A file that holds a shard, whole or damaged. */
export interface Copy {
  readonly file: ShardFile;
  readonly geometry: Geometry;
  readonly shard: number;
  /** The set's last stripe, if one of its frames was seen here. */
  lastStripe: StripeLayout | undefined;
  readonly drifts: Drifts;
}

const SCAN_STEP = 2 ** 20;
/** After the first frame, how far to go on collecting votes while none is at its place. */
const VOTING_RANGE = 16 * 2 ** 20;

export function setKey({ id, k, parity, stripeSize }: Geometry): string {
  return [bytesToHex(id), k, parity, stripeSize].join();
}

export function belongsTo(copy: Pick<Copy, "geometry" | "shard">, frame: Frame): boolean {
  return frame.shard === copy.shard && setKey(frame.stripe.geometry) === setKey(copy.geometry);
}

export function driftOf(frame: FoundFrame): number {
  return frame.at - frameOffset(frame.stripe, frame.row);
}

/** The frames whose headers start in a range, with their offsets in the file. */
export async function framesIn(
  framer: Framer,
  file: ShardFile,
  start: number,
  length: number,
): Promise<FoundFrame[]> {
  const bytes = await file.bytes(
    start,
    Math.max(0, Math.min(length + HEADER_BYTES - 1, file.size - start)),
  );
  return bytes ? [...framer.scan(bytes)].map((frame) => ({ ...frame, at: start + frame.at })) : [];
}

/** Where the last frame of an undamaged shard of this size starts. */
function lastFrameOffsets(first: Frame, size: number): number[] {
  if (first.stripe.last) return [frameOffset(first.stripe, first.stripe.rows - 1)];
  const { rows, columnBytes } = fullLayout(first.stripe.geometry, 0);
  // The last stripe is one to two times as long as the others, and rounding can add a little.
  const stripes = Math.floor(size / columnBytes);
  return [stripes - 1, stripes - 2]
    .filter((before) => before > 0 && size % rows === 0)
    .map((before) => size - (size - before * columnBytes) / rows);
}

/** The quick way, for a file whose first and last headers agree. Throws if the first is refused. */
export async function identifyByEnds(
  framer: Framer,
  file: ShardFile,
): Promise<Copy | "damaged" | undefined> {
  const head = await file.bytes(0, HEADER_BYTES);
  const first = head && framer.read(head);
  if (!first) return undefined;
  const copy = { file, geometry: first.stripe.geometry, shard: first.shard, drifts: new Drifts(0) };
  for (const offset of lastFrameOffsets(first, file.size)) {
    const [last] = await framesIn(framer, file, offset, 1);
    if (last?.stripe.last && belongsTo(copy, last)) return { ...copy, lastStripe: last.stripe };
  }
  return file.offline ? { ...copy, lastStripe: undefined } : "damaged";
}

/**
 * Searches the first `limit` bytes for frames. Each votes with its length, so a shard's own frames
 * outweigh those of other shards that its data holds, or that were written over a part of it.
 */
export async function identifyBySearch(
  framer: Framer,
  file: ShardFile,
  limit: number,
): Promise<Copy | undefined> {
  const seen: FoundFrame[] = [];
  const elect = (): FoundFrame[] | undefined =>
    maxBy(
      groupBy(seen, ({ stripe, shard }) => `${setKey(stripe.geometry)}/${shard}`),
      (frames) => sum(frames.map(({ stripe }) => stripe.frameBytes)),
    );
  for (let at = 0, end = Math.min(limit, file.size); at < end && !file.offline; at += SCAN_STEP) {
    for (const frame of await framesIn(framer, file, at, SCAN_STEP)) seen.push(frame);
    if (seen.length === 0) continue;
    end = Math.min(file.size, seen[0].at + VOTING_RANGE);
    if ((elect() ?? []).filter((frame) => driftOf(frame) === 0).length >= 3) break;
  }
  const own = elect();
  if (own === undefined) return undefined;
  const [{ stripe, shard }] = own;
  const lastStripe = own.find((frame) => frame.stripe.last)?.stripe;
  return {
    file,
    geometry: stripe.geometry,
    shard,
    lastStripe,
    drifts: new Drifts(driftOf(own[0])),
  };
}

/** Searches back from the end of the file for the last frame that is its own. */
export async function findLastStripe(
  framer: Framer,
  copy: Copy,
): Promise<StripeLayout | undefined> {
  for (let end = copy.file.size; end > 0 && !copy.file.offline; end -= SCAN_STEP) {
    const frames = await framesIn(framer, copy.file, end - SCAN_STEP, SCAN_STEP);
    const own = frames.findLast((frame) => belongsTo(copy, frame));
    if (own) return own.stripe.last ? own.stripe : undefined;
  }
  return undefined;
}

/** Whether the file may hold more than its shard, as an archive does. Such a file is never replaced. */
export function holdsMore({ file }: Copy, lastStripe: StripeLayout | undefined): boolean {
  return (
    !file.name.endsWith(SHARD_SUFFIX) && lastStripe !== undefined && file.size > endOf(lastStripe)
  );
}
