import { describe, expect, test } from "vitest";
import { RankcodeError } from "../../src/errors.js";
import { join, MemoryStore, repair, split, verify } from "../../src/storage/index.js";
import { times } from "../../src/util.js";
import { bytesOf, expectBytes, KIB, noise } from "../support/bytes.js";
import { expectRejection } from "../support/errors.js";
import {
  damaged,
  expectRecovery,
  forge,
  makeSet,
  shardsThatAre,
  storeOf,
  wipeRow,
} from "../support/sets.js";

const stripeSize = 16 * KIB;
const set = await makeSet(200 * KIB, { stripeSize });
const other = await makeSet(noise(200 * KIB, "other"), { stripeSize, name: "other" });
const pause = () => new Promise((resolve) => setTimeout(resolve, 100));

describe("split", () => {
  test("is reproducible with a seed, and fresh without", async () => {
    expectBytes((await makeSet(set.data, { stripeSize })).shards[13], set.shards[13]);
    expect((await split(set.data)).id).not.toBe((await split(set.data)).id);
  });

  test.each([
    "résumé 日本.txt",
    "é".repeat(127),
    `\ufeff${"x".repeat(200)}`,
    "../up",
    "x".repeat(1024),
  ])("keeps the name %j, and gives each shard a file name of its own", async (name) => {
    const store = new MemoryStore();
    await split(new File([noise(10)], name), { stores: [store] });
    const names = [...store.files.keys()];
    expect(
      names.filter((file) => Buffer.byteLength(file) <= 255 && !file.includes("/")).length,
    ).toBe(14);
    expect((await join(store)).report.name).toBe(name);
  });

  test("deals the shards across stores, and warns of a crowded one", async () => {
    const stores = times(3, () => new MemoryStore());
    const { warnings } = await split(set.data, { stores });
    expect(stores.map(({ files }) => files.size)).toEqual([5, 5, 4]);
    expect(warnings).toEqual(times(2, () => expect.stringMatching(/gets 5 shards.*use 4 places/)));
  });

  test("stores every shard or none", async () => {
    const [good, full] = [new MemoryStore(), new MemoryStore()];
    const create = full.create.bind(full);
    full.create = async (name) => ({
      ...(await create(name)),
      commit: () => Promise.reject(new Error("no room")),
    });
    await expectRejection(split(set.data, { stores: [good, full] }), "io", /no room/);
    expect(good.files.size).toBe(0);
  });

  test("replaces shards only when told to", async () => {
    const stores = [storeOf(set.shards)];
    await expectRejection(split(other.data, { stores }), "exists");
    expectBytes((await join(stores)).data, set.data);
    await split(other.data, { stores, overwrite: true });
    expectBytes((await join(stores)).data, other.data);
  });

  test("reads no further than a slow store lets it, and stops on a signal", async () => {
    let pulled = 0;
    const endless = new ReadableStream({
      pull: (controller) => controller.enqueue(noise(KIB, pulled++)),
    });
    const [store, stop] = [new MemoryStore(), new AbortController()];
    const create = store.create.bind(store);
    const stopped = new Promise((resolve) => stop.signal.addEventListener("abort", resolve));
    store.create = async (name) => ({ ...(await create(name)), write: () => stopped });
    const task = split(endless, { stripeSize, stores: [store], signal: stop.signal });
    await pause();
    expect(pulled * KIB).toBeLessThan(4 * stripeSize);
    stop.abort();
    await expectRejection(task, "aborted");
    expect(store.files.size).toBe(0);
  });

  test.each([
    ["text", () => split("text"), "invalid-argument"],
    ["k = 0", () => split(noise(1), { k: 0 }), "invalid-argument"],
    ["a huge stripe", () => split(noise(1), { stripeSize: 2 ** 40 }), "invalid-argument"],
    ["an overlong name", () => split(noise(1), { name: "x".repeat(1025) }), "invalid-argument"],
    [
      "a stream that fails",
      () => split(new ReadableStream({ pull: (c) => c.error(new Error("cut")) })),
      "io",
    ],
  ])("refuses %s", async (_, work, code) => {
    await expectRejection(work(), code);
  });
});

describe("join", () => {
  test("knows shards by content: shuffled, repeated, as Blobs, and among strangers", async () => {
    const shards = set.shards.slice(4).reverse();
    await expectRecovery(set, [noise(999), new Blob([shards[0]]), ...shards.slice(1), shards[3]]);
  });

  test("takes the only recoverable set and warns, and never blends two", async () => {
    const { data, warnings } = await join([...other.shards.slice(0, 9), ...set.shards]);
    expectBytes(data, set.data);
    expect(warnings[0]).toMatch(/passed over 1 other set/);
    await expectRejection(
      join([...other.shards.slice(0, 7), ...set.shards.slice(7)]),
      "unrecoverable",
      /only 7 of 14/,
    );
  });

  test("lists several recoverable sets, and takes one by its id or its digest", async () => {
    const both = [...set.shards, ...other.shards];
    await expectRejection(join(both), "ambiguous-set", new RegExp(`${set.id}[^]*${other.id}`));
    expectBytes((await join(both, { set: other.id.slice(0, 6) })).data, other.data);
    expectBytes((await join(both, { expect: other.digest })).data, other.data);
    await expectRejection(join(both, { set: "zz" }), "not-found");
  });

  test("does not blend two files that share an id and their first stripe", async () => {
    const twin = await makeSet(set.data.with(20 * KIB, set.data[20 * KIB] ^ 1).with(-1, 0), {
      stripeSize,
    });
    expect(twin.id).toBe(set.id);
    const at = set.frames[45].at;
    const spliced = damaged(set, (shard, j) => shard.set(twin.shards[j].subarray(at), at));
    await expectRejection(join(spliced), "unrecoverable");
  });

  test("with an expected digest releases no byte of another file", async () => {
    const chunks = [];
    const output = new WritableStream({ write: (chunk) => void chunks.push(chunk) });
    await expectRejection(join(other.shards, { expect: set.digest, output }), "digest-mismatch");
    expect(chunks).toEqual([]);
  });

  test("writes to a stream with back-pressure, and reports progress", async () => {
    const [store, progress] = [storeOf(set.shards), []];
    const { readable, writable } = new TransformStream();
    const task = join(store, { output: writable, onProgress: (step) => progress.push(step) });
    await pause();
    expect(store.bytesRead).toBeLessThan(4 * stripeSize);
    expectBytes(await bytesOf(readable), set.data);
    await task;
    expect([progress.length, progress.at(-1)]).toEqual([
      set.stripes,
      { bytes: set.size, total: set.size },
    ]);
  });

  test("stops on a signal while its reader is stuck", async () => {
    const output = new TransformStream().writable;
    await expectRejection(join(set.shards, { output, signal: AbortSignal.timeout(50) }), "aborted");
  });

  test("reads no parity from a healthy set", async () => {
    const large = await makeSet(2000 * KIB);
    const store = storeOf(large.shards);
    const { report } = await join(store);
    expect(store.bytesRead).toBeLessThan(1.02 * large.size);
    expect(shardsThatAre("unread", report)).toEqual([10, 11, 12, 13]);
  });
});

describe("a range", async () => {
  const large = await makeSet(3000 * KIB, { stripeSize: 1000 * KIB });
  const spans = [
    [0, 0],
    [5, 1028],
    [6800, 6900],
    [1_023_990, 1_024_010],
    [500_000, 2_900_000],
    [3_071_999, 9e9],
  ];
  const fib = (shard, j) => void (j < 2 && forge(shard, (cell) => void cell.fill(7)));

  test.each([
    ["healthy", large.shards],
    ["missing one shard", large.shards.slice(1)],
    ["missing four", large.shards.slice(4)],
    ["missing a row", damaged(large, (shard) => wipeRow(large, shard, 0))],
    ["with two liars", damaged(large, fib)],
  ])("is exact from a set that is %s", async (_, shards) => {
    for (const [start, end] of spans) {
      expectBytes(
        (await join(shards, { range: { start, end } })).data,
        large.data.subarray(start, end + 1),
      );
    }
    expectBytes(
      (await join(shards, { range: { start: -10 }, expect: large.digest })).data,
      large.data.subarray(-10),
    );
  });

  test("past the end is refused", async () => {
    await expectRejection(
      join(large.shards, { range: { start: large.size } }),
      "invalid-argument",
      /has only/,
    );
  });
});

describe("verify and repair", () => {
  test("verify goes through every set, and gives each margin", async () => {
    const { status, sets } = await verify([
      ...set.shards,
      ...damaged(other, (shard) => wipeRow(other, shard, 3), [1]),
    ]);
    expect(status).toBe("damaged");
    expect(sets).toMatchObject([
      { status: "healthy", margin: 4, digest: set.digest },
      { status: "damaged", margin: 2, name: "other" },
    ]);
  });

  test("a missing shard goes under its usual name to the store that holds the fewest", async () => {
    const stores = times(3, () => new MemoryStore());
    await split(set.data, { stores, stripeSize, seed: "test" });
    const replacement = new MemoryStore();
    await repair([stores[0], stores[1], replacement]);
    expect(replacement.files).toEqual(stores[2].files);
  });

  test("a stranger under a shard's name is kept", async () => {
    const store = storeOf(set.shards.with(3, noise(500)));
    await repair(store);
    expectBytes(store.files.get("data.03.shard"), noise(500));
    expectBytes(store.files.get("data.03.restored.shard"), set.shards[3]);
  });

  test("an unreachable store is not taken for an empty one", async () => {
    const [up, down] = [storeOf(damaged(set, undefined, [0, 1])), new MemoryStore()];
    down.list = () => Promise.reject(new RankcodeError("unreachable", "it is down"));
    await expectRejection(repair([up, down]), "unreachable", /nothing was rebuilt/);
    expect(shardsThatAre("unreachable", (await verify([up, down])).sets[0])).toEqual([0, 1]);
    expect(up.files.size).toBe(12);
  });

  test("shards of a shard are not mistaken for the shards inside them", async () => {
    const outer = await makeSet(set.shards[0]);
    await expectRecovery(
      outer,
      damaged(outer, (shard) => shard.fill(0, 0, 64), [13]),
    );
  });
});
