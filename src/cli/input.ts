import { createReadStream, fstatSync, type Stats, statSync } from "node:fs";
import { open } from "node:fs/promises";
import type { Readable } from "node:stream";
import { RankcodeError } from "../errors.js";
import { gather } from "../format/chunks.js";
import { onFile } from "../storage/stores/fs.js";

export interface Input {
  readonly stream: ReadableStream<Uint8Array>;
  /** Known for regular files. */
  readonly size: number | undefined;
  readonly stats: Stats;
}

const READ_BYTES = 2 ** 20;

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

/** A byte stream, which reads straight into the memory of whoever asks. */
async function fileStream(path: string): Promise<ReadableStream<Uint8Array>> {
  const file = await onFile("read", path, () => open(path));
  return new ReadableStream({
    type: "bytes",
    autoAllocateChunkSize: READ_BYTES,
    async pull(controller) {
      const request = controller.byobRequest as ReadableStreamBYOBRequest;
      const view = request.view as Uint8Array;
      const { bytesRead } = await onFile("read", path, () => file.read(view, 0, view.length));
      if (bytesRead === 0) {
        await file.close();
        controller.close();
      }
      request.respond(bytesRead);
    },
    cancel: () => file.close(),
  });
}

function pipeStream(pipe: Readable, name: string): ReadableStream<Uint8Array> {
  const chunks: AsyncIterator<Uint8Array> = pipe[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { value, done } = await onFile("read", name, () => chunks.next());
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: () => void pipe.destroy(),
  });
}

/** Opens a file, or standard input for "-". `advice` is what to do about a folder. */
export async function openInput(path: string, advice: string = "give a file"): Promise<Input> {
  const name = path === "-" ? "standard input" : path;
  const stats = await onFile("read", name, () => (path === "-" ? fstatSync(0) : statSync(path)));
  if (stats.isDirectory())
    throw new RankcodeError("invalid-argument", `${name} is a folder; ${advice}`);
  if (path !== "-" && stats.isFile())
    return { stream: await fileStream(path), size: stats.size, stats };
  return {
    stream: pipeStream(path === "-" ? process.stdin : createReadStream(path), name),
    size: undefined,
    stats,
  };
}

/** Reads a file, but stops soon after `limit` bytes; the parser that gets them refuses the excess. */
export async function readStart(path: string, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of (await openInput(path)).stream) {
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
