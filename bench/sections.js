import { cpus } from "node:os";

/** Runs the modules of a folder that the command line names, or else all of them. */
export async function runSections(folder, sections) {
  const asked = process.argv.slice(2);
  if (asked.some((name) => !sections.includes(name))) {
    console.error(`The sections are ${sections.join(", ")}.`);
    process.exit(2);
  }
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const name of asked.length > 0 ? asked : sections) await import(`./${folder}/${name}.js`);
}
