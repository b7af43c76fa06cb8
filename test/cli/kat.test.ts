import { resolve } from "node:path";
import { expect, test } from "vitest";
import { workspace } from "../support/cli.js";

test("kat check passes the project's vectors", async () => {
  const { stdout } = await workspace().run([
    "kat",
    "check",
    resolve("vectors/sagemath.json"),
    resolve("vectors/kem.json"),
  ]);
  expect(stdout).toMatch(/267 passed, 0 failed\n.*48 passed, 0 failed/);
});

test.each(["GF(2^9)", "GF(3^5)", "GF(256^5)", "Q(zeta_7)"])(
  "kat generate writes cases over %s that kat check reads",
  async (field) => {
    const { run } = workspace();
    const { stdout } = await run(`kat generate --seed s --field ${field} -n 5 -k 1`);
    expect((await run("kat check -", 0, { input: stdout })).stdout).toMatch(/[5-9] passed/);
  },
);

test("kat check names each case that disagrees", async () => {
  const { run } = workspace();
  const file = JSON.parse((await run("kat generate --seed s")).stdout);
  file.cases[1].messages[0][0] = "0";
  const { stdout } = await run("kat check -", 1, { input: JSON.stringify(file) });
  expect(stdout.match(/^FAIL \S+/gm)).toEqual([`FAIL ${file.cases[1].name}:`]);
});

test("a bad file fails, and a bad flag is wrong usage", async () => {
  const { run } = workspace();
  expect((await run("kat check -", 1, { input: "{" })).stderr).toMatch(/not JSON/);
  expect((await run("kat generate --seed s --field GF(2^8) -n 9", 2)).stderr).toMatch(/exceeds m/);
});
