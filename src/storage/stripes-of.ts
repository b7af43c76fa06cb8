// Cuts an input of unknown length into stripes. A stripe is only known not to be the last once a
// whole further stripe has arrived, since a shorter remainder is folded into it.

import { asRankcodeError, checkBytes, checkSignal, RankcodeError } from "../errors.js";
import type { Chunks } from "../format/chunks.js";

export type Input = Uint8Array | Blob | ReadableStream<Uint8Array>;

export interface StripeData {
  /** Valid until the stripe after the next is asked for. */
  readonly data: Chunks;
  readonly last: boolean;
}

/** Fills a block as far as the input goes. The result replaces the block, which may be detached. */
type Fill = (block: Uint8Array<ArrayBuffer>) => Promise<Uint8Array<ArrayBuffer>>;

export function checkInput(input: Input): Uint8Array | ReadableStream<Uint8Array> {
  if (input instanceof Uint8Array || input instanceof ReadableStream) return input;
  if (input instanceof Blob) return input.stream();
  throw new RankcodeError(
    "invalid-argument",
    "the input must be a Uint8Array, a Blob or a ReadableStream",
  );
}

function fillDirectly(reader: ReadableStreamBYOBReader): Fill {
  return async (block) => {
    const size = block.length;
    let { buffer } = block;
    let filled = 0;
    while (filled < size) {
      const { value, done } = await reader.read(new Uint8Array(buffer, filled));
      if (value === undefined) return new Uint8Array(0);
      buffer = value.buffer;
      filled += value.length;
      if (done) break;
    }
    return new Uint8Array(buffer, 0, filled);
  };
}

function fillByCopy(reader: ReadableStreamDefaultReader<Uint8Array>): Fill {
  let rest: Uint8Array = new Uint8Array(0);
  return async (block) => {
    let filled = 0;
    while (filled < block.length) {
      if (rest.length === 0) {
        const { value, done } = await reader.read();
        if (done) break;
        rest = checkBytes("a chunk of the input", value);
      }
      const part = rest.subarray(0, block.length - filled);
      block.set(part, filled);
      filled += part.length;
      rest = rest.subarray(part.length);
    }
    return block.subarray(0, filled);
  };
}

/** A byte stream reads straight into the blocks; any other stream is copied there. */
function open(stream: ReadableStream<Uint8Array>): { fill: Fill; cancel: () => void } {
  let reader: ReadableStreamBYOBReader | ReadableStreamDefaultReader<Uint8Array>;
  let fill: Fill;
  try {
    reader = stream.getReader({ mode: "byob" });
    fill = fillDirectly(reader);
  } catch {
    reader = stream.getReader();
    fill = fillByCopy(reader);
  }
  return { fill, cancel: () => void reader.cancel().catch(() => undefined) };
}

export async function* stripesOf(
  input: Uint8Array | ReadableStream<Uint8Array>,
  size: number,
  signal?: AbortSignal,
): AsyncGenerator<StripeData> {
  if (input instanceof Uint8Array) {
    let at = 0;
    for (; input.length - at >= 2 * size; at += size)
      yield { data: [input.subarray(at, at + size)], last: false };
    return yield { data: [input.subarray(at)], last: true };
  }
  const { fill, cancel } = open(input);
  // Three blocks take turns: one is being stored, one is next, and one looks ahead.
  const ring: Uint8Array<ArrayBuffer>[] = [];
  const next = async (index: number): Promise<Uint8Array> => {
    checkSignal(signal);
    ring[index % 3] = await fill(ring[index % 3] ?? new Uint8Array(size)).catch(
      (error: unknown) => {
        throw asRankcodeError(error, "cannot read the input");
      },
    );
    checkSignal(signal);
    return ring[index % 3];
  };
  signal?.addEventListener("abort", cancel);
  try {
    let current = await next(0);
    if (current.length < size) return yield { data: [current], last: true };
    for (let index = 1; ; index++) {
      const ahead = await next(index);
      if (ahead.length < size) return yield { data: [current, ahead], last: true };
      yield { data: [current], last: false };
      current = ahead;
    }
  } finally {
    signal?.removeEventListener("abort", cancel);
    cancel();
  }
}
