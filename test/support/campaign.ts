// Random mixes of damage, most of them past what is promised.

import { expect } from "vitest";
import { Random, RankcodeError } from "../../src/index.js";
import { join, repair } from "../../src/storage/index.js";
import { times } from "../../src/util.js";
import { expectBytes, splice } from "./bytes.js";
import { damaged, forge, lie, makeSet, rot, wipeRow } from "./sets.js";

const SHAPES = [
  [10, 4],
  [10, 4],
  [10, 4],
  [4, 2],
  [3, 2],
  [1, 1],
  [2, 1],
  [5, 6],
  [14, 3],
];

/** Each takes one shard. It is drawn once, and then hits one shard or all of them. */
const KINDS = [
  () => (shard) => shard.slice(0, 0),
  () => lie,
  (random) => (shard) => forge(shard, (cell) => rot(cell, 40 * cell.length, random)),
  (random) => (shard) => rot(shard, 100 + random.integer(4000), random),
  (random) => (shard) =>
    splice(
      shard,
      random.integer(shard.length + 1),
      random.integer(5),
      random.bytes(random.integer(5)),
    ),
  (random, set) => {
    const row = random.integer(set.rows);
    return (shard) => wipeRow(set, shard, row);
  },
  (random, { shardSize }) => {
    const [at, length] = [random.integer(shardSize), random.integer(shardSize >> 2)];
    return (shard) => splice(shard, at, length, random.bytes(length));
  },
  (random, { shardSize }) => {
    const length = shardSize - random.integer(shardSize >> 2);
    return (shard) => shard.slice(0, length);
  },
  (random) => {
    const [period, mask] = [20 + random.integer(1000), 1 + random.integer(255)];
    return (shard) => shard.map((byte, at) => (at % period === 0 ? byte ^ mask : byte));
  },
  (random, _, twin) => {
    const at = random.integer(twin.shardSize);
    return (shard, j) => splice(shard, at, Infinity, twin.shards[j].subarray(at));
  },
];

function drawDamage(random, set, twin) {
  const shards = damaged(set, undefined);
  for (let count = 1 + random.integer(set.parity + 2); count > 0; count--) {
    const kind = random.integer(KINDS.length);
    const hit = KINDS[kind](random, set, twin);
    const everywhere = kind > 1 && kind < KINDS.length - 1 && random.integer(2) === 0;
    for (const j of everywhere ? shards.keys() : [random.integer(shards.length)]) {
      shards[j] = hit(shards[j], j) ?? shards[j];
    }
  }
  return shards;
}

/** Every mix must give the exact file and shards, or a refusal after nothing but true bytes. */
export async function campaign(mixes, seed) {
  const random = new Random(seed, "campaign");
  const pairs = [];
  for (const [k, parity] of SHAPES) {
    for (const size of [1 + random.integer(3000), 9000 + random.integer(9000)]) {
      const options = { k, parity, stripeSize: 4096 };
      pairs.push(await Promise.all(times(2, () => makeSet(random.bytes(size), options))));
    }
  }
  const outcome = { recovered: 0, refused: 0 };
  for (let mix = 0; mix < mixes; mix++) {
    const [set, twin] = pairs[mix % pairs.length];
    const shards = drawDamage(new Random(`${seed}/${mix}`), set, twin);
    const chunks = [];
    const output = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
    const failure = await join(shards, { set: set.id, output }).then(
      () => undefined,
      (error) => error,
    );
    const written = Buffer.concat(chunks);
    expectBytes(written, failure ? set.data.subarray(0, written.length) : set.data);
    outcome[failure ? "refused" : "recovered"]++;
    if (failure) {
      expect(failure, `mix ${mix}`).toBeInstanceOf(RankcodeError);
      expect(["unrecoverable", "not-found"], failure.message).toContain(failure.code);
    } else {
      const repaired = await repair(shards, { set: set.id });
      expectBytes(Buffer.concat(repaired.shards), Buffer.concat(set.shards));
    }
  }
  return outcome;
}
