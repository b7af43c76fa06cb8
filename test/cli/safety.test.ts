import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { expectBytes, KIB, noise } from "../support/bytes.js";
import { workspace } from "../support/cli.js";

const data = noise(300 * KIB);
const SPLIT = "split file -o shards --stripe-size 64KiB";

async function prepared() {
  const space = workspace();
  space.write("file", data);
  await space.run(SPLIT);
  return space;
}

describe.each([
  ["a full disk", "ENOSPC", 1],
  ["Ctrl-C", "SIGINT", "SIGINT"],
  ["a kill", "SIGKILL", "SIGKILL"],
])("%s leaves earlier files whole, and a retry works", (_, FAULT, code) => {
  const fault = { env: { FAULT }, node: ["--import", pathToFileURL("test/support/fault.js").href] };
  // Only a kill can leave a temporary file behind.
  const kept = (hashes) =>
    Object.entries(hashes).filter(([name]) => !(FAULT === "SIGKILL" && name.endsWith(".tmp")));

  test("during split", async () => {
    const { run, write, hashes } = await prepared();
    const before = hashes("shards");
    write("file", noise(200 * KIB, "newer"));
    const { stderr } = await run(`${SPLIT} --force`, code, fault);
    expect(stderr).toMatch({ ENOSPC: /disk is full/, SIGINT: /interrupted/, SIGKILL: /^$/ }[FAULT]);
    expect(kept(hashes("shards"))).toEqual(kept(before));
    await run(`${SPLIT} --force`);
    expectBytes((await run("join shards -o -")).bytes, noise(200 * KIB, "newer"));
  });

  test("during join", async () => {
    const { run, write, read } = await prepared();
    write("out", "earlier");
    await run("join shards -o out --force", code, fault);
    expect(`${read("out")}`).toBe("earlier");
    await run("join shards -o out --force");
    expectBytes(read("out"), data);
  });

  test("during repair", async () => {
    const { run, write, read, remove, hashes } = await prepared();
    const whole = hashes("shards");
    remove("shards/file.01.shard");
    write("shards/file.02.shard", read("shards/file.02.shard").fill(0, 900, 999));
    const before = hashes("shards");
    await run("repair shards", code, fault);
    expect(kept(hashes("shards"))).toEqual(kept(before));
    await run("repair shards");
    expect(kept(hashes("shards"))).toEqual(kept(whole));
  });
});

test("Ctrl-C stops a split that waits for its pipe", async () => {
  const { launch, list } = workspace();
  const running = launch("split - -o .", { input: "open" });
  await expect.poll(() => list().length, { timeout: 20_000 }).toBe(14);
  running.child.kill("SIGINT");
  expect((await running).code).toBe("SIGINT");
  expect(list()).toEqual([]);
});

test("nothing is overwritten without --force, and an input never", async () => {
  const { run, read, hashes } = await prepared();
  const before = hashes("shards");
  expect((await run(SPLIT, 1)).stderr).toMatch(/exists already.*--force/);
  expect((await run("join shards", 1)).stderr).toMatch(/exists already/);
  for (const line of [
    "join shards -o shards/file.03.shard --force",
    "join shards/file.03.shard shards -o ./shards/../shards/file.03.shard --force",
    "split shards/file.03.shard --name file -o shards --force",
  ]) {
    expect((await run(line, 1)).stderr).toMatch(/is an input/);
  }
  expect(hashes("shards")).toEqual(before);
  expectBytes(read("file"), data);
});

test("a reader that closes the pipe gets a message, not a trace", async () => {
  const { launch } = await prepared();
  const running = launch("join shards -o -");
  running.child.stdout.destroy();
  expect(await running).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^rankcode: .*closed the pipe\n$/),
  });
});
