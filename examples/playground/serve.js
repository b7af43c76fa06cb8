// Bundles the page with the built package, and serves it on loopback. PORT chooses the port.

import { createServer } from "node:http";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src blob: data:";

const { outputFiles } = await build({
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: ["index.html", "style.css", "page/main.js", "worker/worker.js"],
  entryNames: "[name]",
  loader: { ".html": "copy" },
  outdir: "site",
  format: "esm",
  bundle: true,
  write: false,
  // The package declares itself free of side effects, which the page's own modules are not.
  ignoreAnnotations: true,
});
const files = new Map(outputFiles.map(({ path, contents }) => [`/${basename(path)}`, contents]));

const server = createServer(({ url }, response) => {
  const name = url.replace(/\?.*/s, "").replace(/^\/$/, "/index.html");
  if (!files.has(name)) return response.writeHead(404).end();
  const headers = {
    "content-type": `${TYPES[extname(name)]}; charset=utf-8`,
    "content-security-policy": POLICY,
  };
  return response.writeHead(200, headers).end(files.get(name));
});
server.on("error", (error) => {
  console.error(`The playground cannot listen (${error.code}); set PORT to a free port.`);
  process.exitCode = 1;
});
server.listen(Number(process.env.PORT ?? 8985), "127.0.0.1", () => {
  console.log(`The playground is at http://127.0.0.1:${server.address().port}/`);
});
