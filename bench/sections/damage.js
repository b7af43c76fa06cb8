// One file in 14 pieces by three tools, and the same damage done to each tool's pieces.

import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { join, RankcodeError, split } from "../../dist/storage.js";
import { all, cut, flip, lie, lose, overwrite, rot, slip, zeroHead } from "../harm.js";
import { duration, table } from "../measure.js";
import { nativeRebuild } from "../native-peer.js";
import { MIB, noise, path, remove, run } from "../scratch.js";

const data = noise(20 * MIB, "file");
const PIECE = data.length / 10;
const count = (length) => Array.from({ length }, (_, i) => i);

async function rankcode() {
  const { shards } = await split(data, { seed: "damage" });
  const refused = (error) => (error instanceof RankcodeError ? undefined : Promise.reject(error));
  return {
    pieces: shards,
    recover: (pieces) => join(pieces).then((result) => result.data, refused),
  };
}

/** Ten parts of the file and four volumes, with par2's default of 2,000 blocks. */
async function par2() {
  const parts = count(10).map((j) => `part${j}`);
  const read = (name) => readFileSync(path("par2", name));
  const lay = (names, pieces) => {
    remove("par2");
    mkdirSync(path("par2"));
    for (const [j, piece] of pieces.entries())
      if (piece) writeFileSync(path("par2", names[j]), piece);
  };
  const call = (...given) => run("par2", given, { cwd: path("par2") });
  lay(
    parts,
    count(10).map((j) => data.subarray(j * PIECE, (j + 1) * PIECE)),
  );
  await call("create", "-b2000", "-c800", "-n4", "-u", "set.par2", ...parts);
  const names = [...parts, ...readdirSync(path("par2")).filter((name) => name.includes(".vol"))];
  return {
    pieces: names.map(read),
    async recover(pieces) {
      lay(names, pieces);
      const { code } = await call(
        "repair",
        names.findLast((_, j) => pieces[j]),
      );
      return code === 0 ? Buffer.concat(parts.map(read)) : undefined;
    },
  };
}

/** Blocks of 64 KiB, each with a CRC that is kept out of harm's way, but which a liar also forges. */
async function striped() {
  const BLOCK = 65536;
  const stripes = count(PIECE / BLOCK).map((s) =>
    Buffer.concat([data.subarray(s * 10 * BLOCK, (s + 1) * 10 * BLOCK)], 14 * BLOCK),
  );
  const block = (bytes, i) => bytes.subarray(i * BLOCK, (i + 1) * BLOCK);
  for (const stripe of stripes) await nativeRebuild(stripe, [10, 11, 12, 13]);
  const sums = stripes.map((stripe) => count(14).map((j) => crc32(block(stripe, j))));
  return {
    pieces: count(14).map((j) => Buffer.concat(stripes.map((stripe) => block(stripe, j)))),
    async recover(pieces, liars) {
      const parts = [];
      for (const [s, expected] of sums.entries()) {
        const blocks = pieces.map((piece) =>
          Buffer.concat([block(piece ?? Buffer.alloc(0), s)], BLOCK),
        );
        const lost = count(14).filter(
          (j) => !liars.includes(j) && crc32(blocks[j]) !== expected[j],
        );
        if (lost.length > 4) return undefined;
        const stripe = Buffer.concat(blocks);
        if (lost.length > 0) await nativeRebuild(stripe, lost);
        parts.push(stripe.subarray(0, 10 * BLOCK));
      }
      return Buffer.concat(parts);
    },
  };
}

const share = (part) => Math.floor(part * PIECE);
const KINDS = [
  ["four shards lost", lose(0, 3, 6, 9)],
  ["first 4 KiB of every shard zeroed, three lost", all(zeroHead(4096), lose(0, 3, 6))],
  ["last 5% cut off every shard, three lost", all(cut(0.05), lose(0, 3, 6))],
  [
    "the same 64 KiB overwritten in every shard, two lost",
    all(overwrite(share(0.45), 65536), lose(0, 3)),
  ],
  ["the same 15% of every shard overwritten", overwrite(share(0.4), share(0.15))],
  ["one rotten byte per 50 KB in every shard", rot(50_000)],
  ["one rotten byte per 5 KB in every shard", rot(5000)],
  ["every 997th byte flipped in every shard, two lost", all(flip(997), lose(0, 3))],
  ["three bytes inserted into every shard", slip],
  ["three lying shards", lie(1, 5, 8), [1, 5, 8]],
  ["four lying shards", lie(1, 2, 5, 8), [1, 2, 5, 8]],
  [
    "the same 23% of every shard overwritten, across five rows",
    overwrite(share(0.39), share(0.23)),
  ],
  ["the same 35% of every shard overwritten", overwrite(share(0.3), share(0.35))],
  ["five shards lost", lose(0, 2, 4, 6, 8)],
];

async function timed(work) {
  const start = performance.now();
  return [await work(), duration(performance.now() - start)];
}

const tools = [];
for (const tool of [rankcode, par2, striped]) tools.push(await timed(tool));
const size = ({ pieces }) => (Buffer.concat(pieces).length / data.length).toFixed(2);
const rows = [
  ["making the shards: time, size", ...tools.map(([tool, time]) => `${time}, ${size(tool)}×`)],
];
for (const [name, harm, liars = []] of KINDS) {
  const cells = [];
  for (const [{ pieces, recover }] of tools) {
    const damaged = pieces.map((piece, j) => harm(Buffer.from(piece), j));
    const [found, time] = await timed(() => recover(damaged, liars));
    cells.push(found ? (data.equals(found) ? `yes, ${time}` : "**wrong bytes**") : "no");
  }
  rows.push([name, ...cells]);
}
remove("par2");
table("Damage to 20 MiB at 10+4", ["damage", "rankcode", "par2", "striped Reed–Solomon"], rows);
