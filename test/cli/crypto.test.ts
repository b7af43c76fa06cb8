import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { expectBytes, KIB, noise } from "../support/bytes.js";
import { workspace } from "../support/cli.js";

const data = noise(200 * KIB);

async function encrypted() {
  const space = workspace();
  space.write("plain", data);
  await space.run("keygen -o me");
  await space.run("encrypt -r me.pub plain -o sealed");
  return space;
}

test("keygen, encrypt and decrypt, for two recipients", async () => {
  const { run, read, path } = await encrypted();
  expect(statSync(path("me")).mode & 0o777).toBe(0o600);
  await run("keygen -o you --params lowms-79");
  await run("encrypt -r me.pub -r you.pub plain -o both");
  await run("decrypt -i you both -o opened");
  expectBytes(read("opened"), data);
});

test("encrypt | split and join | decrypt", async () => {
  const { run } = await encrypted();
  await run("split - -o shards", 0, {
    input: (await run("encrypt -r me.pub", 0, { input: data })).bytes,
  });
  expectBytes(
    (await run("decrypt -i me", 0, { input: (await run("join shards -o -")).bytes })).bytes,
    data,
  );
});

test("inspect describes keys and files, and prints no secret", async () => {
  const { run, read } = await encrypted();
  const [secret, open, file] = await Promise.all(
    ["me", "me.pub", "sealed"].map((name) => run(`inspect ${name} --json`)),
  );
  const { fingerprint } = JSON.parse(open.stdout);
  expect(`${read("me.pub")}`).toContain(fingerprint);
  expect(JSON.parse(secret.stdout)).toEqual({
    kind: "secret-key",
    params: "lowms-61",
    fingerprint,
    locked: false,
  });
  expect(JSON.parse(file.stdout)).toMatchObject({
    size: data.length,
    recipients: [{ params: "lowms-61" }],
  });
  expect((await run("inspect plain", 1)).stderr).toMatch(/not a shard, a key or an encrypted file/);
});

test("each failure has its own message, and leaves no output", async () => {
  const { run, read, write, list } = await encrypted();
  await run("keygen -o other");
  write(
    "damaged",
    `${read("me")}`.replace(/(?<=-\n.{50})./, (c) => (c === "A" ? "B" : "A")),
  );
  write("short", read("sealed").subarray(0, -5000));
  write("changed", read("sealed").with(100_000, read("sealed")[100_000] ^ 1));
  const before = list();
  for (const [line, message] of [
    ["-i damaged sealed", /damaged: the key is damaged/],
    ["-i me.pub sealed", /this is a public key/],
    ["-i other sealed", /not encrypted to the key/],
    ["-i me short", /truncated/],
    ["-i me changed", /altered/],
  ]) {
    expect((await run(`decrypt ${line} -o out`, 1)).stderr).toMatch(message);
  }
  expect(list()).toEqual(before);
});

test("a key and an input are never overwritten", async () => {
  const { run } = await encrypted();
  expect((await run("keygen -o me", 1)).stderr).toMatch(/exists already/);
  expect((await run("decrypt -i me sealed -o me --force", 1)).stderr).toMatch(/is an input/);
  expect((await run("encrypt -r me.pub plain -o plain --force", 1)).stderr).toMatch(/is an input/);
});

test("a locked key opens with a passphrase file from any system", async () => {
  const { run, write } = workspace();
  write("unix", "open sesame\n");
  write("windows", Buffer.from("\ufeffopen sesame\r\n", "utf16le"));
  write("wrong", "open barley");
  await run("keygen -o me --passphrase-file unix");
  await run("encrypt -r me.pub -o sealed", 0, { input: "hello" });
  expect((await run("decrypt -i me sealed --passphrase-file windows")).stdout).toBe("hello");
  expect((await run("decrypt -i me sealed --passphrase-file wrong", 1)).stderr).toMatch(
    /does not unlock/,
  );
  expect((await run("inspect me")).stdout).toMatch(/locked with a passphrase/);
});
