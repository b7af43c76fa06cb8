#!/usr/bin/env node
import { CommanderError } from "commander";
import { messageOf, RankcodeError } from "../errors.js";
import { EXIT } from "./exit.js";
import { buildProgram } from "./program.js";
import { printError, printJson } from "./terminal.js";

const USAGE_CODES = ["invalid-argument", "ambiguous-set"];
const SIGNALS = { SIGINT: 2, SIGTERM: 15, SIGHUP: 1 } as const;

const interrupt = new AbortController();
let received = 0;
for (const [name, number] of Object.entries(SIGNALS)) {
  // The first signal lets the command clean up. A second one meets the default handler.
  process.once(name, () => {
    received = number;
    interrupt.abort();
  });
}
// A closed pipe is reported by the write that met it.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

function fail(error: unknown, json: boolean): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  const known = error instanceof RankcodeError;
  const code = known ? error.code : "io";
  const message =
    code === "aborted" ? "interrupted; no earlier file was changed" : messageOf(error);
  if (json) printJson({ error: { code, message }, report: (error as { report?: unknown }).report });
  printError(message, code === "ambiguous-set");
  return USAGE_CODES.includes(code) ? EXIT.usage : EXIT.failed;
}

const session = { signal: interrupt.signal, json: false, exitCode: EXIT.done as number };
try {
  await buildProgram(session).parseAsync();
  process.exitCode = session.exitCode;
} catch (error) {
  process.exitCode = fail(error, session.json);
}
// A read from a pipe or a terminal may still be pending, and would keep the process alive.
if (received > 0 && process.exitCode !== EXIT.done) process.kill(process.pid, received);
