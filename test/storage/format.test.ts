import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import xxhash from "xxhash-wasm";
import { decodeCbor, encodeCbor } from "../../src/format/cbor.js";
import { Random, RankcodeError } from "../../src/index.js";
import { join, verify } from "../../src/storage/index.js";
import { isPrime, times } from "../../src/util.js";
import { expectBytes, MIB, mutate } from "../support/bytes.js";
import { expectRejection, orRefused } from "../support/errors.js";
import { framer, makeSet } from "../support/sets.js";

const { h64Raw } = await xxhash();
const sha256 = (bytes) => new Uint8Array(createHash("sha256").update(bytes).digest());

/** A reader of healthy data shards that follows docs/shard-format.md, and no code of the first. */
function secondReader(shards) {
  const parts = [];
  let [offset, digest] = [0, new Uint8Array(32)];
  for (;;) {
    const record = (shard, at) =>
      decodeCbor(shard.subarray(at + 5, at + 5 + shard[at + 4]), "frame");
    const [, id, k, parity, stripeSize, , index, , length, last] = record(shards[0], offset);
    const m = [3, 5, 15, 17, 51, 85, 255].find((degree) => degree >= k + parity);
    let frameBytes = 64 + Math.ceil((length + 1136) / (m * k));
    while (!isPrime(frameBytes)) frameBytes++;
    const cells = times(k * m, (cell) => {
      const [j, row] = [Math.floor(cell / m), cell % m];
      const frame = Buffer.from(
        shards[j].slice(offset + row * frameBytes, offset + (row + 1) * frameBytes),
      );
      expect(frame.toString("hex", 0, 4)).toBe("89524b53");
      expect(record(frame, 0)).toEqual([1, id, k, parity, stripeSize, j, index, row, length, last]);
      expect(frame.readBigUInt64LE(48)).toBe(h64Raw(frame.subarray(0, 48)));
      expect(frame.readBigUInt64LE(56)).toBe(h64Raw(frame.subarray(64), frame.readBigUInt64LE(48)));
      return frame.subarray(64);
    });
    const payload = Buffer.concat(cells);
    const data = payload.subarray(0, length);
    const seal = decodeCbor(
      payload.subarray(length + 2, length + 2 + payload.readUInt16LE(length)),
      "seal",
    );
    const content = sha256(
      Buffer.concat(
        times(Math.ceil(length / MIB), (i) => sha256(data.subarray(i * MIB, (i + 1) * MIB))),
      ),
    );
    const previous = digest;
    digest = sha256(
      encodeCbor([
        "rankcode/stripe",
        1,
        id,
        k,
        parity,
        stripeSize,
        index,
        length,
        last,
        seal[0],
        previous,
        content,
      ]),
    );
    expect(seal.slice(1)).toEqual([previous, content, digest]);
    parts.push(data);
    offset += m * frameBytes;
    if (last)
      return {
        data: Buffer.concat(parts),
        name: seal[0],
        digest: Buffer.from(digest).toString("hex"),
      };
  }
}

test.each([0, 5000, 4 * MIB])(
  "a second reader opens a set of %i bytes from the format page",
  async (size) => {
    const set = await makeSet(size, { k: 3, parity: 2, stripeSize: 1.5 * MIB, name: "név" });
    const { data, name, digest } = secondReader(set.shards);
    expectBytes(data, set.data);
    expect([name, digest]).toEqual(["név", set.digest]);
  },
);

test("the format page's interpolation gives every parity cell", async () => {
  const [k, m] = [4, 15];
  const { shards, shardSize } = await makeSet(900, { k, parity: 2 });
  const mul = (a, b) => (b ? (b & 1 ? a : 0) ^ mul((a << 1) ^ (a & 128 ? 0x11d : 0), b >> 1) : 0);
  const power = (a, e) => times(e, () => a).reduce(mul, 1);
  const div = (a, b) => mul(a, power(b, 254));
  const point = (j) => power(2, (j * 255) / m);
  const w = (d, j) => div(shards[j][((d + j) % m) * (shardSize / m) + 64], d + j < m ? 1 : 2);
  const interpolated = (d, j) =>
    times(k, (i) =>
      times(k, (l) => (l === i ? w(d, i) : div(point(j) ^ point(l), point(i) ^ point(l)))).reduce(
        mul,
      ),
    ).reduce((a, b) => a ^ b);
  for (const j of [4, 5])
    expect(times(m, (d) => w(d, j))).toEqual(times(m, (d) => interpolated(d, j)));
});

/** A header with a valid checksum over any record. */
function headerOf(record) {
  const header = Buffer.alloc(64);
  header.set([0x89, 0x52, 0x4b, 0x53, record.length, ...record].slice(0, 48));
  header.writeBigUInt64LE(h64Raw(header.subarray(0, 48)), 48);
  return header;
}

const id = new Uint8Array(16);
test.each([
  ["a huge stripe", [1, id, 10, 4, 2 ** 32 - 1, 0, 0, 0, 5, 1], "malformed"],
  ["a huge shape", [1, id, 60_000, 4, 4096, 0, 0, 0, 5, 1], "malformed"],
  ["a huge length", [1, id, 10, 4, 4096, 0, 0, 0, 2 ** 31, 1], "malformed"],
  ["a later version", [2, id], "unsupported-version"],
  [
    "the largest stripe that is allowed",
    [1, id, 1, 1, 250 * MIB, 0, 0, 0, 499 * MIB, 1],
    "unrecoverable",
  ],
  ["stripe four billion", [1, id, 1, 1, 1024, 0, 2 ** 32 - 1, 0, 1024, 1], "unrecoverable"],
])("a lone frame that claims %s is refused without allocating for it", async (_, record, code) => {
  const before = process.memoryUsage().arrayBuffers;
  await expectRejection(join([headerOf(encodeCbor(record))]), code);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(16 * MIB);
});

test("mutated frames under valid checksums give a frame, nothing, or a RankcodeError", async () => {
  const set = await makeSet(3000, { k: 2, parity: 1, stripeSize: 1024 });
  const record = set.shards[0].slice(5, 5 + set.shards[0][4]);
  const random = new Random("frames");
  let accepted = 0;
  for (let i = 0; i < 1500; i++) {
    const header = headerOf(mutate(record, random));
    if (!orRefused(() => framer.read(header))) continue;
    accepted++;
    const shard = Buffer.concat([header, set.shards[0].subarray(64)]);
    expectBytes((await join([shard, ...set.shards.slice(1)])).data, set.data);
    const alone = await verify(mutate(shard, random)).catch((error) => error);
    expect(alone instanceof RankcodeError || alone.status === "unrecoverable").toBe(true);
  }
  expect(accepted).toBeGreaterThan(100);
});
