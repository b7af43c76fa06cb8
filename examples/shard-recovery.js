// Splits a real file, damages every shard, and gets the file back.
//   node examples/shard-recovery.js [FILE]      (the default is Node's own program)

import { createHash } from "node:crypto";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { join, split, verify } from "rankcode/storage";
import { FileStore } from "rankcode/storage/fs";

const file = process.argv[2] ?? process.execPath;
const original = await readFile(file).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
const folder = await mkdtemp(path.join(tmpdir(), "rankcode-"));
const store = new FileStore(folder);

try {
  const set = await split(original, { name: path.basename(file), stores: [store] });
  console.log(`Split ${set.name} (${set.size} bytes) into ${set.k}+${set.parity} shards.`);

  const head = Math.min(4096, Math.floor(set.shardSize / set.rows));
  console.log(`Deleting three shards, and zeroing the first ${head} bytes of all the others.`);
  console.log("Reed-Solomon striping would not survive the second part.\n");
  for (const [shard, location] of set.locations.entries()) {
    if ([1, 6, 12].includes(shard)) await rm(location);
    else await writeFile(location, new Uint8Array(head), { flag: "r+" });
  }

  const [report] = (await verify(store)).sets;
  for (const { shard, status, damage } of report.shards) {
    const rows = damage.flatMap((stripe) => stripe.rows);
    const mark = (_, row) => (status === "missing" ? "-" : rows.includes(row) ? "X" : ".");
    const marks = Array.from({ length: set.rows }, mark).join("");
    console.log(`  shard ${String(shard).padStart(2, "0")}  ${marks}  ${status}`);
  }

  const { data } = await join(store, { expect: set.digest });
  const [before, after] = [original, data].map((bytes) =>
    createHash("sha256").update(bytes).digest("hex"),
  );
  console.log(`\nSHA-256 before: ${before}\nSHA-256 after:  ${after}`);
  console.log(before === after ? "The file is back, byte for byte." : "The hashes differ.");
  process.exitCode = before === after ? 0 : 1;
} finally {
  await rm(folder, { recursive: true });
}
