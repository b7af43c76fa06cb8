import { expect } from "vitest";
import { loadFramer } from "../../src/storage/container/frame.js";
import { HEADER_BYTES } from "../../src/storage/container/layout.js";
import { join, MemoryStore, repair, split } from "../../src/storage/index.js";
import { expectBytes, noise } from "./bytes.js";

export const framer = await loadFramer();

export async function makeSet(content, options = {}) {
  const data = typeof content === "number" ? noise(content) : content;
  const set = await split(data, { seed: "test", ...options });
  return { ...set, data, frames: [...framer.scan(set.shards[0])] };
}

/** Copies of the shards after `change`, which may edit its shard or return another. */
export function damaged({ shards }, change, lost = []) {
  return shards.map((shard, j) => {
    if (lost.includes(j)) return undefined;
    const copy = shard.slice();
    return change?.(copy, j) ?? copy;
  });
}

export function wipeRow({ frames }, shard, row) {
  for (const { at, stripe } of frames.filter((frame) => frame.row === row))
    shard.fill(0, at, at + stripe.frameBytes);
}

/** Changes each cell of a shard, and gives it a valid checksum. */
export function forge(shard, change) {
  for (const frame of [...framer.scan(shard)]) {
    const cell = shard.subarray(frame.at + HEADER_BYTES, frame.at + frame.stripe.frameBytes);
    change(cell, frame);
    framer.write(shard.subarray(frame.at), frame, cell);
  }
}

export function lie(shard) {
  forge(shard, (cell, { shard: j, at }) => cell.set(noise(cell.length, `${j}/${at}`)));
}

/** One changed byte in each run of `period` bytes. */
export function rot(shard, period, random) {
  for (let at = 0; at < shard.length; at += period) {
    shard[at + random.integer(Math.min(period, shard.length - at))] ^= 1 + random.integer(255);
  }
}

/** `join` gives the file, and `repair` every shard, byte for byte. */
export async function expectRecovery(set, sources) {
  const joined = await join(sources);
  expectBytes(joined.data, set.data);
  expect(joined.report.digest).toBe(set.digest);
  const repaired = await repair(sources);
  expect(repaired.shards.length).toBe(set.shards.length);
  for (const [j, shard] of repaired.shards.entries()) expectBytes(shard, set.shards[j]);
  return repaired.sets[0];
}

export function shardsThatAre(status, report) {
  return report.shards.filter((entry) => entry.status === status).map(({ shard }) => shard);
}

/** A store in memory that counts what is read, and lets a test fail a read. */
export class WatchedStore extends MemoryStore {
  bytesRead = 0;
  beforeRead = (_name, _start, _end) => undefined;

  async read(name, offset, into) {
    await this.beforeRead(name, offset, offset + into.length);
    const length = await super.read(name, offset, into);
    this.bytesRead += length;
    return length;
  }
}

export function storeOf(shards, name = "data") {
  const store = new WatchedStore();
  for (const [j, shard] of shards.entries()) {
    if (shard) store.files.set(`${name}.${String(j).padStart(2, "0")}.shard`, shard);
  }
  return store;
}

/** `count` different numbers below `bound`. */
export function pick(random, count, bound) {
  const picked = new Set<number>();
  while (picked.size < count) picked.add(random.integer(bound));
  return [...picked];
}
