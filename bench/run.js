// npm run bench [-- SECTION...] prints the tables of docs/benchmarks.md and docs/damage.md.

import { runSections } from "./sections.js";

runSections("sections", [
  "codec",
  "commands",
  "recovery",
  "s3",
  "decoders",
  "kem",
  "files",
  "package",
  "damage",
]);
