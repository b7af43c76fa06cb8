import { once } from "node:events";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { noise } from "../support/bytes.js";
import { start } from "../support/cli.js";
import { launch } from "./chromium.js";

const { child: server } = start(process.execPath, ["examples/playground/serve.js"], {
  env: { PORT: "0" },
});
const [url] = /http:\S+/.exec(await once(server.stdout, "data"));
const browser = await launch();
afterAll(() => Promise.all([server.kill(), browser.close()]));

async function open(width = 1180) {
  const page = await browser.newPage({ viewport: { width, height: 800 } });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  onTestFinished(() => page.close().then(() => expect(problems).toEqual([])));
  await page.goto(url);
  const shows = (id, text) =>
    expect.poll(() => page.textContent(`#${id}`), { timeout: 30_000 }).toMatch(text);
  const click = async (...names) => {
    for (const name of names) await page.getByRole("button", { name, exact: true }).click();
  };
  const shoot = (selector, name) =>
    page.locator(selector).screenshot({ path: `screenshots/${name}.png` });
  await shows("margin", /4 more/);
  return { page, shows, click, shoot };
}

test("the margin shrinks, the picture comes back, and one loss more is explained", async () => {
  const { page, shows, click, shoot } = await open();
  expect(page.workers().length).toBe(1);
  await click("Destroy shard 2", "Wipe row 4");
  await shows("margin", /2 more/);
  await click("Spray bit rot", "Recover");
  await shows("storage-result", /^Recovered: all 432054 bytes/);
  await shows("margin", /Checksums cannot/);
  await page.locator("#recovered").waitFor();
  await shoot("#storage", "storage");

  await click("Undo all damage");
  await shows("margin", /4 more/);
  await click(
    "Destroy shard 0",
    "Destroy shard 5",
    "Destroy shard 12",
    "Wipe row 7",
    "Wipe row 8",
    "Recover",
  );
  await shows("storage-result", /diagonal has lost 5 cells.*cannot be recovered/s);
  expect([await page.locator(".culprit").count(), await page.isVisible("#recovered")]).toEqual([
    5,
    false,
  ]);
  await shoot("#storage", "storage-lost");
});

test("a file's name shows as text, whether chosen or dropped, and a huge file is refused", async () => {
  const { page, shows, click } = await open();
  const name = "<img src=x onerror=alert(1)>.bin";
  const choose = (size) =>
    page.setInputFiles("#file", { name, mimeType: "text/html", buffer: Buffer.from(noise(size)) });
  await choose(5000);
  await shows("file-name", name);
  await click("Destroy shard 1", "Recover");
  await shows("storage-result", /all 5000 bytes/);
  await choose(2 ** 24 + 1);
  await shows("storage-result", /up to 16 MiB/);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([], "empty.txt"));
    return transfer;
  });
  await page.dispatchEvent("#storage", "drop", { dataTransfer });
  await shows("file-name", "empty.txt");
});

test("decoding works in every field, and fails past the radius", async () => {
  const { page, shows, click, shoot } = await open();
  await shows("decoding-result", /the message is back.*of 1024 coordinates/);
  await shoot("#decoding", "decoding");
  await page.fill("[name=rank]", "12");
  await click("Decode a random word");
  await shows("decoding-result", /^Not decoded/);
  await page.fill("[name=n]", "33");
  await click("Decode a random word");
  await shows("decoding-result", /n = 33 exceeds m = 32/);
  await page.selectOption("[name=decoder]", "euclid");
  for (const [index, m] of [32, 8, 64, 127, 16, 15, 6].entries()) {
    await page.selectOption("[name=field]", { index });
    await shows("decoding-result", new RegExp(`the message is back.*of ${m * m} coordinates`));
  }
});

test("a message is encrypted and decrypted, GPT falls, and Loidreau's mask does not", async () => {
  const { page, shows, click, shoot } = await open();
  await page.fill("#message", "<b>héllo</b>");
  await click("Make a key", "Encrypt", "Decrypt");
  await shows("encryption-result", "Decrypted: <b>héllo</b>");
  await click("Attack Loidreau's mask");
  await shows("attack-result", /^The attack failed/);
  await click("Attack textbook GPT");
  await shows("attack-result", /^Broken in/);
  expect(await page.getByRole("note").innerText()).toMatch(/schemes here are broken/);
  await shoot("#encryption", "encryption");
});

test("it works by keyboard on a narrow screen", async () => {
  const { page, shows, shoot } = await open(340);
  const tabTo = async (name) => {
    const focused = () => document.activeElement.ariaLabel ?? document.activeElement.textContent;
    for (let tabs = 0; (await page.evaluate(focused)) !== name; tabs++) {
      expect(tabs).toBeLessThan(60);
      await page.keyboard.press("Tab");
    }
  };
  for (const [name, key] of [
    ["Destroy shard 3", "Space"],
    ["Wipe row 9", "Enter"],
    ["Recover", "Enter"],
    ["Make a key", "Enter"],
  ]) {
    await tabTo(name);
    await page.keyboard.press(key);
  }
  await shows("margin", /2 more/);
  await shows("storage-result", /^Recovered/);
  await shows("encryption-result", /fingerprint/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  await shoot("body", "narrow");
});
