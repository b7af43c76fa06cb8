import { bytesToHex } from "@noble/hashes/utils.js";
import { asRankcodeError, checkInteger, checkSignal, RankcodeError, show } from "../errors.js";
import { type Chunks, gather, lengthOf, runsOf, sliceChunks } from "../format/chunks.js";
import { times } from "../util.js";
import { chooseSet } from "./choose-set.js";
import { fileSize, type ShardSet, stripeAt } from "./read/discover.js";
import { readExcerpt, sealOf } from "./read/excerpt.js";
import { Recovery } from "./read/recover.js";
import type { Sources } from "./read/sources.js";
import { type ByteRange, Ledger, type SetReport } from "./report.js";
import { type VerifyOptions, warningsOf } from "./verify.js";

export interface JoinOptions extends VerifyOptions {
  /** The digest that `split` gave. No byte is released that it does not vouch for. */
  readonly expect?: string;
  /** Only this part of the file. A negative `start` counts from the end. */
  readonly range?: ByteRange;
  /** Do not throw for what is beyond repair: give zeros there, and list it in `report.lostRanges`. */
  readonly salvage?: boolean;
  /** Takes the file in place of `data`, with back-pressure. It is closed, or aborted on failure. */
  readonly output?: WritableStream<Uint8Array>;
}

export interface JoinResult {
  /** The file. It is empty where an `output` took it. */
  readonly data: Uint8Array;
  /** The damage in what was read. `verify` reads everything. */
  readonly report: SetReport;
  readonly warnings: string[];
}

/** Takes checked bytes, which are only lent. `name` is the file's, once a stripe has shown it. */
export type Emit = (chunks: Chunks, name: string | undefined) => Promise<void>;

const CHUNK_BYTES = 2 ** 20;
const MAX_IN_MEMORY = 2 ** 31;

function checkDigest(digest: string | undefined): string | undefined {
  if (digest === undefined) return undefined;
  const text = String(digest).trim().toLowerCase();
  if (/^[0-9a-f]{64}$/.test(text)) return text;
  throw new RankcodeError(
    "invalid-argument",
    `a digest is 64 hex digits, as split gives it; not ${show(digest)}`,
  );
}

/** The wanted bytes, from the first up to, and without, the second. */
function spanOf(range: ByteRange | undefined, size: number = Infinity): [number, number] {
  if (range === undefined) return [0, size];
  const most = Number.MAX_SAFE_INTEGER;
  const given = checkInteger(
    "the range's start",
    range.start,
    Number.isFinite(size) ? -most : 0,
    most,
  );
  const start = given < 0 ? Math.max(0, size + given) : given;
  if (start >= size) {
    throw new RankcodeError(
      "invalid-argument",
      `the range starts at byte ${start}, but the file has only ${size}`,
    );
  }
  return [
    start,
    Math.min(size, checkInteger("the range's end", range.end ?? most, start, most) + 1),
  ];
}

function zeros(length: number): Chunks {
  const block = new Uint8Array(Math.min(length, CHUNK_BYTES));
  return times(Math.ceil(length / CHUNK_BYTES), (i) => block.subarray(0, length - i * CHUNK_BYTES));
}

function digestMismatch({ id }: ShardSet): RankcodeError {
  return new RankcodeError(
    "digest-mismatch",
    `set ${id.slice(0, 8)} does not have the expected digest: it is another file, or it was forged`,
  );
}

/** Follows the chain back from the expected digest, to learn that of each stripe beforehand. */
async function expectedDigests(
  set: ShardSet,
  recovery: Recovery,
  ledger: Ledger,
  digest: string,
  first: number,
): Promise<string[]> {
  const digests: string[] = [];
  for (let index = set.stripes - 1, expected = digest; index >= first; index--) {
    const seal = set.lastStripe && (await sealOf(set, recovery, index));
    if (seal === undefined) {
      ledger.note(await recovery.stripe(index));
      if (!ledger.failed) ledger.noteLost({ start: set.stripes * set.geometry.stripeSize });
      throw ledger.error();
    }
    if (bytesToHex(seal.digest) !== expected) throw digestMismatch(set);
    digests[index] = expected;
    expected = bytesToHex(seal.previous);
  }
  return digests;
}

/** `join` for callers that can borrow the bytes instead of owning them. */
export async function joinWith(
  sources: Sources,
  options: JoinOptions,
  emit: Emit,
): Promise<Omit<JoinResult, "data">> {
  const { range, salvage, onProgress } = options;
  const expect = checkDigest(options.expect);
  const { set, discovery, warnings } = await chooseSet(sources, { ...options, expect });
  const { stripeSize } = set.geometry;
  const [start, end] = spanOf(range, fileSize(set));
  const [first, last] = [start, end - 1].map((at) =>
    Math.max(0, Math.min(Math.floor(at / stripeSize), set.stripes - 1)),
  );
  const ledger = new Ledger(set, discovery);
  const recovery = new Recovery(set, false);
  const digests = expect ? await expectedDigests(set, recovery, ledger, expect, first) : undefined;

  let bytes = 0;
  const release = async (chunks: Chunks): Promise<void> => {
    checkSignal(options.signal);
    if (ledger.failed && !salvage) return;
    await emit(chunks, ledger.name);
    bytes += lengthOf(chunks);
    onProgress?.({ bytes, total: Number.isFinite(end) ? end - start : undefined });
  };
  const within = (index: number): [number, number] => [
    Math.max(0, start - index * stripeSize),
    Math.min(stripeAt(set, index).length, end - index * stripeSize),
  ];
  const excerpt = async (index: number): Promise<Uint8Array | undefined> => {
    const [from, to] = within(index);
    return range && !expect && from < to
      ? readExcerpt(set, stripeAt(set, index), from, to)
      : undefined;
  };

  const head = await excerpt(first);
  const tail = last > first ? await excerpt(last) : undefined;
  if (head) await release([head]);
  // After a loss the other stripes are still read, so that the error can name every lost range.
  for await (const recovered of recovery.stripes(
    head ? first + 1 : first,
    tail ? last - 1 : last,
  )) {
    const { stripe, content } = recovered;
    if (content && digests && bytesToHex(content.seal.digest) !== digests[stripe.index])
      throw digestMismatch(set);
    ledger.note(recovered);
    const [from, to] = within(stripe.index);
    await release(content ? sliceChunks(content.data, from, to) : zeros(Math.max(0, to - from)));
  }
  if (tail) await release([tail]);
  if (set.lastStripe === undefined && end > set.stripes * stripeSize)
    ledger.noteLost({ start: set.stripes * stripeSize });
  if (ledger.failed && !salvage) throw ledger.error();
  return { report: ledger.report(), warnings: [...warnings, ...warningsOf([ledger])] };
}

async function joinToStream(
  sources: Sources,
  options: JoinOptions,
  output: WritableStream<Uint8Array>,
): Promise<JoinResult> {
  if (!(output instanceof WritableStream) || output.locked) {
    throw new RankcodeError(
      "invalid-argument",
      "output must be a WritableStream that is not locked",
    );
  }
  const writer = output.getWriter();
  const { signal } = options;
  // A reader that has stopped must not keep a cancelled join waiting.
  let cancel = (): void => undefined;
  const cancelled = new Promise<void>((resolve) => {
    cancel = resolve;
  });
  signal?.addEventListener("abort", cancel);
  try {
    const result = await joinWith(sources, options, async (chunks) => {
      for (const run of runsOf(chunks, CHUNK_BYTES)) {
        await Promise.race([writer.write(gather(run)), cancelled]);
        checkSignal(signal);
      }
    });
    await writer.close();
    return { ...result, data: new Uint8Array(0) };
  } catch (error) {
    writer.abort(error).catch(() => undefined);
    throw asRankcodeError(error, "cannot write the output");
  } finally {
    signal?.removeEventListener("abort", cancel);
  }
}

/**
 * Gets a file back from what is left of its shards, in any order and under any names. It gives the
 * exact bytes or throws; a `RecoveryError` says which ranges are lost.
 *
 * @example
 * const { shards } = await split(new TextEncoder().encode("hello"));
 * new TextDecoder().decode((await join(shards.slice(4))).data); // "hello"
 */
export async function join(sources: Sources, options: JoinOptions = {}): Promise<JoinResult> {
  if (options.output !== undefined) return joinToStream(sources, options, options.output);
  const parts: Uint8Array[] = [];
  const result = await joinWith(sources, options, async (chunks) => {
    if (lengthOf(parts) + lengthOf(chunks) > MAX_IN_MEMORY) {
      throw new RankcodeError(
        "limit-exceeded",
        "a file of over 2 GiB needs the option output, a WritableStream",
      );
    }
    parts.push(gather(chunks));
  });
  return { ...result, data: parts.length === 1 ? parts[0] : gather(parts) };
}
