import { copyFileSync, mkdirSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { expectBytes, KIB, noise } from "../support/bytes.js";
import { workspace } from "../support/cli.js";

const data = noise(300 * KIB);
const shard = (j) => `shards/photo.raw.${String(j).padStart(2, "0")}.shard`;

async function splitPhoto(flags = "-o shards") {
  const space = workspace();
  space.write("photo.raw", data);
  const { stdout, stderr } = await space.run(`split photo.raw --stripe-size 64KiB ${flags}`);
  space.remove("photo.raw");
  return { ...space, stdout, stderr };
}

test("split, damage, verify, repair and join", async () => {
  const { run, read, write, remove, hashes, stdout } = await splitPhoto();
  expect(stdout).toMatch(/survives any 4 lost shards/);
  const digest = /Digest: ([0-9a-f]{64})/.exec(stdout)[1];
  const original = hashes("shards");
  expect((await run("verify shards")).stdout).toMatch(/Healthy. Margin: 4 more/);

  remove(shard(0), shard(13));
  for (let j = 1; j < 13; j++) write(shard(j), read(shard(j)).fill(0, 0, 100));
  const { stdout: map } = await run("verify shards", 3);
  expect(map).toMatch(/00 {2}-{15} {2}missing\n +01 {2}X\.{14} {2}damaged/);
  expect(map).toMatch(/Margin: 1 more shard or row/);

  expect((await run(`join shards --expect ${digest}`)).stderr).toMatch(
    /warning: shards 00, 13 are missing/,
  );
  expectBytes(read("photo.raw"), data);
  await run("repair shards");
  expect(hashes("shards")).toEqual(original);
});

test("shards are dealt across folders, with a warning, and go back to the emptiest", async () => {
  const { run, list, remove, hashes, stderr } = await splitPhoto("-o a -o b/deep -o c");
  expect(stderr).toMatch(/warning: a gets 5 shards/);
  expect(list("c")).toEqual(["02", "05", "08", "11"].map((j) => `photo.raw.${j}.shard`));
  const original = hashes("c");
  remove("c");
  await run("repair a b/deep c");
  expect(hashes("c")).toEqual(original);
});

test("renamed, repeated and single shards work, and other files are passed over", async () => {
  const { run, path, write, list } = await splitPhoto();
  for (const [j, name] of list("shards").entries())
    renameSync(path(`shards/${name}`), path(j < 7 ? `shards/${99 - j}` : `loose${j}`));
  copyFileSync(path("shards/99"), path("shards/again"));
  write("shards/notes.txt", "not a shard");
  mkdirSync(path("shards/folder"));
  expectBytes((await run("join loose12 shards loose9 loose10 loose9 -o -")).bytes, data);
});

test("pipes in and out, and a range", async () => {
  const { run } = workspace();
  await run("split - -o shards --name piped -k 3 -p 2", 0, { input: data });
  expectBytes((await run("join shards -o -")).bytes, data);
  expectBytes((await run("join shards --range 10-1033")).bytes, data.subarray(10, 1034));
  expectBytes((await run("join shards --range=-5")).bytes, data.subarray(-5));
});

test("several sets need --set, and verify goes through all", async () => {
  const { run } = await splitPhoto();
  const { id } = JSON.parse(
    (await run("split - -o shards --name note --json", 0, { input: "hi" })).stdout,
  );
  expect((await run("join shards", 2)).stderr).toMatch(new RegExp(`--set[^]*${id} {2}"note"`));
  expect((await run(`join shards -o - --set ${id.slice(0, 8)}`)).stdout).toBe("hi");
  expect(JSON.parse((await run("verify shards --json")).stdout).sets.length).toBe(2);
});

test("beyond repair: exit 1, the lost ranges, no wrong byte, and --salvage", async () => {
  const { run, read, write, list } = await splitPhoto();
  for (let j = 0; j < 5; j++) write(shard(j), read(shard(j)).fill(0, 8000, 14_000));
  const { stderr } = await run("join shards", 1);
  expect(stderr).toMatch(/bytes 65536-131071 .* cannot be recovered/);
  expect(list()).toEqual(["shards"]);
  expectBytes((await run("join shards -o -", 1)).bytes, data.subarray(0, 64 * KIB));
  await run("verify shards", 1);
  await run("repair shards", 1);
  await run("join shards --salvage", 1);
  expectBytes(read("photo.raw"), data.slice().fill(0, 64 * KIB, 128 * KIB));
});

test("each verb speaks JSON, failures included", async () => {
  const { run, stdout } = await splitPhoto("-o shards --json");
  const json = async (line, code?) => JSON.parse((await run(`${line} --json`, code)).stdout);
  const { id, digest } = JSON.parse(stdout);
  expect(await json("join shards")).toMatchObject({ report: { id, digest, name: "photo.raw" } });
  expect(await json("repair shards")).toMatchObject({
    status: "healthy",
    sets: [{ restored: [] }],
  });
  expect(await json(`inspect ${shard(12)}`)).toMatchObject({
    kind: "shard",
    id,
    shard: 12,
    role: "parity",
    size: data.length,
  });
  expect(await json(`join shards -o x --expect ${"0".repeat(64)}`, 1)).toMatchObject({
    error: { code: "digest-mismatch" },
  });
});

test.each(["é".repeat(127), `${"x".repeat(251)}.bin`, "日本 語+%&.txt"])(
  "the name %s comes back",
  async (name) => {
    const { run, write, read, remove } = workspace();
    write(name, "content");
    await run(["split", name, "-o", "shards"]);
    remove(name);
    await run("join shards");
    expect(`${read(name)}`).toBe("content");
  },
);

test.each(["../escape", "/tmp/escape", "..", "-", "\x1b[2J\x07evil\u202e"])(
  "the stored name %j stays in the folder, and off the terminal",
  async (name) => {
    const { run, list } = workspace();
    const outputs = [
      await run(["split", "-", "-o", "shards", `--name=${name}`], 0, { input: "content" }),
    ];
    for (const verb of ["join shards", "verify shards", "verify shards --json"])
      outputs.push(await run(verb));
    expect(list().length).toBe(2);
    expect(outputs.map(({ stdout, stderr }) => stdout + stderr).join("")).not.toMatch(
      /[^\P{Cc}\n]|\p{Bidi_Control}/u,
    );
  },
);

test.each([
  ["split . -o shards", 2, /tar c/],
  ["split nothing -o shards", 1, /cannot read nothing: no such file/],
  ["split - -o shards -k 0", 2, /from 1 to 254/],
  ["split - -o shards --stripe-size lots", 2, /such as 32MiB/],
  ["split -", 2, /--output/],
  ["join .", 1, /no shards were found/],
  ["join . --range 9-1", 2, /START-END/],
  ["join s3://bucket/prefix", 1, /no S3 credentials/],
  ["frobnicate", 2, /unknown command/],
])("%s exits %i and names the cause", async (line, code, message) => {
  expect((await workspace().run(line, code)).stderr).toMatch(message);
});

test("a runtime without WebAssembly gets a clear error", async () => {
  const { stderr } = await workspace().run("split - -o shards", 1, { node: ["--jitless"] });
  expect(stderr).toMatch(/no WebAssembly SIMD/);
});
