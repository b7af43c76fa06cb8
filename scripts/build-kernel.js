// Compiles the AssemblyScript kernels and inlines each as base64, so nothing is fetched at run time.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];

mkdirSync("src/kernel/compiled", { recursive: true });
for (const name of ["gf256", "gf2m"]) {
  let wasm;
  const { error, stderr } = await asc.main(
    [`src/kernel/assembly/${name}.ts`, "--outFile", "kernel.wasm", ...FLAGS],
    {
      writeFile: (_path, bytes) => {
        wasm = Buffer.from(bytes);
      },
    },
  );
  if (error) {
    console.error(stderr.toString());
    process.exit(1);
  }
  const source = `export const wasm: string = "${wasm.toString("base64")}";\n`;
  writeFileSync(`src/kernel/compiled/${name}.ts`, source);
}
