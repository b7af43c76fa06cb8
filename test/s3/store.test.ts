import { inspect } from "node:util";
import { expect, test } from "vitest";
import { startUpload } from "../../src/storage/stores/s3/upload.js";
import { expectBytes, MIB, noise } from "../support/bytes.js";
import { expectRejection } from "../support/errors.js";
import { credentials } from "../support/s3.js";
import { atFirst, isDownload, place } from "./places.js";

async function finish(writer, bytes) {
  await writer.write([bytes]);
  await writer.close();
  await writer.commit();
}

const put = async (store, name, bytes) => finish(await store.create(name), bytes);
const isCompletion = ({ method, url }) => method === "POST" && url.includes("uploadId=");

async function get(store, name, offset, length) {
  const into = new Uint8Array(length);
  return into.subarray(0, await store.read(name, offset, into));
}

test("a file goes up in parts, and comes back by ranges", async () => {
  const { store, proxy } = await place();
  const data = noise(11 * MIB);
  await put(store, "file", data);
  expect(proxy.requests.filter((line) => line.includes("partNumber")).length).toBe(3);
  expect(await store.list()).toEqual([{ name: "file", size: data.length }]);
  expectBytes(await get(store, "file", 5 * MIB - 5, 10), data.subarray(5 * MIB - 5, 5 * MIB + 5));
  expectBytes(await get(store, "file", data.length - 3, 10), data.subarray(-3));
  expectBytes(await get(store, "file", data.length, 10), new Uint8Array(0));
  await expectRejection(store.create("file"), "exists");
  await store.remove("file");
  await expectRejection(get(store, "file", 0, 1), "not-found");
});

test("keys with spaces, +, %, & and non-ASCII text work", async () => {
  const { store } = await place(1, { prefix: "a b+c%20d&é/日本" });
  const names = ["100% & more", "<tag> 'quote' (x)*!?#=", "a b+c%2B", "ünï 語 🙂"];
  for (const name of names) await put(store, name, Buffer.from(name));
  expect((await store.list()).map(({ name }) => name)).toEqual(names);
  for (const name of names) expectBytes(await get(store, name, 0, 99), Buffer.from(name));
});

test("a listing follows every page", async () => {
  const { store, proxy } = await place();
  const { client, prefix } = store.bucket;
  const queue = Array.from({ length: 1010 }, (_, i) => `${prefix}a+b &${i}`).values();
  const lane = async () => {
    for (const key of queue) await client.send({ method: "PUT", key }, async () => undefined);
  };
  await Promise.all([lane(), lane(), lane(), lane()]);
  expect(new Set((await store.list()).map(({ name }) => name)).size).toBe(1010);
  expect(proxy.requests.at(-1)).toContain("continuation-token");
});

test("past the direct parts, segments are copied in, so that the part count stays low", async () => {
  const { store, proxy, uploads } = await place();
  const data = noise(27 * MIB);
  const plan = { partBytes: 5 * MIB, directParts: 1, partsPerSegment: 2 };
  await finish(await startUpload(store.bucket, "set/file", undefined, plan), data);
  expect(proxy.requests.filter((line) => line.includes("/file?partNumber")).length).toBe(4);
  expectBytes(await get(store, "file", 0, 28 * MIB), data);
  const everything = await store.bucket.client.send({ method: "GET", key: "" }, (reply) =>
    reply.xml(),
  );
  expect([everything.match(/<Key>[^<]*/g), await uploads()]).toEqual([["<Key>set/file"], 0]);
});

test.each([500, 503, "reset", "stall", "short"])(
  "a passing fault (%s) is retried, up and down",
  async (fault) => {
    const { store, proxy } = await place(0, { timeout: 2000 });
    const data = noise(MIB);
    const count = fault === "stall" ? 1 : 2;
    proxy.fault = atFirst(
      count,
      fault,
      ({ method }) => method === (fault === "short" ? "POST" : "PUT"),
    );
    await put(store, "file", data);
    proxy.fault = atFirst(count, fault, isDownload);
    expectBytes(await get(store, "file", 0, MIB), data);
    expect(proxy.requests.filter((line) => /^GET .*file$/.test(line)).length).toBe(count + 1);
  },
);

test("an error inside a 200 reply to the completion is an error", async () => {
  const { store, proxy } = await place();
  proxy.fault = atFirst(Infinity, "error in 200", isCompletion);
  await expectRejection(put(store, "file", noise(9)), "unreachable", /HTTP 200 InternalError/);
  expect(await store.list()).toEqual([]);
});

test("a completion whose reply was lost still counts", async () => {
  const { store, proxy } = await place();
  proxy.fault = atFirst(1, "lost", isCompletion);
  await put(store, "file", noise(9));
  expect(await store.list()).toEqual([{ name: "file", size: 9 }]);
});

test("a wrong secret and a missing bucket are named, and no secret shows", async () => {
  const { open } = await place();
  const store = open({ credentials: { ...credentials, secretAccessKey: "hunter2" } });
  const error = await expectRejection(store.list(), "access-denied", /refused the credentials/);
  expect(inspect([error, store], { depth: 9 })).not.toContain("hunter2");
  await expectRejection(open({ bucket: "nowhere" }).list(), "not-found", /bucket does not exist/);
});
