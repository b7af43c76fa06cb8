import { openSync } from "node:fs";
import { createInterface } from "node:readline";
import { ReadStream } from "node:tty";
import { RankcodeError } from "../errors.js";
import { decodeText } from "../format/text.js";
import { readStart } from "./input.js";
import { printable } from "./terminal.js";

const MAX_PASSPHRASE_FILE = 65536;

export interface PassphraseFlags {
  readonly passphraseFile?: string;
  readonly signal: AbortSignal;
}

/** The terminal itself, as standard input may be carrying the data. */
function openTerminal(): ReadStream | undefined {
  try {
    return new ReadStream(
      openSync(process.platform === "win32" ? "\\\\.\\CONIN$" : "/dev/tty", "r+"),
    );
  } catch {
    return undefined;
  }
}

/** Reads one line after each prompt. With no output stream, readline edits but echoes nothing. */
async function ask(
  terminal: ReadStream,
  prompts: readonly string[],
  signal: AbortSignal,
): Promise<string[]> {
  const reader = createInterface({ input: terminal, terminal: true, signal });
  const lines = reader[Symbol.asyncIterator]();
  const answers: string[] = [];
  try {
    for (const prompt of prompts) {
      process.stderr.write(printable(prompt));
      const { value, done } = await lines.next();
      process.stderr.write("\n");
      if (done) throw new RankcodeError("aborted", "no passphrase was entered");
      answers.push(value);
    }
    return answers;
  } finally {
    reader.close();
    terminal.destroy();
  }
}

/** From the file if one is named, else from the terminal. Several prompts must get one answer. */
export async function readPassphrase(
  prompts: readonly string[],
  { passphraseFile, signal }: PassphraseFlags,
): Promise<string> {
  if (passphraseFile !== undefined)
    return decodeText(await readStart(passphraseFile, MAX_PASSPHRASE_FILE)).split(/\r|\n/)[0];
  const terminal = openTerminal();
  if (terminal === undefined) {
    throw new RankcodeError(
      "passphrase-required",
      "a passphrase is needed, and there is no terminal to ask on; use --passphrase-file",
    );
  }
  const [first, ...repeats] = await ask(terminal, prompts, signal);
  if (repeats.every((repeat) => repeat === first)) return first;
  throw new RankcodeError("wrong-passphrase", "the two passphrases differ; nothing was written");
}
