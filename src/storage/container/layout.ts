// Where each frame lies in a shard. docs/shard-format.md is the specification.

import { checkInteger } from "../../errors.js";
import { storageDegree } from "../../field/storage-field.js";
import { isPrime } from "../../util.js";
import { checkShape } from "../stripe/diagonals.js";

const MIB = 2 ** 20;
export const HEADER_BYTES = 64;
export const SEAL_BYTES = 1136;
export const ID_BYTES = 16;
const MIN_STRIPE_SIZE = 1024;
/** A reader holds about two coded stripes, so this bounds what a frame can make it allocate. */
const MAX_CODED_STRIPE = 512 * MIB;

/** What all frames of a set have in common. */
export interface Geometry {
  readonly id: Uint8Array;
  readonly k: number;
  readonly parity: number;
  /** Bytes of the file in every stripe but the last, which holds fewer than twice as many. */
  readonly stripeSize: number;
}

export interface StripeInfo {
  readonly index: number;
  /** Bytes of the file in this stripe. */
  readonly length: number;
  readonly last: boolean;
}

export interface StripeLayout extends StripeInfo {
  readonly geometry: Geometry;
  readonly rows: number;
  readonly cellBytes: number;
  readonly frameBytes: number;
  /** The stripe's part of one shard, and where that starts. */
  readonly columnBytes: number;
  readonly offset: number;
}

function dataThatFits(coded: number, k: number, parity: number): number {
  const n = k + parity;
  return Math.floor(((coded - HEADER_BYTES * storageDegree(n) * n) * k) / n);
}

/** Checks the shape and the size, and gives the default for a size that is left out. */
export function stripeSizeFor(k: number, parity: number, size: number | undefined): number {
  checkShape(k, parity);
  if (size === undefined) return Math.min(32 * MIB, dataThatFits(45 * MIB, k, parity));
  const limit = dataThatFits(MAX_CODED_STRIPE, k, parity);
  return checkInteger(`the stripe size in bytes, at ${k}+${parity},`, size, MIN_STRIPE_SIZE, limit);
}

/** A prime, so that no fault with a fixed period hits the same byte of every header. */
function frameBytesFor(length: number, cells: number): number {
  let bytes = HEADER_BYTES + Math.ceil((length + SEAL_BYTES) / cells);
  while (!isPrime(bytes)) bytes++;
  return bytes;
}

export function layoutOf(geometry: Geometry, { index, length, last }: StripeInfo): StripeLayout {
  const rows = storageDegree(geometry.k + geometry.parity);
  const frameBytes = frameBytesFor(length, rows * geometry.k);
  const offset = index * rows * frameBytesFor(geometry.stripeSize, rows * geometry.k);
  const cellBytes = frameBytes - HEADER_BYTES;
  return {
    geometry,
    index,
    length,
    last,
    rows,
    cellBytes,
    frameBytes,
    columnBytes: rows * frameBytes,
    offset,
  };
}

/** The layout of a stripe that is not the last. */
export function fullLayout(geometry: Geometry, index: number): StripeLayout {
  return layoutOf(geometry, { index, length: geometry.stripeSize, last: false });
}

export function frameOffset(stripe: StripeLayout, row: number): number {
  return stripe.offset + row * stripe.frameBytes;
}

export function endOf(stripe: StripeLayout): number {
  return stripe.offset + stripe.columnBytes;
}

/** The length of each shard of a file of `size` bytes. */
export function shardBytesFor(geometry: Geometry, size: number): number {
  const index = Math.max(0, Math.floor(size / geometry.stripeSize) - 1);
  return endOf(
    layoutOf(geometry, { index, length: size - index * geometry.stripeSize, last: true }),
  );
}
