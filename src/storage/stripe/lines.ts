export type Cell = readonly [shard: number, row: number];

/** Whole shards and whole rows. Their number bounds the rank of any error that lies in them. */
export interface Lines {
  readonly shards: number[];
  readonly rows: number[];
}

export function countLines({ shards, rows }: Lines): number {
  return shards.length + rows.length;
}

export function inLines({ shards, rows }: Lines, shard: number, row: number): boolean {
  return shards.includes(shard) || rows.includes(row);
}

/** At most `limit` lines that hold all the cells, by always taking the fullest; else undefined. */
export function coverWithLines(cells: readonly Cell[], limit: number): Lines | undefined {
  const lines: Lines = { shards: [], rows: [] };
  let rest = cells;
  while (rest.length > 0) {
    if (countLines(lines) >= limit) return undefined;
    const [[shard, inShard], [row, inRow]] = [0, 1].map((axis) => fullest(rest, axis));
    if (inShard >= inRow) lines.shards.push(shard);
    else lines.rows.push(row);
    rest = rest.filter((cell) => !inLines(lines, ...cell));
  }
  return lines;
}

function fullest(cells: readonly Cell[], axis: number): [line: number, count: number] {
  const counts: number[] = [];
  let best = cells[0][axis];
  for (const { [axis]: line } of cells) {
    counts[line] = (counts[line] ?? 0) + 1;
    if (counts[line] > counts[best]) best = line;
  }
  return [best, counts[best]];
}
