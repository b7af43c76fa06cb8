import { multiplyBytes } from "../../kernel/gf256.js";
import type { Checks, DiagonalCode } from "./diagonals.js";

/** The syndromes of one diagonal at every byte position. */
export interface Syndromes extends Checks {
  /** One string of bytes per check. */
  readonly values: readonly Uint8Array[];
}

function inputsOf({ shards }: Checks, word: readonly Uint8Array[]): Uint8Array[] {
  return shards.map((j) => word[j]);
}

export function syndromesOf(checks: Checks, word: readonly Uint8Array[]): Syndromes {
  const { length } = word[0];
  const all = new Uint8Array(checks.matrix.length * length);
  const values = checks.matrix.map((_, i) => all.subarray(i * length, (i + 1) * length));
  multiplyBytes(checks.matrix, inputsOf(checks, word), values);
  return { ...checks, values };
}

/** Byte positions in rising order. A lying shard makes all of them dirty, too many for a plain array. */
export type Positions = Uint32Array;

/** The positions of the bytes that are not zero, four bytes to a word. */
function marked(words: Uint32Array): Positions {
  let hits = 0;
  for (let i = 0; i < words.length; i++) if (words[i] !== 0) hits++;
  const positions = new Uint32Array(4 * hits);
  const marks = new Uint8Array(words.buffer);
  let count = 0;
  for (let i = 0; hits > 0; i++) {
    if (words[i] === 0) continue;
    hits--;
    for (let at = 4 * i; at < 4 * i + 4; at++) if (marks[at] !== 0) positions[count++] = at;
  }
  return positions.subarray(0, count);
}

/** The byte positions at which the cells of a diagonal, without the erased ones, disagree. */
export function dirtyPositions(
  code: DiagonalCode,
  diagonal: number,
  word: readonly Uint8Array[],
  erased: readonly number[],
): Positions {
  if (erased.length >= code.parity) return new Uint32Array(0);
  const checks = code.checks(diagonal, erased);
  const marks = new Uint32Array(Math.ceil(word[0].length / 4));
  multiplyBytes(checks.matrix, inputsOf(checks, word), [], new Uint8Array(marks.buffer));
  return marked(marks);
}

/** Up to `count` items, spread evenly. */
export function sampleOf(items: ArrayLike<number>, count: number): number[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, i) => items[Math.floor((i * items.length) / length)]);
}
