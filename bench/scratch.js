// Files in a RAM disk, and commands run on them.

import { spawn } from "node:child_process";
import { createCipheriv, createHash } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

export const MIB = 2 ** 20;
export const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const REPORT_PEAK = new URL("report-peak.js", import.meta.url).href;

const root = mkdtempSync(join(existsSync("/dev/shm") ? "/dev/shm" : tmpdir(), "rankcode-bench-"));
process
  .on("exit", () => rmSync(root, { recursive: true, force: true }))
  .on("SIGINT", () => process.exit(130));

export const path = (...names) => join(root, ...names);
export const shardPath = (folder, j) => path(folder, `file.${String(j).padStart(2, "0")}.shard`);

export function remove(...names) {
  for (const name of names) rmSync(path(name), { recursive: true, force: true });
}

export function noise(length, seed) {
  const key = createHash("md5").update(String(seed)).digest();
  return createCipheriv("aes-128-ctr", key, Buffer.alloc(16)).update(Buffer.alloc(length));
}

export function makeFile(name, mebibytes) {
  remove(name);
  for (let i = 0; i < mebibytes; i++) appendFileSync(path(name), noise(MIB, i));
}

export async function run(command, given, { cwd = root, env } = {}) {
  const start = performance.now();
  const child = spawn(command, given, {
    cwd,
    // Extra certificates would add their loading time to every start of Node.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, "close")]);
  return { code, stderr, milliseconds: performance.now() - start };
}

/** A task that runs the command. It keeps its highest use of memory, in MiB, as `peak`. */
export function command(line, { exit = 0, before, env } = {}) {
  const task = async () => {
    await before?.();
    const { code, stderr, milliseconds } = await run(
      process.execPath,
      ["--import", REPORT_PEAK, CLI, ...line.split(" ")],
      { env },
    );
    if (code !== exit) throw new Error(`rankcode ${line} exited with ${code}: ${stderr}`);
    task.peak = Math.max(task.peak ?? 0, /peak (\d+)/.exec(stderr)[1] / 1024);
    return milliseconds;
  };
  return task;
}

/** A task that runs another program. */
export function program(name, ...given) {
  return async () => {
    const { code, stderr, milliseconds } = await run(name, given);
    if (code !== 0) throw new Error(`${name} exited with ${code}: ${stderr}`);
    return milliseconds;
  };
}
