// A cell that gained or lost bytes is right up to some point when read from its start, and right
// from there on when read back from its end. The checks of its diagonal show where that point is.

import type { DiagonalCode } from "./diagonals.js";
import { dirtyPositions, type Positions } from "./syndromes.js";

export interface SlippedCell {
  readonly shard: number;
  /** The cell as read back from its end. */
  readonly fromEnd: Uint8Array;
  /** How many bytes it lost, or 0. That many after the point are wrong either way. */
  readonly lost: number;
}

const LOOKAHEAD = 32;
const MAX_CELLS_FOR_PAIRS = 20;
/** Dirty positions that no switch explains, such as rot, before the search stops. */
const MAX_FALSE_ALARMS = 256;

/** Each cell alone, each pair, and all: slips at one offset show together. */
function candidates(cells: readonly SlippedCell[]): SlippedCell[][] {
  const pairs = cells.flatMap((a, i) => cells.slice(i + 1).map((b) => [a, b]));
  return [
    ...cells.map((cell) => [cell]),
    ...(cells.length > MAX_CELLS_FOR_PAIRS ? [] : pairs),
    [...cells],
  ];
}

/** Splices the two readings of each slipped cell of a diagonal, in place. */
export function realign(
  code: DiagonalCode,
  diagonal: number,
  word: readonly Uint8Array[],
  erased: readonly number[],
  slipped: readonly SlippedCell[],
): void {
  const dirtyWith = (switched: readonly SlippedCell[], from: number, to?: number): Positions => {
    const cells = word.map((cell, j) => switched.find(({ shard }) => shard === j)?.fromEnd ?? cell);
    return dirtyPositions(
      code,
      diagonal,
      cells.map((cell) => cell.subarray(from, to)),
      erased,
    );
  };
  let waiting = slipped;
  for (let from = 0, alarms = 0; waiting.length > 0 && alarms < MAX_FALSE_ALARMS; ) {
    const [offset] = from < word[0].length ? dirtyWith([], from) : [];
    if (offset === undefined) return;
    from += offset;
    const to = from + LOOKAHEAD + Math.max(...waiting.map(({ lost }) => lost));
    let best = { cells: [] as SlippedCell[], dirty: dirtyWith([], from, to).length };
    for (const cells of candidates(waiting)) {
      const dirty = dirtyWith(cells, from, to).length;
      if (dirty < best.dirty) best = { cells, dirty };
    }
    for (const { shard, fromEnd } of best.cells) word[shard].set(fromEnd.subarray(from), from);
    waiting = waiting.filter((cell) => !best.cells.includes(cell));
    if (best.cells.length === 0) alarms++;
    from++;
  }
}
