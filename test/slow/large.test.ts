import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { FileStore } from "../../src/storage/fs.js";
import { join, split } from "../../src/storage/index.js";
import { expectBytes, KIB, MIB, noise } from "../support/bytes.js";
import { workspace } from "../support/cli.js";

/** Counts the bytes that are read from a folder. */
class MeteredStore extends FileStore {
  bytesRead = 0;

  async read(name, offset, into) {
    this.bytesRead += into.length;
    return super.read(name, offset, into);
  }
}

async function splitMebibytes(count) {
  const space = workspace();
  const [store, hash] = [new MeteredStore(space.path("shards")), createHash("sha256")];
  let index = 0;
  const input = new ReadableStream({
    pull(controller) {
      if (index === count) return controller.close();
      const chunk = noise(MIB, index++);
      hash.update(chunk);
      controller.enqueue(chunk);
    },
  });
  const { size } = await split(input, { stores: [store] });
  return { ...space, store, size, sha256: hash.digest("hex") };
}

test("a file of over 4 GiB comes back with four shards lost", async () => {
  const { store, size, sha256, remove } = await splitMebibytes(4200);
  expect(size).toBeGreaterThan(2 ** 32);
  remove(...["00", "04", "07", "09"].map((j) => `shards/data.${j}.shard`));
  const hash = createHash("sha256");
  await join(store, { output: new WritableStream({ write: (chunk) => void hash.update(chunk) }) });
  expect(hash.digest("hex")).toBe(sha256);
  const start = 4150 * MIB;
  expectBytes((await join(store, { range: { start, end: start + 99 } })).data, noise(100, 4150));
});

test("1 KiB from the middle of 1 GiB fetches at most 2 MiB, or 8 MiB with its shard lost", async () => {
  const { store, remove } = await splitMebibytes(1024);
  const fetched = async () => {
    store.bytesRead = 0;
    const { data } = await join(store, { range: { start: 512 * MIB, end: 512 * MIB + KIB - 1 } });
    expectBytes(data, noise(KIB, 512));
    return store.bytesRead;
  };
  expect(await fetched()).toBeLessThanOrEqual(2 * MIB);
  remove("shards/data.00.shard");
  expect(await fetched()).toBeLessThanOrEqual(8 * MIB);
});
