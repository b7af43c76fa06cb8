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

/** The positions of the bytes that are not zero. */
export function marked(marks: Uint8Array): number[] {
  const positions: number[] = [];
  const words = new Uint32Array(marks.buffer, marks.byteOffset, marks.length >> 2);
  for (let i = 0; 4 * i < marks.length; i++) {
    if (i < words.length && words[i] === 0) continue;
    for (let at = 4 * i; at < 4 * i + 4; at++) if (marks[at]) positions.push(at);
  }
  return positions;
}

/** The byte positions at which the cells of a diagonal, without the erased ones, disagree. */
export function dirtyPositions(
  code: DiagonalCode,
  diagonal: number,
  word: readonly Uint8Array[],
  erased: readonly number[],
): number[] {
  if (erased.length >= code.parity) return [];
  const checks = code.checks(diagonal, erased);
  const marks = new Uint8Array(word[0].length);
  multiplyBytes(checks.matrix, inputsOf(checks, word), [], marks);
  return marked(marks);
}

/** Up to `count` items, spread evenly. */
export function sampleOf<T>(items: readonly T[], count: number): T[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, i) => items[Math.floor((i * items.length) / length)]);
}
