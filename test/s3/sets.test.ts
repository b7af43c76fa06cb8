import { expect, onTestFinished, test } from "vitest";
import { join, repair, split, verify } from "../../src/storage/index.js";
import { sum } from "../../src/util.js";
import { expectBytes, KIB, MIB, noise, streamOf } from "../support/bytes.js";
import { expectRejection } from "../support/errors.js";
import { credentials, startSwift } from "../support/s3.js";
import { shardsThatAre } from "../support/sets.js";
import { atFirst, fourPlaces, isDownload, place } from "./places.js";

const data = noise(6 * MIB);
const stripeSize = MIB;

async function stored(options = {}) {
  const { places, stores } = await fourPlaces(options);
  await split(streamOf(data), { stores, stripeSize });
  return { places, stores };
}

async function expectNothingLeft(places) {
  for (const { store, proxy, uploads } of places) {
    proxy.fault = () => undefined;
    expect([await store.list(), await uploads()]).toEqual([[], 0]);
  }
}

test("a healthy join fetches at most 1.1 times the file, and a range very little", async () => {
  const { places, stores } = await stored();
  const fetched = async (range, expected) => {
    for (const { proxy } of places) proxy.bytesOut = 0;
    expectBytes((await join(stores, { range })).data, expected);
    return sum(places.map(({ proxy }) => proxy.bytesOut));
  };
  expect(await fetched(undefined, data)).toBeLessThan(1.1 * data.length);
  const middle = [
    { start: 3 * MIB, end: 3 * MIB + KIB - 1 },
    data.subarray(3 * MIB, 3 * MIB + KIB),
  ];
  expect(await fetched(...middle)).toBeLessThan(64 * KIB);
  await stores[0].remove("data.00.shard");
  expect(await fetched(...middle)).toBeLessThan(256 * KIB);
});

test("transfers to different stores run side by side", async () => {
  const { places, stores } = await fourPlaces();
  const meeting = (matches) => {
    const arrivals = places.map(
      ({ proxy }) =>
        new Promise((arrive) => {
          proxy.fault = async (request) => {
            if (!matches(request)) return;
            arrive();
            await Promise.all(arrivals);
          };
        }),
    );
  };
  meeting(({ method }) => method === "PUT");
  await split(data, { stores });
  meeting(({ headers }) => /^bytes=0-\d{6}/.test(headers.range));
  expect(await join(stores)).toMatchObject({ warnings: [], report: { status: "healthy" } });
});

test.each([500, 503, "reset", "stall", "short"])(
  "a store that keeps failing (%s) is an erasure, and join says so",
  async (fault) => {
    const { places, stores } = await stored();
    for (const matches of [
      () => true,
      ({ headers }) => /^bytes=[1-9]\d{5}-[1-4]\d{5}$/.test(headers.range),
    ]) {
      places[1].proxy.fault = atFirst(Infinity, fault, matches);
      const { data: joined, warnings, report } = await join(stores);
      expectBytes(joined, data);
      expect(warnings.join()).toMatch(/is unreachable/);
      expect(shardsThatAre("unreachable", report)).toEqual(expect.arrayContaining([1, 5, 9]));
    }
  },
);

test("an endpoint that stops in the middle of a join is an erasure", async () => {
  const server = await startSwift();
  onTestFinished(server.stop);
  const { stores } = await fourPlaces();
  stores[2] = (await place(server.endpoint)).open({ endpoint: server.endpoint });
  await split(data, { stores, stripeSize });
  const chunks = [];
  const write = async (chunk) => void (chunks.push(chunk) === 2 && (await server.stop()));
  const { warnings } = await join(stores, { output: new WritableStream({ write }) });
  expectBytes(Buffer.concat(chunks), data);
  expect(warnings.join()).toMatch(/is unreachable: the connection failed/);
});

test("repair restores lost shards, but takes no unreachable store for an empty one", async () => {
  const { places, stores } = await stored();
  await stores[3].remove("data.07.shard");
  for (const matches of [() => true, isDownload]) {
    places[2].proxy.fault = atFirst(Infinity, 503, matches);
    await expectRejection(repair(stores), "unreachable", /nothing was rebuilt/);
  }
  places[2].proxy.fault = () => undefined;
  expect((await repair(stores)).sets[0].restored).toEqual([
    { shard: 7, location: `${stores[3].location}/data.07.shard` },
  ]);
  expect((await verify(stores)).status).toBe("healthy");
});

test("a wrong credential is reported as that", async () => {
  const { places, stores } = await stored();
  const wrong = places.map(({ open }) =>
    open({ credentials: { ...credentials, secretAccessKey: "wrong" } }),
  );
  const { warnings, report } = await join([wrong[0], ...stores.slice(1)]);
  expect([warnings.join(), shardsThatAre("missing", report)]).toEqual([
    expect.stringMatching(/refused the credentials/),
    [],
  ]);
  for (const verb of [join, verify, repair]) {
    await expectRejection(verb([...wrong.slice(0, 2), ...stores.slice(2)]), "access-denied");
  }
});

test.each([
  ["a part", ({ method }) => method === "PUT"],
  ["a completion", ({ method, url }) => method === "POST" && url.includes("uploadId")],
])("a split that fails at %s leaves no shard and no upload", async (_, matches) => {
  const { places, stores } = await fourPlaces();
  places[3].proxy.fault = atFirst(Infinity, 500, matches);
  await expectRejection(split(data, { stores }), "unreachable");
  await expectNothingLeft(places);
});

test("an interrupted split aborts its uploads", async () => {
  const { places, stores } = await fourPlaces();
  const stop = new AbortController();
  places[0].proxy.fault = ({ method }) => void (method === "PUT" && stop.abort());
  await expectRejection(split(data, { stores, signal: stop.signal }), "aborted");
  await expectNothingLeft(places);
});
