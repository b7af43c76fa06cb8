import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

/**
 * Runs the modules of a folder that the command line names, or else all of them. Each gets its own
 * process, since the memory that one leaves behind would slow every command that the next one starts.
 */
export function runSections(folder, sections) {
  const asked = process.argv.slice(2);
  if (asked.some((name) => !sections.includes(name))) {
    console.error(`The sections are ${sections.join(", ")}.`);
    process.exit(2);
  }
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const name of asked.length > 0 ? asked : sections) {
    const file = fileURLToPath(new URL(`${folder}/${name}.js`, import.meta.url));
    if (spawnSync(process.execPath, [file], { stdio: "inherit" }).status !== 0) process.exit(1);
  }
}
