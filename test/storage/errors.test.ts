import { describe, expect, test } from "vitest";
import { Random } from "../../src/index.js";
import { join, repair, verify } from "../../src/storage/index.js";
import { sum } from "../../src/util.js";
import { expectBytes, KIB, MIB, noise, splice } from "../support/bytes.js";
import { expectRejection } from "../support/errors.js";
import {
  damaged,
  expectRecovery,
  forge,
  lie,
  makeSet,
  rot,
  shardsThatAre,
  wipeRow,
} from "../support/sets.js";

const damagedCells = (report) =>
  report.shards.map(({ damage }) => sum(damage.map(({ rows }) => rows.length)));
const lying = (liars) => (shard, j) => (liars.includes(j) ? lie(shard) : undefined);

describe.each([
  ["one stripe", undefined],
  ["five stripes", 4 * MIB],
])("on a 20 MiB file of %s", async (_, stripeSize) => {
  const set = await makeSet(20 * MIB, { stripeSize });

  test("bit rot in every shard, frames included", async () => {
    const random = new Random("rot");
    const report = await expectRecovery(
      set,
      damaged(set, (shard) => rot(shard, 50_000, random)),
    );
    expect(sum(damagedCells(report))).toBeGreaterThan(200);
  });

  test("every 997th byte XORed with 0x40 in every shard, and two lost", async () => {
    const flip = (shard) => {
      for (let at = 0; at < shard.length; at += 997) shard[at] ^= 0x40;
    };
    await expectRecovery(set, damaged(set, flip, [2, 11]));
  });

  test.each([
    [[4], []],
    [[0, 13], []],
    [[1, 2, 7], []],
    [[9, 10, 11], []],
    [[11, 12, 13], []],
    [[5], [0, 12]],
  ])("the liars %j are named, with %j lost", async (liars, lost) => {
    const report = await expectRecovery(set, damaged(set, lying(liars), lost));
    expect(shardsThatAre("lying", report)).toEqual(liars);
  });

  test.each([
    ["inserted into", () => 0, (random) => 1 + random.integer(9)],
    ["deleted from", (random) => 1 + random.integer(9), () => 0],
    ["inserted into or deleted from", (random) => random.integer(9), (random) => random.integer(9)],
  ])("bytes %s every shard cost only the cells touched", async (name, removed, added) => {
    for (const seed of ["a", "b", "c"]) {
      const random = new Random(seed, name);
      const slip = (shard) =>
        splice(shard, random.integer(shard.length), removed(random), random.bytes(added(random)));
      const report = await expectRecovery(set, damaged(set, slip));
      expect(Math.max(...damagedCells(report))).toBeLessThanOrEqual(2);
    }
  });

  test("junk in front of every shard costs no cell", async () => {
    const prefixed = damaged(
      set,
      (shard, j) => splice(shard, 0, 0, noise(1 + j ** 5, j)),
      [0, 1, 2, 3],
    );
    expect(sum(damagedCells(await expectRecovery(set, prefixed)))).toBe(0);
  });

  test("five lying shards are refused", async () => {
    await expectRejection(
      join(damaged(set, lying([0, 3, 6, 9, 12]))),
      "unrecoverable",
      /wrong data under valid checksums/,
    );
  });
});

describe("on a small set", async () => {
  const set = await makeSet(300 * KIB, { stripeSize: 64 * KIB });

  test("a slip late in a shard does not mislead the second reading of its first stripe", async () => {
    const long = await makeSet(2500, { k: 2, parity: 1, stripeSize: 1024 });
    const harm = (shard) => {
      for (const { at } of long.frames.slice(0, long.rows)) shard.fill(0, at, at + 48);
      return splice(shard, long.frames.at(-1).at, 0, noise(7));
    };
    await expectRecovery(long, damaged(long, harm, [0]));
  });

  test("slips on one diagonal of every shard are realigned", async () => {
    const slip = (shard, j) =>
      splice(shard, set.frames[j].at + 80 + 23 * j, j % 2 ? 3 : 0, noise(j % 2 ? 0 : 2));
    await expectRecovery(set, damaged(set, slip));
  });

  test.each([
    ["in different halves", (shard, side) => shard.fill(0, side * 15_000, side * 15_000 + 15_000)],
    ["in the same cell", (shard, side) => shard.fill(0, 100 + side * 100, 150 + side * 100)],
  ])("two copies that are damaged %s serve as one", async (_, change) => {
    const copies = [0, 1].map((side) => change(set.shards[4].slice(), side));
    await expectRejection(join([copies[0], ...set.shards.slice(5)]), "unrecoverable");
    await expectRecovery(set, [...copies, ...set.shards.slice(5)]);
  });

  test("rot beside a wiped row and a lost shard is mended, also where two bytes collide", async () => {
    const single = await makeSet(400 * KIB);
    for (const seed of ["a", "b", "c", "d", "e", "f"]) {
      const random = new Random(seed);
      const spoil = (shard, j) => {
        rot(shard, 6000, random);
        wipeRow(single, shard, 4);
        if (j >= 8 && j < 10) shard[single.frames[j].at + 500] ^= j;
      };
      await expectRecovery(single, damaged(single, spoil, [2]));
    }
  });

  test("a true copy of a shard outweighs a lying one", async () => {
    await expectRecovery(set, [damaged(set, lying([4]))[4], ...set.shards.slice(4)]);
  });

  test("a shard that lies in a single byte is named", async () => {
    const fib = (shard, j) =>
      void (j === 12 && forge(shard, (cell, { at }) => void (at === 0 && cell[5]++)));
    expect(shardsThatAre("lying", await expectRecovery(set, damaged(set, fib)))).toEqual([12]);
  });

  describe("with its second stripe beyond repair", () => {
    const [start, end] = [set.frames[15].at, set.frames[30].at];
    const shards = damaged(set, (shard, j) => (j < 5 ? shard.fill(0, start, end) : shard));
    const lostRanges = [{ start: 64 * KIB, end: 128 * KIB - 1 }];

    test("join names the lost bytes", async () => {
      const error = await expectRejection(join(shards), "unrecoverable", /bytes 65536-131071/);
      expect(error.report.lostRanges).toEqual(lostRanges);
    });

    test("salvage gives everything else, with zeros there", async () => {
      const { data, report } = await join(shards, { salvage: true });
      expectBytes(data, set.data.slice().fill(0, 64 * KIB, 128 * KIB));
      expect(report).toMatchObject({ status: "unrecoverable", lostRanges });
    });

    test("verify says so, and repair writes nothing", async () => {
      expect((await verify(shards)).status).toBe("unrecoverable");
      expect(await repair(shards)).toMatchObject({
        status: "unrecoverable",
        sets: [{ restored: [] }],
      });
    });
  });

  test("shards that all lost their last stripe are not taken for a shorter file", async () => {
    const cut = set.shards.map((shard) => shard.subarray(0, set.frames[45].at));
    await expectRejection(join(cut), "unrecoverable", /bytes 196608-end/);
  });
});
