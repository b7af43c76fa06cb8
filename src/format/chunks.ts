// Bytes that lie in several arrays, read as one string without joining them.

import { sum } from "../util.js";

export type Chunks = readonly Uint8Array[];

export function lengthOf(chunks: Chunks): number {
  return sum(chunks.map((chunk) => chunk.length));
}

/** Views of the bytes from `start` up to, and without, `end`. */
export function sliceChunks(chunks: Chunks, start: number, end: number): Uint8Array[] {
  const views: Uint8Array[] = [];
  let at = 0;
  for (const chunk of chunks) {
    if (at >= end) break;
    if (at + chunk.length > start) views.push(chunk.subarray(Math.max(0, start - at), end - at));
    at += chunk.length;
  }
  return views;
}

/** Copies the chunks to the start of `into`, and returns that part of it. */
export function gather(
  chunks: Chunks,
  into: Uint8Array = new Uint8Array(lengthOf(chunks)),
): Uint8Array {
  let at = 0;
  for (const chunk of chunks) {
    into.set(chunk, at);
    at += chunk.length;
  }
  return into.subarray(0, at);
}

/** Regroups the chunks into runs of `size` bytes. The last may be shorter. */
export function* runsOf(chunks: Chunks, size: number): Generator<Uint8Array[]> {
  let run: Uint8Array[] = [];
  let room = size;
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; ) {
      const part = chunk.subarray(at, at + room);
      run.push(part);
      at += part.length;
      room -= part.length;
      if (room > 0) continue;
      yield run;
      [run, room] = [[], size];
    }
  }
  if (run.length > 0) yield run;
}

/** The bytes in one array: the chunk itself if there is only one, else a copy. */
export function contiguous(chunks: Chunks, into?: Uint8Array): Uint8Array {
  return chunks.length === 1 ? chunks[0] : gather(chunks, into);
}
