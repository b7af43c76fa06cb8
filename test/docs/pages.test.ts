import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, follow, reader } from "../support/docs.js";

const PAGES = [
  "README.md",
  "SECURITY.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const read = (page) => readFileSync(page, "utf8");
const hasCode = (page) => blocksOf(page, "sh").length + blocksOf(page, "js").length > 0;

// The page on S3 needs a server, so test/s3 follows it.
test.each(PAGES.filter((page) => hasCode(page) && page !== "docs/s3.md"))(
  "the code of %s runs",
  (page) => follow(page, reader()),
);

test("a wrong claim or exit code in a page is caught", async () => {
  const { js, sh } = reader();
  await js("[1, 2].length; // 2, as it should be");
  await expect(js("[1, 2].length; // 3")).rejects.toThrow(/AssertionError/);
  await expect(sh("rankcode verify nowhere\ntrue")).rejects.toThrow(/exit 1/);
  await expect(sh("rankcode --help # exits 2")).rejects.toThrow(/exit 1/);
});

test.each(PAGES)("the links of %s lead to files and headings that exist", (page) => {
  const anchors = (file) =>
    [...read(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(file) || (anchor && !anchors(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});

test("the page on errors has every code", () => {
  const codes = (text, pattern) => [...text.matchAll(pattern)].map(([, code]) => code).sort();
  expect(codes(read("docs/errors.md"), /^\| `([a-z-]+)` \|/gm)).toEqual(
    codes(read("src/errors.ts"), /^ {2}\| "([a-z-]+)"/gm),
  );
});
