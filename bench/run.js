// npm run bench [-- SECTION...] prints the tables of docs/benchmarks.md and docs/damage.md.

import { cpus } from "node:os";

const SECTIONS = [
  "codec",
  "commands",
  "recovery",
  "s3",
  "decoders",
  "kem",
  "files",
  "package",
  "damage",
];
const asked = process.argv.slice(2);
if (asked.some((name) => !SECTIONS.includes(name))) {
  console.error(`The sections are ${SECTIONS.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of asked.length > 0 ? asked : SECTIONS) await import(`./sections/${name}.js`);
