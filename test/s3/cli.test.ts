import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { expectBytes, MIB, noise } from "../support/bytes.js";
import { workspace } from "../support/cli.js";
import { credentials } from "../support/s3.js";
import { place } from "./places.js";

const data = noise(2 * MIB);
const variables = ({ proxy }) => ({
  AWS_ENDPOINT_URL: proxy.endpoint,
  AWS_ACCESS_KEY_ID: credentials.accessKeyId,
  AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey,
});

test("one set spans a folder, the variables' endpoint and a profile's", async () => {
  const [first, second] = [await place(0), await place(1)];
  const { run, write, path, remove, hashes } = workspace(variables(first));
  mkdirSync(path(".aws"));
  write(".aws/config", `[profile other]\nendpoint_url = ${second.proxy.endpoint}\n`);
  write(
    ".aws/credentials",
    "[other]\naws_access_key_id = test:tester\naws_secret_access_key = testing\n",
  );
  const places = ["disk", `s3://${first.bucket}/a b+c`, `s3://${second.bucket}/set?profile=other`];

  await run(["split", "-", "-k", "4", "-p", "2", ...places.flatMap((at) => ["-o", at])], 0, {
    input: data,
  });
  expect((await second.store.list()).map(({ name }) => name)).toEqual([
    "stdin.02.shard",
    "stdin.05.shard",
  ]);
  const original = hashes("disk");
  remove("disk");
  expectBytes((await run(["join", ...places, "-o", "-"])).bytes, data);
  expectBytes((await run(["join", ...places, "--range", "5-9"])).bytes, data.subarray(5, 10));
  await run(["verify", ...places], 3);
  await run(["repair", ...places]);
  expect(hashes("disk")).toEqual(original);
  expect((await run(["inspect", `${places[1]}/stdin.04.shard`])).stdout).toMatch(
    /Shard 04 \(parity\)/,
  );
});

test("a wrong secret is named and never shown", async () => {
  const at = await place();
  const { run } = workspace({ ...variables(at), AWS_SECRET_ACCESS_KEY: "hunter2" });
  for (const line of [`split - -o s3://${at.bucket}`, `join s3://${at.bucket} --json`]) {
    const { stdout, stderr } = await run(line, 1);
    expect(stderr).toMatch(/refused the credentials/);
    expect(stdout + stderr).not.toContain("hunter2");
  }
});

test("Ctrl-C aborts the uploads", async () => {
  const at = await place();
  const running = workspace(variables(at)).launch(`split - -o s3://${at.bucket}`, {
    input: "open",
  });
  await expect.poll(at.uploads, { timeout: 30_000 }).toBe(14);
  running.child.kill("SIGINT");
  expect([(await running).code, await at.uploads()]).toEqual(["SIGINT", 0]);
});
