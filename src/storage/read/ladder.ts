// Recovers one stripe, cheapest step first. After each step the stripe's digest is the judge.

import { checkSignal, hasCode } from "../../errors.js";
import { type Chunks, gather, sliceChunks } from "../../format/chunks.js";
import { range, sameBytes, times } from "../../util.js";
import { contentHash } from "../container/content-hash.js";
import { readSeal, type Seal } from "../container/seal.js";
import type { CellTest } from "../stripe/diagonals.js";
import { mend, slowBudget } from "../stripe/mend.js";
import { realign } from "../stripe/realign.js";
import { mendDiagonal } from "../stripe/reed-solomon.js";
import { dirtyPositions } from "../stripe/syndromes.js";
import type { StripeReader } from "./stripe-reader.js";

export interface StripeContent {
  readonly seal: Seal;
  /** The file's bytes, as views of the reader's columns. */
  readonly data: Chunks;
  /** Whether errors had to be located, so that a cell's checksum does not vouch for it. */
  readonly mended: boolean;
}

/** About a second or two of decoding per stripe. */
const SLOW_DECODINGS = 4096;

async function judge(
  { set, grid, stripe }: StripeReader,
  mended: boolean,
): Promise<StripeContent | undefined> {
  const cells = grid.slice(0, stripe.geometry.k).flat();
  const seal = readSeal(stripe, gather(sliceChunks(cells, stripe.length, Infinity)));
  const data = sliceChunks(cells, 0, stripe.length);
  return seal && sameBytes(await contentHash(data, set.session.hasher), seal.content)
    ? { seal, data, mended }
    : undefined;
}

/** Step 1: whatever fails its checksum is an erasure. Parity is read only as far as it is needed. */
async function byErasures(
  reader: StripeReader,
  thorough: boolean,
): Promise<StripeContent | undefined> {
  const { code } = reader.set;
  const erased: CellTest = (shard, row) => reader.state(shard, row) !== "intact";
  if (thorough) await reader.load(reader.unread(), true);
  for (;;) {
    const wanting = code.load(erased) - code.parity;
    if (wanting <= 0) break;
    const more = reader.unread().slice(0, wanting);
    if (more.length === 0) return undefined;
    await reader.load(more, false);
  }
  await code.rebuildInSteps(reader.grid, erased, code.k);
  return judge(reader, false);
}

/** On each diagonal, the suspects count as erased if that leaves `room` checks; else they are kept. */
function erasuresFor(reader: StripeReader, room: number): CellTest {
  const { code } = reader.set;
  const bad: CellTest = (shard, row) => reader.state(shard, row) !== "intact";
  const fits = times(
    code.m,
    (diagonal) => code.shardsOn(diagonal, bad).length + room <= code.parity,
  );
  return (shard, row) =>
    fits[code.diagonalOf(shard, row)] ? bad(shard, row) : reader.state(shard, row) === "missing";
}

function realignSlips(reader: StripeReader, erased: CellTest): void {
  const { code } = reader.set;
  for (const diagonal of range(code.m)) {
    const lost = code.shardsOn(diagonal, erased);
    const slipped = range(code.n).flatMap((shard) => {
      const slip = reader.cells[shard]?.[code.row(diagonal, shard)].slip;
      return slip && !lost.includes(shard) ? [{ shard, ...slip }] : [];
    });
    realign(code, diagonal, code.word(reader.grid, diagonal), lost, slipped);
  }
}

/** Steps 2 and 3: errors are located by the code itself. True if the grid is then a codeword. */
function mendWith(reader: StripeReader, erased: CellTest, careful: boolean): boolean {
  const { code } = reader.set;
  realignSlips(reader, erased);
  try {
    mend(code, reader.grid, erased, { careful, slowLimit: slowBudget(code, SLOW_DECODINGS) });
    return true;
  } catch (error) {
    if (hasCode(error, "decoding-failed") || hasCode(error, "limit-exceeded")) return false;
    throw error;
  }
}

/**
 * Where a few byte positions have too many errors, mending all others lets most suspects pass their
 * checksums again. Those that still fail may then be few enough to erase.
 */
async function byThinning(reader: StripeReader): Promise<StripeContent | undefined> {
  const { code } = reader.set;
  for (const diagonal of range(code.m)) {
    const word = code.word(reader.grid, diagonal);
    const failing = (): number[] =>
      code.shardsOn(diagonal, (shard, row) => !reader.passes(shard, row));
    let erased = failing();
    if (erased.length > code.parity) {
      const lost = code.shardsOn(diagonal, (shard, row) => reader.state(shard, row) === "missing");
      mendDiagonal(code, diagonal, word, lost, dirtyPositions(code, diagonal, word, lost));
      erased = failing();
    }
    if (erased.length > code.parity) return undefined;
    code.rebuildDiagonal(diagonal, word, erased);
  }
  return judge(reader, true);
}

async function byErrors(reader: StripeReader): Promise<StripeContent | undefined> {
  const { code, session } = reader.set;
  const all = range(code.n);
  const hasSuspects = (shard: number): boolean =>
    reader.cells[shard]?.some(({ state }) => state === "suspect") ?? false;
  await reader.load(reader.unread(), true);
  if (code.load((shard, row) => reader.state(shard, row) === "missing") > code.parity)
    return undefined;

  // An attempt writes over what it doubts, so the next one reads that again.
  const rebuilt = code.load((shard, row) => reader.state(shard, row) !== "intact") <= code.parity;
  let stale = rebuilt ? all.filter(hasSuspects) : [];
  const attempt = async (
    room: number,
    careful: boolean,
  ): Promise<StripeContent | "wrong" | undefined> => {
    await reader.load(stale, true);
    stale = all;
    checkSignal(session.signal);
    if (!mendWith(reader, erasuresFor(reader, room), careful)) return undefined;
    return (await judge(reader, true)) ?? "wrong";
  };
  const erasingSuspects = all.some(hasSuspects) ? await attempt(rebuilt ? 1 : 0, false) : undefined;
  if (typeof erasingSuspects === "object") return erasingSuspects;
  const keepingSuspects = await attempt(Infinity, false);
  const result = keepingSuspects === "wrong" ? await attempt(Infinity, true) : keepingSuspects;
  if (typeof result === "object") return result;
  if (!all.some(hasSuspects)) return undefined;
  await reader.load(all, true);
  return byThinning(reader);
}

/** `thorough` reads every file, as a check does. Undefined means that the stripe is beyond repair. */
export async function climb(
  reader: StripeReader,
  thorough: boolean,
): Promise<StripeContent | undefined> {
  const { code } = reader.set;
  const copies = Math.max(1, ...times(code.n, (shard) => reader.copiesOf(shard).length));
  // Where copies of a shard disagree under valid checksums, each gets its turn to be believed.
  for (reader.preference = 0; reader.preference < Math.min(copies, 3); reader.preference++) {
    reader.cells.length = 0;
    const content = (await byErasures(reader, thorough)) ?? (await byErrors(reader));
    if (content) return content;
  }
  return undefined;
}
