// Runs the code of the docs as a reader would: in an empty project, against the built package.

import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { MIB, noise } from "./bytes.js";
import { CLI, start, workspace } from "./cli.js";

const CLAIM = /^(?!const |let |for )(\S.*); \/\/ (true|false|-?\d+|"[^"]*"|\[.*\])(?:[:,] .*)?$/gm;
const CHECK = `import { deepStrictEqual } from "node:assert";
const claim = (value, expected) => deepStrictEqual(
  JSON.parse(JSON.stringify(value instanceof Uint8Array ? [...value] : value)), expected);
`;

/** The fenced blocks of a page in one language. Those that call npm are what CI itself runs. */
export function blocksOf(page, language) {
  return [...readFileSync(page, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms)]
    .filter(([, tag, code]) => tag === language && !code.startsWith("npm "))
    .map(([, , code]) => code);
}

/** A project with rankcode installed, and the files that the docs speak of. */
export function reader(environment = {}) {
  const space = workspace();
  for (const folder of ["node_modules", "bin", "project"]) mkdirSync(space.path(folder));
  symlinkSync(resolve("."), space.path("node_modules/rankcode"));
  symlinkSync(resolve("node_modules/age-encryption"), space.path("node_modules/age-encryption"));
  symlinkSync(resolve("vectors"), space.path("vectors"));
  writeFileSync(space.path("bin/rankcode"), '#!/bin/sh\nexec "$NODE" "$CLI" "$@"\n', {
    mode: 0o755,
  });
  space.write("photo.raw", noise(2 * MIB));
  space.write("notes.txt", "Meet at noon.\n");
  space.write("project/main.c", "int main;\n");
  const PATH = space.path("bin") + delimiter + process.env.PATH;
  const env = { HOME: space.root, NODE: process.execPath, CLI, PATH, ...environment };

  async function run(command, given, code) {
    const result = await start(command, [...given, code], { cwd: space.root, env });
    if (result.code !== 0) throw new Error(`exit ${result.code} from\n${code}\n${result.stderr}`);
  }
  return {
    ...space,
    /** A line `expression; // value` must have that value. */
    js: (code) =>
      run(
        process.execPath,
        ["--input-type=module", "-e"],
        CHECK + code.replace(CLAIM, "claim($1, $2);"),
      ),
    /** Every command must succeed, but for a line `command # exits N`. */
    sh: (code) =>
      run(
        "bash",
        ["-euo", "pipefail", "-c"],
        code.replace(/^(.*?) +# exits (\d).*$/gm, "s=0; $1 || s=$?; test $s = $2"),
      ),
  };
}

/** Runs a page's shell blocks in order, and then each of its programs. */
export async function follow(page, project) {
  for (const language of ["sh", "js"]) {
    for (const code of blocksOf(page, language)) await project[language](code);
  }
}
