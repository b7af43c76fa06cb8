import { copyFileSync } from "node:fs";
import { defineConfig } from "tsup";

const library = {
  index: "src/index.ts",
  storage: "src/storage/index.ts",
  "storage/fs": "src/storage/fs.ts",
  "storage/s3": "src/storage/stores/s3/index.ts",
  crypto: "src/crypto/index.ts",
  lab: "src/lab/index.ts",
};

export default defineConfig({
  entry: { ...library, cli: "src/cli/main.ts" },
  dts: process.env.NO_DTS ? false : { entry: library },
  format: "esm",
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  removeNodeProtocol: false,
  splitting: true,
  // Drops the bare imports between chunks, which a user's bundler would warn of.
  treeshake: { moduleSideEffects: false },
  clean: true,
  silent: true,
  // Installed on its own, cbor-x brings a native addon and an install script, so it is bundled.
  noExternal: [/^cbor-x/],
  onSuccess: async () => copyFileSync("node_modules/cbor-x/LICENSE", "dist/cbor-x.LICENSE"),
});
