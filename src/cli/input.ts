import { createReadStream, fstatSync, type Stats, statSync } from "node:fs";
import { open } from "node:fs/promises";
import type { Readable } from "node:stream";
import { RankcodeError } from "../errors.js";
import { gather } from "../format/chunks.js";
import { pulled } from "../format/streams.js";
import { onFile } from "../storage/stores/fs.js";
import { type ByteReader, readerOf } from "../storage/stripes-of.js";

export interface Input {
  readonly reader: ByteReader;
  /** Known for regular files. */
  readonly size: number | undefined;
  readonly stats: Stats;
}

const READ_BYTES = 256 * 1024;

/** Undefined for whatever cannot be looked at; opening it gives the reason. */
export function statOf(path: string): Stats | undefined {
  try {
    return path === "-" ? fstatSync(0) : statSync(path);
  } catch {
    return undefined;
  }
}

export function sameFile(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.isFile() === true && a.dev === b?.dev && a.ino === b.ino;
}

async function fileReader(path: string): Promise<ByteReader> {
  const file = await onFile("read", path, () => open(path));
  return {
    read: (into) =>
      onFile("read", path, async () => (await file.read(into, 0, into.length)).bytesRead),
    close: () => void file.close().catch(() => undefined),
  };
}

function pipeReader(pipe: Readable, name: string): ByteReader {
  const chunks: AsyncIterator<Uint8Array> = pipe[Symbol.asyncIterator]();
  const next = async (): Promise<Uint8Array | undefined> =>
    (await onFile("read", name, () => chunks.next())).value;
  return readerOf(pulled(next, async () => void pipe.destroy()));
}

export function streamOf({ reader }: Input): ReadableStream<Uint8Array> {
  const next = async (): Promise<Uint8Array | undefined> => {
    const chunk = new Uint8Array(READ_BYTES);
    const length = await reader.read(chunk);
    if (length === 0) reader.close();
    return length > 0 ? chunk.subarray(0, length) : undefined;
  };
  return pulled(next, async () => reader.close());
}

/** Opens a file, or standard input for "-". `advice` is what to do about a folder. */
export async function openInput(path: string, advice: string = "give a file"): Promise<Input> {
  const name = path === "-" ? "standard input" : path;
  const stats = await onFile("read", name, () => (path === "-" ? fstatSync(0) : statSync(path)));
  if (stats.isDirectory())
    throw new RankcodeError("invalid-argument", `${name} is a folder; ${advice}`);
  if (path !== "-" && stats.isFile())
    return { reader: await fileReader(path), size: stats.size, stats };
  return {
    reader: pipeReader(path === "-" ? process.stdin : createReadStream(path), name),
    size: undefined,
    stats,
  };
}

/** Reads a file, but stops soon after `limit` bytes; the parser that gets them refuses the excess. */
export async function readStart(path: string, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of streamOf(await openInput(path))) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > limit) break;
  }
  return gather(chunks);
}

/** Puts a file's name in front of the message of whatever goes wrong with its content. */
export async function about<T>(path: string, work: () => Promise<T> | T): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof RankcodeError) || error.cause) throw error;
    throw new RankcodeError(error.code, `${path}: ${error.message}`);
  }
}
