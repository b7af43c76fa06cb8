import { fstatSync, type Stats } from "node:fs";
import { open } from "node:fs/promises";
import { dirname } from "node:path";
import { checkSignal, RankcodeError } from "../errors.js";
import type { StoreWriter } from "../storage/store.js";
import { createFile, onFile, writeFully } from "../storage/stores/fs.js";
import { sameFile, statOf } from "./input.js";
import { reserveStdout } from "./terminal.js";

export interface OutputOptions {
  readonly force?: boolean;
  readonly signal: AbortSignal;
  /** Files that must not be replaced, whatever `force` says. */
  readonly inputs?: readonly (Stats | undefined)[];
  readonly mode?: number;
}

const nothing = async (): Promise<void> => undefined;

export function refuseTerminal(): RankcodeError {
  return new RankcodeError(
    "invalid-argument",
    "binary output is not written to a terminal; use -o FILE or a pipe",
  );
}

export function refuseInput(path: string): RankcodeError {
  return new RankcodeError(
    "exists",
    `${path} is an input, and is never overwritten; choose another output`,
  );
}

/** Whether bytes can go to a terminal as they are. */
function isPlainText(chunk: Uint8Array, decoder: TextDecoder): boolean {
  try {
    return !/[^\P{Cc}\t\n\r]/u.test(decoder.decode(chunk, { stream: true }));
  } catch {
    return false;
  }
}

function standardOutput(signal: AbortSignal): StoreWriter {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  const write = (chunk: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      const stop = (): void => resolve();
      signal.addEventListener("abort", stop);
      process.stdout.write(chunk, (error) => {
        signal.removeEventListener("abort", stop);
        return error ? reject(error) : resolve();
      });
    });
  return {
    async write(chunks) {
      if (process.stdout.isTTY && !chunks.every((chunk) => isPlainText(chunk, decoder)))
        throw refuseTerminal();
      for (const chunk of chunks) {
        checkSignal(signal);
        await onFile("write to", "standard output", () => write(chunk));
      }
    },
    close: nothing,
    commit: nothing,
    abort: nothing,
  };
}

/** A device or a named pipe is written to; renaming would put a plain file in its place. */
async function device(path: string): Promise<StoreWriter> {
  const file = await onFile("write", path, () => open(path, "w"));
  const close = (): Promise<void> => file.close();
  return {
    write: (chunks) => onFile("write", path, () => writeFully(file, chunks)),
    close,
    commit: nothing,
    abort: close,
  };
}

/** A file that appears whole or not at all, or standard output for "-". */
export async function openOutput(
  path: string,
  { force, signal, inputs = [], mode }: OutputOptions,
): Promise<StoreWriter> {
  const existing = path === "-" ? fstatSync(1) : statOf(path);
  if (inputs.some((input) => sameFile(input, existing)))
    throw refuseInput(path === "-" ? "standard output" : path);
  if (path === "-" || path === "/dev/stdout") {
    reserveStdout();
    return standardOutput(signal);
  }
  if (/^s3:\/\//i.test(path))
    throw new RankcodeError("invalid-argument", "the output must be a local file, or -");
  if (existing?.isFIFO() || existing?.isCharacterDevice() || (existing?.isBlockDevice() && force))
    return device(path);
  return createFile(dirname(path), path, { overwrite: force, mode });
}

/** Commits what `fill` wrote, or drops it if anything fails. */
export async function finish<T>(
  writer: () => StoreWriter | undefined,
  signal: AbortSignal,
  fill: () => Promise<T>,
): Promise<T> {
  try {
    const result = await fill();
    await writer()?.close();
    checkSignal(signal);
    await writer()?.commit();
    return result;
  } catch (error) {
    await writer()?.abort().catch(nothing);
    throw error;
  }
}

export async function writeOutput(
  path: string,
  options: OutputOptions,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  const writer = await openOutput(path, options);
  await finish(
    () => writer,
    options.signal,
    async () => {
      for await (const chunk of chunks) await writer.write([chunk]);
    },
  );
}
