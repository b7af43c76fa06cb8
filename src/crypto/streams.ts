import { asRankcodeError, checkBytes, checkSignal, RankcodeError } from "../errors.js";
import { gather, runsOf } from "../format/chunks.js";
import { pulled, type Stream } from "../format/streams.js";

export async function readChunk(
  reader: ReadableStreamDefaultReader<Uint8Array>,
): Promise<Uint8Array | undefined> {
  const { value, done } = await reader.read().catch((error: unknown) => {
    throw asRankcodeError(error, "cannot read the input");
  });
  return done ? undefined : checkBytes("a chunk of the input", value);
}

function streamOf(input: Uint8Array | Stream): Stream {
  if (input instanceof ReadableStream) return input;
  if (!(input instanceof Uint8Array)) {
    throw new RankcodeError(
      "invalid-argument",
      "the input must be a Uint8Array or a ReadableStream",
    );
  }
  const runs = runsOf([input], 2 ** 20);
  return pulled(async () => runs.next().value?.[0]);
}

/** Reads the caller's stream, so that its failures and a cancellation come out as RankcodeErrors. */
export class Source {
  readonly reader: ReadableStreamDefaultReader<Uint8Array>;
  bytes = 0;
  ended = false;
  private readonly signal: AbortSignal | undefined;

  constructor(input: Uint8Array | Stream, signal: AbortSignal | undefined) {
    checkSignal(signal);
    this.reader = streamOf(input).getReader();
    this.signal = signal;
    const cancel = (): void => this.cancel();
    const forget = (): void => signal?.removeEventListener("abort", cancel);
    signal?.addEventListener("abort", cancel);
    this.reader.closed.then(forget, forget);
  }

  cancel(): void {
    this.reader.cancel().catch(() => undefined);
  }

  /** The rest of the input, after bytes that were read from it already. */
  stream(first?: Uint8Array): Stream {
    let pending = first;
    const next = async (): Promise<Uint8Array | undefined> => {
      const chunk = pending ?? (await readChunk(this.reader));
      pending = undefined;
      checkSignal(this.signal);
      this.bytes += chunk?.length ?? 0;
      this.ended = chunk === undefined;
      return chunk;
    };
    return pulled(next, async () => this.cancel());
  }
}

/** The output as a stream if the input was one, else as bytes. */
export async function likeInput(input: unknown, output: Stream): Promise<Uint8Array | Stream> {
  if (input instanceof ReadableStream) return output;
  const chunks: Uint8Array[] = [];
  const reader = output.getReader();
  for (let chunk = await readChunk(reader); chunk; chunk = await readChunk(reader))
    chunks.push(chunk);
  return gather(chunks);
}
