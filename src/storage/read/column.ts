// Reads one stripe's frames from one file, and finds them again where bytes were inserted or deleted.

import { times } from "../../util.js";
import { contentSum, type FoundFrame, type Framer } from "../container/frame.js";
import { endOf, frameOffset, HEADER_BYTES, type StripeLayout } from "../container/layout.js";
import { belongsTo, type Copy, driftOf, framesIn } from "./identify.js";

export interface CellReading {
  /** "suspect" has bytes that fail their checksum, and "missing" has none. */
  readonly state: "intact" | "suspect" | "missing";
  /** Whether its header describes it as it should. */
  readonly described: boolean;
  /** The checksum that its header claims. */
  readonly claim: bigint;
  /** How far from its place it was read. */
  readonly drift: number;
  /** For a suspect that gained or lost bytes: the cell as read back from its end. */
  slip?: { readonly fromEnd: Uint8Array; readonly lost: number };
}

/** How far from its place the end of a stripe's last cell is looked for. */
const END_SEARCH = 4096;

export function missingCell(drift: number = 0): CellReading {
  return { state: "missing", described: false, claim: 0n, drift };
}

/** Fills `column` with the frames, each in its place, and says what is known of each. */
export async function readColumn(
  framer: Framer,
  copy: Copy,
  stripe: StripeLayout,
  column: Uint8Array,
): Promise<CellReading[]> {
  const reader = new ColumnReader(framer, copy, stripe, column);
  let cells = await reader.readAll(copy.drifts.before(stripe.index));
  if (cells.every(({ state }) => state === "intact")) return cells;
  if (!cells.every(isPlaced)) cells = await reader.findAgain(cells);
  await reader.markSlips(cells);
  return cells;
}

function isPlaced({ state, described }: CellReading): boolean {
  return described || state === "intact";
}

class ColumnReader {
  private readonly framer: Framer;
  private readonly copy: Copy;
  private readonly stripe: StripeLayout;
  private readonly column: Uint8Array;

  constructor(framer: Framer, copy: Copy, stripe: StripeLayout, column: Uint8Array) {
    this.framer = framer;
    this.copy = copy;
    this.stripe = stripe;
    this.column = column;
  }

  async readAll(drift: number): Promise<CellReading[]> {
    const { rows, offset } = this.stripe;
    if (await this.copy.file.read(offset + drift, this.column))
      return times(rows, (row) => this.judge(row, drift));
    // Frame by frame, a bad sector costs only the cells that it hits.
    const cells: CellReading[] = [];
    for (let row = 0; row < rows; row++) cells.push(await this.readOne(row, drift));
    return cells;
  }

  /** Places each cell by its own header, or else by that of a neighbour. */
  async findAgain(first: CellReading[]): Promise<CellReading[]> {
    let cells = first;
    let found = this.ownFrames(cells);
    const inStripe = ({ stripe }: FoundFrame): boolean => stripe.index === this.stripe.index;
    if (found.length > 0 && !found.some(inStripe)) {
      cells = await this.readAll(driftOf(found[0]));
      found = this.ownFrames(cells);
    }
    const drifts = cells.map((cell): number | undefined =>
      isPlaced(cell) ? cell.drift : undefined,
    );
    for (const frame of found.filter(inStripe)) drifts[frame.row] ??= driftOf(frame);

    let before: number | undefined;
    for (const [row, own] of drifts.entries()) {
      const after = drifts.slice(row).find((drift) => drift !== undefined);
      // Without a header, the likelier place comes last, so that it is the one that stays.
      const guesses = own === undefined ? [after ?? this.driftOfEnd(), before] : [own];
      for (const drift of guesses) {
        if (drift === undefined || drift === cells[row].drift || isPlaced(cells[row])) continue;
        cells[row] = await this.readOne(row, drift);
      }
      if (isPlaced(cells[row])) before = cells[row].drift;
    }
    if (before !== undefined) this.copy.drifts.note(this.stripe.index, before);
    return cells;
  }

  /** Gives a second reading to each suspect whose end is not where its start says. */
  async markSlips(cells: CellReading[]): Promise<void> {
    const { stripe, copy } = this;
    for (const [row, cell] of cells.entries()) {
      if (cell.state !== "suspect") continue;
      const endDrift = cells[row + 1]?.drift ?? (await this.driftOfNextStripe(cell.drift));
      if (endDrift === cell.drift) continue;
      const fromEnd = await copy.file.bytes(
        frameOffset(stripe, row) + HEADER_BYTES + endDrift,
        stripe.cellBytes,
      );
      if (fromEnd) cell.slip = { fromEnd, lost: Math.max(0, cell.drift - endDrift) };
    }
  }

  private driftOfEnd(): number | undefined {
    const { copy, stripe } = this;
    const drift = copy.file.size - endOf(stripe);
    const near = Math.abs(drift - copy.drifts.before(stripe.index + 1)) <= END_SEARCH;
    return stripe.last && near ? drift : undefined;
  }

  private async driftOfNextStripe(drift: number): Promise<number> {
    const { framer, copy, stripe } = this;
    if (stripe.last) return this.driftOfEnd() ?? drift;
    const frames = await framesIn(
      framer,
      copy.file,
      endOf(stripe) + drift - END_SEARCH,
      2 * END_SEARCH,
    );
    const next = frames.find(
      (frame) => belongsTo(copy, frame) && frame.stripe.index > stripe.index,
    );
    return next ? driftOf(next) : drift;
  }

  /** This shard's headers in the column as it was read in one piece, with offsets in the file. */
  private ownFrames([{ drift }]: CellReading[]): FoundFrame[] {
    const frames = [...this.framer.scan(this.column)].filter((frame) =>
      belongsTo(this.copy, frame),
    );
    return frames.map((frame) => ({ ...frame, at: frame.at + this.stripe.offset + drift }));
  }

  private frameBytes(row: number): Uint8Array {
    const { frameBytes } = this.stripe;
    return this.column.subarray(row * frameBytes, (row + 1) * frameBytes);
  }

  private async readOne(row: number, drift: number): Promise<CellReading> {
    const read = await this.copy.file.read(
      frameOffset(this.stripe, row) + drift,
      this.frameBytes(row),
    );
    if (read) return this.judge(row, drift);
    this.frameBytes(row).fill(0);
    return missingCell(drift);
  }

  private judge(row: number, drift: number): CellReading {
    const { stripe, copy } = this;
    const start = frameOffset(stripe, row) + drift;
    const absent = Math.max(-start, start + stripe.frameBytes - copy.file.size);
    // A cell that lacks a few bytes is still worth more as a suspect than as nothing.
    if (absent > Math.min(END_SEARCH, stripe.cellBytes / 2)) return missingCell(drift);
    const bytes = this.frameBytes(row);
    const { described, intact } = this.framer.check(bytes, { stripe, shard: copy.shard, row });
    return { state: intact ? "intact" : "suspect", described, claim: contentSum(bytes), drift };
  }
}
