import { readdirSync, readFileSync } from "node:fs";
import { test } from "vitest";
import { reader } from "../support/docs.js";

/** An example without imports of its own may use the core, and the entry point that it lies in. */
function withImports(code, file) {
  if (code.startsWith("import ")) return code;
  const own = /^(storage|crypto|lab)\//.exec(file)?.[1];
  const entries = ["rankcode", ...(own ? [`rankcode/${own}`] : [])];
  return (
    entries.map((entry) => `Object.assign(globalThis, await import("${entry}"));\n`).join("") + code
  );
}

const examples = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [...readFileSync(`src/${file}`, "utf8").matchAll(/@example\n(.*?)(?:\* @|\*\/)/gs)].map(
      ([, text], i) => ({
        name: `${file} (${i + 1})`,
        code: withImports(text.replace(/^ *\* ?/gm, ""), file),
      }),
    ),
  );

test.each(examples)("the example in $name runs, and gives what it says", ({ code }) =>
  reader().js(code),
);
