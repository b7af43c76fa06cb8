// Kinds of damage. Each takes a shard and its number, and returns what is left of it, if anything.

import xxhash from "xxhash-wasm";
import { Random } from "../dist/index.js";
import { noise } from "./scratch.js";

const { h64Raw } = await xxhash();
const MAGIC = Buffer.from("89524b53", "hex");

export const all =
  (...kinds) =>
  (shard, j) =>
    kinds.reduce((left, kind) => left && kind(left, j), shard);
export const lose =
  (...lost) =>
  (shard, j) =>
    lost.includes(j) ? undefined : shard;
export const cut = (share) => (shard) => shard.subarray(0, Math.floor((1 - share) * shard.length));
export const zeroHead = (length) => (shard) => shard.fill(0, 0, length);

export const overwrite = (at, length) => (shard, j) => {
  shard.set(noise(length, j), at);
  return shard;
};

export const rot = (period) => (shard, j) => {
  const random = new Random(`rot ${j}`);
  for (let at = 0; at < shard.length; at += period)
    shard[at + random.integer(period)] ^= 1 + random.integer(255);
  return shard;
};

export const flip = (period) => (shard) => {
  for (let at = 0; at < shard.length; at += period) shard[at] ^= 0x40;
  return shard;
};

export function slip(shard, j) {
  const at = new Random(`slip ${j}`).integer(shard.length);
  return Buffer.concat([shard.subarray(0, at), noise(3, j), shard.subarray(at)]);
}

/** Garbage. In a rankcode shard it keeps the headers, and gives each cell a valid checksum. */
export const lie =
  (...liars) =>
  (shard, j) => {
    if (!liars.includes(j)) return shard;
    if (shard.indexOf(MAGIC) !== 0) return noise(shard.length, j);
    // The record of every header starts with the version and the id, five bytes in.
    const signature = shard.subarray(5, 24);
    for (let at = 0; at < shard.length; ) {
      const next = shard.indexOf(signature, at + 64);
      const cell = shard.subarray(at + 64, next < 0 ? undefined : next - 5);
      cell.set(noise(cell.length, `${j}/${at}`));
      shard.writeBigUInt64LE(h64Raw(cell, shard.readBigUInt64LE(at + 48)), at + 56);
      at += 64 + cell.length;
    }
    return shard;
  };
