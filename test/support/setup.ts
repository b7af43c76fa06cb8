import fc from "fast-check";

fc.configureGlobal({ seed: 1985, numRuns: 40 });
