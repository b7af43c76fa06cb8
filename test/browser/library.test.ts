import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { Random } from "../../src/index.js";
import { credentials, makeBucket, startSwift } from "../support/s3.js";
import { launch } from "./chromium.js";

const ENTRIES = ["rankcode", "rankcode/crypto", "rankcode/storage", "rankcode/storage/s3"];
const contents = ENTRIES.map((entry) => `export * from "${entry}";`).join("");
const [bundle] = buildSync({
  stdin: { contents, resolveDir: "." },
  bundle: true,
  write: false,
  globalName: "rankcode",
}).outputFiles;

// The page comes from the S3 server's own origin, so that it needs no CORS rule.
const [browser, server] = [await launch(), await startSwift()];
afterAll(() => Promise.all([browser.close(), server.stop()]));
const page = await browser.newPage();
await page.goto(`${server.endpoint}/info`);
await page.addScriptTag({ content: bundle.text });

test.each([
  ["sagemath", "checkVectors", 267],
  ["kem", "checkKemVectors", 48],
])("the vectors in %s.json pass", async (name, check, passed) => {
  const text = readFileSync(`vectors/${name}.json`, "utf8");
  expect(
    await page.evaluate((given) => rankcode[given.check](given.text), { check, text }),
  ).toEqual({ passed, failures: [] });
});

test("a seed gives the same values as in Node", async () => {
  expect(await page.evaluate(() => [...new rankcode.Random("seed").bytes(40)])).toEqual([
    ...new Random("seed").bytes(40),
  ]);
});

test("shards go to S3 and come back", async () => {
  const options = {
    endpoint: server.endpoint,
    bucket: await makeBucket(server.endpoint),
    credentials,
  };
  const text = await page.evaluate(async (given) => {
    const store = new rankcode.S3Store(given);
    await rankcode.split(new File(["from a browser"], "a b+é.txt"), { stores: [store] });
    await store.remove("a b+é.txt.00.shard");
    return new TextDecoder().decode((await rankcode.join(store)).data);
  }, options);
  expect(text).toBe("from a browser");
});
