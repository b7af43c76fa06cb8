// npm run papers [-- SECTION...] prints the tables of docs/papers.md.

import { runSections } from "./sections.js";

runSections("papers", ["counts", "crossover", "failures"]);
