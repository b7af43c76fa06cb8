import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/index.js";
import { join, split, verify } from "../../src/storage/index.js";
import { range } from "../../src/util.js";
import { expectBytes, KIB, MIB, noise, streamOf } from "../support/bytes.js";
import { expectRejection } from "../support/errors.js";
import { between } from "../support/fields.js";
import {
  damaged,
  expectRecovery,
  makeSet,
  pick,
  shardsThatAre,
  storeOf,
  wipeRow,
} from "../support/sets.js";

const overwrite = (at, length) => (shard, j) => shard.set(noise(length, j), at);

test("all 1,001 ways to lose four shards", async () => {
  const set = await makeSet(5000);
  const masks = range(2 ** 14).filter((mask) => mask.toString(2).replaceAll("0", "").length === 4);
  expect(masks.length).toBe(1001);
  for (const mask of masks) {
    expectBytes((await join(set.shards.filter((_, j) => !((mask >> j) & 1)))).data, set.data);
  }
});

test("any mix of lost rows and shards up to the parity, over many shapes", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const random = new Random(String(seed));
      const [k, parity] = [between(random, 1, 20), between(random, 1, 6)];
      const set = await makeSet(random.integer(30_000), { k, parity, stripeSize: 8 * KIB });
      const rows = pick(random, random.integer(parity + 1), set.rows);
      const lost = pick(random, parity - rows.length, k + parity);
      const wipe = (shard) => void rows.map((row) => wipeRow(set, shard, row));
      const report = await expectRecovery(set, damaged(set, wipe, lost));
      expect(shardsThatAre("missing", report)).toEqual(lost.sort((a, b) => a - b));
      for (const { damage } of report.shards.filter(({ shard }) => !lost.includes(shard))) {
        expect(damage[0]?.rows ?? []).toEqual(rows.sort((a, b) => a - b));
      }
    }),
    { numRuns: 60 },
  );
});

describe("on a 20 MiB file", async () => {
  const set = await makeSet(20 * MIB);
  const share = (part) => Math.floor(part * set.shardSize);

  test.each([
    [
      "the first 4 KiB of every shard zeroed, and three lost",
      (shard) => shard.fill(0, 0, 4 * KIB),
      [0, 5, 12],
    ],
    [
      "the last 5% cut off every shard, and three lost",
      (shard) => shard.slice(0, share(0.95)),
      [1, 2, 9],
    ],
    [
      "the same 64 KiB overwritten across two rows, and two lost",
      overwrite(set.frames[7].at - 9000, 64 * KIB),
      [3, 4],
    ],
  ])("%s", async (_, change, lost) => {
    await expectRecovery(set, damaged(set, change, lost));
  });

  test.each([0, 0.06, 0.133, 0.31, 0.59, 0.85])(
    "the same 15%% of every shard overwritten, from %f on",
    async (start) => {
      await expectRecovery(set, damaged(set, overwrite(share(start), share(0.15))));
    },
  );

  test("the burst that split promises, at its worst place", async () => {
    await expectRecovery(set, damaged(set, overwrite(set.frames[3].at - 1, set.burstSize)));
  });
});

describe.each([32 * MIB, 32 * MIB + 1, 64 * MIB - 1, 64 * MIB, 64 * MIB + 1])(
  "on a file of %i bytes",
  (size) => {
    test("the same 512 KiB lost in every shard, at the head, the middle or the tail", async () => {
      const data = noise(size);
      const set = await split(size % 2 ? streamOf(data) : data);
      const middle = (set.shardSize >> 1) - 256 * KIB;
      for (const change of [
        overwrite(0, 512 * KIB),
        overwrite(middle, 512 * KIB),
        (shard) => shard.subarray(0, -512 * KIB),
      ]) {
        expectBytes((await join(damaged(set, change))).data, data);
      }
    });
  },
);

const STRIPE = 64 * KIB;
test.each([
  0,
  1,
  9,
  11,
  STRIPE - 1,
  STRIPE,
  STRIPE + 1,
  2 * STRIPE - 1,
  2 * STRIPE,
  2 * STRIPE + 1,
  5 * STRIPE + 7,
])("a file of %i bytes, as bytes or as a stream, with four shards lost", async (size) => {
  const set = await makeSet(size, { stripeSize: STRIPE });
  const streamed = await split(streamOf(set.data, 1000), { stripeSize: STRIPE, seed: "test" });
  expectBytes(Buffer.concat(streamed.shards), Buffer.concat(set.shards));
  expect(set.shards.map(({ length }) => length)).toEqual(range(14).map(() => set.shardSize));
  await expectRecovery(set, set.shards.slice(4));
});

test("content that ends in zeros, or is nothing else", async () => {
  for (const data of [noise(5000).fill(0, 100), new Uint8Array(5000)]) {
    const set = await makeSet(data);
    await expectRecovery(set, set.shards.slice(4));
  }
});

test.each([
  [1, 1],
  [4, 1],
  [17, 3],
  [200, 55],
  [1, 254],
])("%i+%i survives all the lost shards it can, and no more", async (k, parity) => {
  const set = await makeSet(k === 1 ? 2000 : 100_000, { k, parity });
  await expectRecovery(set, set.shards.slice(parity));
  await expectRejection(
    join(set.shards.slice(parity + 1)),
    k === 1 ? "not-found" : "unrecoverable",
  );
});

test("a shard of zero bytes is a lost one", async () => {
  const set = await makeSet(5000);
  await expectRecovery(set, set.shards.with(2, new Uint8Array(0)));
});

test("a read error in the middle of every shard costs only the cells it hits", async () => {
  const set = await makeSet(MIB);
  const store = storeOf(damaged(set, undefined, [0, 1, 2]));
  const sector = set.frames[6].at + 500;
  store.beforeRead = (_, start, end) => {
    if (start <= sector && sector < end) throw new Error("bad sector");
  };
  const { data, warnings } = await join(store);
  expectBytes(data, set.data);
  expect(warnings[0]).toMatch(/bad sector/);
  expect((await verify(store)).sets[0].shards[7].damage).toEqual([{ stripe: 0, rows: [6] }]);
});

test.each([0, 1000, MIB, 20 * MIB + 1, 70 * MIB])(
  "at %i bytes a shard exceeds its share by at most 0.1%% and 2 KiB",
  async (size) => {
    const { shards } = await split(new Uint8Array(size));
    expect(shards[0].length).toBeLessThanOrEqual((1.001 * size) / 10 + 2 * KIB);
  },
);
