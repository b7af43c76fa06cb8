// These need Debian's age, and util-linux's script for a terminal.

import { expect, test } from "vitest";
import { expectBytes, MIB, noise } from "../support/bytes.js";
import { CLI, start, workspace } from "../support/cli.js";

function onTerminal({ root }, line, input?) {
  const command = line.replaceAll("rankcode", '"$NODE" "$CLI"');
  return start("script", ["-qec", command, "/dev/null"], {
    cwd: root,
    input,
    env: { NODE: process.execPath, CLI },
  });
}

test("age opens a file that has a native recipient beside ours", async () => {
  const { run, read, root } = workspace();
  const data = noise(MIB);
  await start("age-keygen", ["-o", "native"], { cwd: root });
  await run("keygen -o me");
  await run(`encrypt -r me.pub -r ${/age1\w+/.exec(`${read("native")}`)[0]} -o sealed`, 0, {
    input: data,
  });
  expectBytes((await start("age", ["-d", "-i", "native", "sealed"], { cwd: root })).bytes, data);
});

test("a terminal gets a progress bar, and no binary output", async () => {
  const space = workspace();
  space.write("file", noise(MIB));
  await space.run("keygen -o me");
  expect((await onTerminal(space, "rankcode split file -o shards")).stdout).toMatch(
    /Splitting \[#+\] 100%/,
  );
  for (const line of ["join shards -o -", "encrypt -r me.pub file"]) {
    const { code, stdout } = await onTerminal(space, `rankcode ${line}`);
    expect([code, stdout.trim()]).toEqual([2, expect.stringMatching(/^rankcode: binary output/)]);
  }
});

test("a passphrase is asked for twice, and is not shown", async () => {
  const space = workspace();
  const running = onTerminal(space, "rankcode keygen -o me --passphrase", "open");
  running.child.stdout.on(
    "data",
    (chunk) => /Passphrase( again)?: $/.test(chunk) && running.child.stdin.write("open sesame\r"),
  );
  const { code, stdout } = await running;
  expect([code, stdout.includes("sesame")]).toEqual([0, false]);
  space.write("phrase", "open sesame");
  await space.run("encrypt -r me.pub -o sealed", 0, { input: "hello" });
  expect((await space.run("decrypt -i me sealed --passphrase-file phrase")).stdout).toBe("hello");
});

test("a device that is really full gets a message", async () => {
  const { run } = workspace();
  await run("split - -o shards", 0, { input: "content" });
  expect((await run("join shards -o /dev/full", 1)).stderr).toMatch(/disk is full/);
});
