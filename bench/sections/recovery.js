import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { flip, lie, rot } from "../harm.js";
import { against, duration, race, table } from "../measure.js";
import { command, makeFile, path, program, remove, shardPath } from "../scratch.js";

const join = (folder, exit) =>
  command(`join ${folder} -o joined`, { exit, before: () => remove("joined") });
const rows = [];

makeFile("file", 256);
await command("split file -o clean")();
for (const [name, harm, exit, most] of [
  ["three lying shards", lie(1, 5, 8), 0, 4],
  ["one rotten byte per 50 KB in every shard", rot(50_000), 0, 10],
  ["every 997th byte flipped in every shard", flip(997), 0, undefined],
  ["five lying shards, refused", lie(0, 2, 5, 8, 11), 1, 10],
]) {
  mkdirSync(path("damaged"), { recursive: true });
  for (let j = 0; j < 14; j++)
    writeFileSync(shardPath("damaged", j), harm(readFileSync(shardPath("clean", j)), j));
  const task = join("damaged", exit);
  const { clean, own } = await race({ clean: join("clean"), own: task }, 5);
  if (exit === 0) await program("cmp", "file", "joined")();
  rows.push([
    name,
    duration(own),
    ...against(own / clean, "×", { most }),
    ...against(task.peak, " MiB", { most: 256 }),
  ]);
}
remove("file", "joined", "clean", "damaged");
table(
  "Recovery of 256 MiB",
  ["damage", "time", "to a clean join", "target", "peak memory", "target"],
  rows,
);
