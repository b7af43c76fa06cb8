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

/** An input that writes into memory of the caller's. */
export interface ByteReader {
  /** Returns how many bytes it wrote, which is 0 only at the end. */
  read(into: Uint8Array): Promise<number>;
  /** Also ends a `read` that is waiting. */
  close(): void;
}

export function readerOf(stream: ReadableStream<Uint8Array>): ByteReader {
  const reader = stream.getReader();
  let rest: Uint8Array = new Uint8Array(0);
  return {
    async read(into) {
      while (rest.length === 0) {
        const { value, done } = await reader.read();
        if (done) return 0;
        rest = checkBytes("a chunk of the input", value);
      }
      const part = rest.subarray(0, into.length);
      into.set(part);
      rest = rest.subarray(part.length);
      return part.length;
    },
    close: () => void reader.cancel().catch(() => undefined),
  };
}

export function checkInput(input: Input): Uint8Array | ReadableStream<Uint8Array> {
  if (input instanceof Uint8Array || (input instanceof ReadableStream && !input.locked))
    return input;
  if (input instanceof Blob) return input.stream();
  throw new RankcodeError(
    "invalid-argument",
    "the input must be a Uint8Array, a Blob, or a ReadableStream that is not locked",
  );
}

export function* stripesOfBytes(bytes: Uint8Array, size: number): Generator<StripeData> {
  let at = 0;
  for (; bytes.length - at >= 2 * size; at += size)
    yield { data: [bytes.subarray(at, at + size)], last: false };
  yield { data: [bytes.subarray(at)], last: true };
}

export async function* stripesOfReader(
  reader: ByteReader,
  size: number,
  signal?: AbortSignal,
): AsyncGenerator<StripeData> {
  // Three blocks take turns: one is being stored, one is next, and one looks ahead.
  const ring: Uint8Array[] = [];
  const next = async (index: number): Promise<Uint8Array> => {
    ring[index % 3] ??= new Uint8Array(size);
    const block = ring[index % 3];
    let filled = 0;
    for (let got = 1; got > 0 && filled < size; filled += got) {
      checkSignal(signal);
      got = await reader.read(block.subarray(filled)).catch((error: unknown) => {
        throw asRankcodeError(error, "cannot read the input");
      });
    }
    checkSignal(signal);
    return block.subarray(0, filled);
  };
  signal?.addEventListener("abort", reader.close);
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
    signal?.removeEventListener("abort", reader.close);
    reader.close();
  }
}
