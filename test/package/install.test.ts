// The package as a user gets it. These tests install from the registry.

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { start } from "../support/cli.js";

const root = mkdtempSync(join(tmpdir(), "rankcode-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));
const ENTRIES = ["", "/storage", "/storage/fs", "/storage/s3", "/crypto", "/lab"].map(
  (path) => `rankcode${path}`,
);

async function run(cwd, command, ...given) {
  const { code, stdout, stderr } = await start(command, given, { cwd });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

async function install(project, source) {
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true }');
  await run(project, "npm", "install", "--no-audit", "--no-fund", source);
}

const [packed, cloned] = [join(root, "packed"), join(root, "cloned")];
beforeAll(async () => {
  await run(".", "npm", "pack", "--pack-destination", root);
  await install(packed, join(root, readdirSync(root)[0]));
  await install(cloned, `git+${pathToFileURL(resolve("."))}`);
});

describe.each([
  ["npm pack", packed],
  ["a git URL", cloned],
])("installed from %s", (_, project) => {
  test("the command splits and joins", async () => {
    const rankcode = (...given) =>
      run(project, join(project, "node_modules/.bin/rankcode"), ...given);
    await rankcode("split", "package.json", "-o", "shards");
    rmSync(join(project, "shards/package.json.00.shard"));
    expect(await rankcode("join", "shards", "-o", "-")).toBe(
      readFileSync(join(project, "package.json"), "utf8"),
    );
  });

  test("import and require give the same exports", async () => {
    const program = `for (const entry of ${JSON.stringify(ENTRIES)}) import(entry).then((imported) => {
      const [name] = Object.keys(imported);
      console.log(name !== undefined && require(entry)[name] === imported[name]);
    })`;
    expect(await run(project, process.execPath, "-e", program)).toBe(
      "true\n".repeat(ENTRIES.length),
    );
  });
});

test("no dependency has an install script", () => {
  const { packages } = JSON.parse(readFileSync(join(packed, "package-lock.json"), "utf8"));
  expect(Object.keys(packages)).toContain("node_modules/age-encryption");
  expect(Object.keys(packages).filter((name) => packages[name].hasInstallScript)).toEqual([]);
});

test.each(["nodenext", "preserve"])(
  "strict TypeScript with module %s sees the types",
  async (module) => {
    writeFileSync(
      join(packed, "program.mts"),
      `${ENTRIES.map((entry, i) => `export * as entry${i} from "${entry}";`).join("\n")}
    import { binaryField, GabidulinCode } from "rankcode";
    import { decrypt, encrypt, keygen } from "rankcode/crypto";
    import { join, split } from "rankcode/storage";
    const { publicKey, secretKey } = keygen();
    const { shards } = await split(await encrypt(new Blob(["text"]).stream(), publicKey));
    export const plain: Uint8Array = await decrypt((await join(shards)).data, secretKey);
    // @ts-expect-error
    new GabidulinCode(binaryField(8), { n: 8, k: 4 }).decode([], { decoder: "unknown" });`,
    );
    const tsc = resolve("node_modules/typescript/bin/tsc");
    const flags = ["--strict", "--noEmit", "--target", "es2022", "--module", module];
    expect(await run(packed, process.execPath, tsc, ...flags, "program.mts")).toBe("");
  },
);

describe("a browser bundler", () => {
  const bundle = (entry) =>
    buildSync({
      stdin: { contents: `export * from "${entry}"`, resolveDir: packed },
      bundle: true,
      format: "esm",
      platform: "browser",
      write: false,
    });

  test.each(ENTRIES.filter((entry) => !entry.endsWith("/fs")))(
    "takes %s without a warning",
    (entry) => {
      expect(bundle(entry).warnings).toEqual([]);
    },
  );

  test.each([
    ["rankcode/crypto", /lowms|age-encryption|post-quantum/],
    ["rankcode/lab", /overbeckAttack/],
  ])("finds nothing of %s in rankcode/storage", (entry, mark) => {
    const [own, storage] = [entry, "rankcode/storage"].map((name) =>
      mark.test(bundle(name).outputFiles[0].text),
    );
    expect({ own, storage }).toEqual({ own: true, storage: false });
  });
});
