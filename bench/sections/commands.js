import { rmSync, statSync } from "node:fs";
import { against, duration, race, table } from "../measure.js";
import { command, MIB, makeFile, program, remove, shardPath } from "../scratch.js";

const openssl = program("openssl", "dgst", "-sha256", "file");
const split = command("split file -o shards", { before: () => remove("shards") });
const join = command("join shards -o joined", { before: () => remove("joined") });
const loseFour = () => [0, 3, 6, 9].map((j) => rmSync(shardPath("shards", j), { force: true }));
const copy = async () => {
  remove("copy");
  return program("cp", "file", "copy")();
};
const rows = [];

makeFile("file", 1024);
for (const [name, task, most] of [
  ["split", split, 2],
  ["join, four data shards lost", join, 2],
  ["`cp`, which only reads and writes", copy, undefined],
]) {
  const { own, peer } = await race({ own: task, peer: openssl }, 9);
  rows.push([name, duration(own), ...against(own / peer, "×", { most })]);
  loseFour();
}
await program("cmp", "file", "joined")();
remove("copy");
const excess = statSync(shardPath("shards", 1)).size / ((1024 * MIB) / 10) - 1;

// The last stripe is largest just below a multiple of the stripe size.
makeFile("file", 1023);
await split();
loseFour();
await join();
const others = ["verify", "repair"].map((verb) =>
  command(`${verb} shards`, { exit: verb === "verify" ? 3 : 0 }),
);
for (const task of others) await task();
remove("file", "joined", "shards");

table(
  "Whole commands on 1 GiB",
  ["work", "time", "figure", "target"],
  [
    ...rows,
    [
      "peak memory of split, join, verify and repair",
      "",
      ...against(Math.max(...[split, join, ...others].map(({ peak }) => peak)), " MiB", {
        most: 256,
      }),
    ],
    ["size beyond n/k", "", ...against(100 * excess, "%", { most: 0.1 })],
  ],
);
