import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";
import { sha256 } from "./bytes.js";

export const CLI = resolve("dist/cli.js");
const INHERITED = Object.entries(process.env).filter(([name]) => !/^AWS_/.test(name));

export function start(command, args, { cwd, env, input } = {}) {
  const child = spawn(command, args, { cwd, env: { ...Object.fromEntries(INHERITED), ...env } });
  const [out, err] = [[], []];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  child.stdin.on("error", () => undefined);
  if (input !== "open") child.stdin.end(input);
  const done = new Promise((settle, fail) => {
    child.on("error", fail).on("close", (code, signal) => {
      const bytes = Buffer.concat(out);
      settle({ code: code ?? signal, bytes, stdout: `${bytes}`, stderr: `${Buffer.concat(err)}` });
    });
  });
  return Object.assign(done, { child });
}

/** An empty folder for one test, and the built command run in it. */
export function workspace(environment = {}) {
  const root = mkdtempSync(join(tmpdir(), "rankcode-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);
  const list = (folder = ".") => readdirSync(path(folder)).sort();
  const launch = (line, { env, input, node = [] } = {}) =>
    start(process.execPath, [...node, CLI, ...(Array.isArray(line) ? line : line.split(" "))], {
      cwd: root,
      env: { HOME: root, ...environment, ...env },
      input,
    });
  return {
    root,
    path,
    list,
    launch,
    read: (name) => readFileSync(path(name)),
    write: (name, content) => writeFileSync(path(name), content),
    remove: (...names) => void names.map((name) => rmSync(path(name), { recursive: true })),
    hashes: (folder) =>
      Object.fromEntries(
        list(folder).map((name) => [name, sha256(readFileSync(join(root, folder, name)))]),
      ),
    /** Checks the exit code, and that no stack trace came out. */
    async run(line, code: number | string = 0, options = {}) {
      const result = await launch(line, options);
      expect(result.code, result.stderr).toBe(code);
      expect(result.stderr).not.toMatch(/^\s+at /m);
      return result;
    },
  };
}
