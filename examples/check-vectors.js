// Holds another implementation against this one. docs/vectors.md gives the schema.
//   node examples/check-vectors.js [FILE]      (the default is the cases from SageMath)

import { readFile } from "node:fs/promises";
import { checkVectors } from "rankcode";

const file = process.argv[2] ?? new URL("../vectors/sagemath.json", import.meta.url);
try {
  const { passed, failures } = checkVectors(await readFile(file));
  for (const { name, problems } of failures)
    console.log(`${JSON.stringify(name)}: ${problems.join("; ")}`);
  console.log(`${passed} passed, ${failures.length} failed`);
  process.exitCode = failures.length > 0 ? 1 : 0;
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
