// The papers count single steps, which the package does not export. So these runs bundle the source.

import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const MODULES = [
  "index",
  "crypto/lowms",
  "gabidulin/decoders/key-equation",
  "gabidulin/decoders/loidreau",
  "gabidulin/decoders/syndrome",
  "gabidulin/decoders/welch-berlekamp",
];
const [bundle] = buildSync({
  stdin: {
    contents: MODULES.map((name) => `export * from "./${name}.ts";`).join(""),
    resolveDir: fileURLToPath(new URL("../../src", import.meta.url)),
  },
  bundle: true,
  format: "esm",
  write: false,
}).outputFiles;

export const source = await import(
  `data:text/javascript;base64,${Buffer.from(bundle.text).toString("base64")}`
);
