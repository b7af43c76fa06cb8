import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { against, digits, race, table } from "../measure.js";
import { CLI, program } from "../scratch.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const sizes = ["", "/storage", "/storage/fs", "/storage/s3", "/crypto", "/lab"].map((entry) => {
  const stdin = { contents: `export * from "rankcode${entry}"`, resolveDir: root };
  const { outputFiles } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    external: ["node:*"],
    write: false,
  });
  return [`\`rankcode${entry}\``, `${digits(gzipSync(outputFiles[0].contents).length / 1024)} KiB`];
});
table("Entry points, minified and gzipped with their dependencies", ["entry point", "size"], sizes);

const node = (...given) => program(process.execPath, ...given);
const { bare, help } = await race({ bare: node("-e", "0"), help: node(CLI, "--help") }, 21);
const { check } = await race(
  { check: node(CLI, "kat", "check", `${root}/vectors/sagemath.json`) },
  3,
);
table(
  "Start-up and known answers",
  ["command", "time", "target"],
  [
    [
      `\`rankcode --help\`, where \`node -e 0\` takes ${digits(bare)} ms`,
      ...against(help, " ms", { most: 1.5 * bare + 30 }),
    ],
    ["`rankcode kat check` on the SageMath cases", ...against(check / 1000, " s", { most: 20 })],
  ],
);
