import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { start } from "../support/cli.js";

const EXPECTED = {
  "characteristic-zero.js": /An error of rank 2 hid \[\(1 0 2 0 0 -1\), \(1\/2 0 0 3 0 0\)\]/,
  "check-vectors.js": /^267 passed, 0 failed/,
  "decoders-side-by-side.js": /transform-domain.*All correct: true/s,
  "encrypt-then-shard.js": /Identical: true/,
  "gpt-and-its-break.js":
    /owner decrypts: true.*attacker decrypts: true.*attack-failed.*toy key: true/s,
  "network-coding.js": /2 dimensions lost, 2 injected: Meet at the old bridge at noon\./,
  "shard-recovery.js": /X\.{14} {2}damaged.*before: (\w{64})\n.*after: +\1\nThe file is back/s,
};

test.each(readdirSync("examples").filter((name) => name.endsWith(".js")))(
  "%s shows what it is about",
  async (name) => {
    const { code, stdout, stderr } = await start(process.execPath, [`examples/${name}`]);
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(EXPECTED[name]);
  },
);
