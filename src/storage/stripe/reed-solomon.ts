// Errors on one diagonal, which is a Reed–Solomon word. This mends scattered errors of any rank.

import { addScaledBytes, byteInverse, byteMul, reduceBytes } from "../../field/byte-matrix.js";
import { range } from "../../util.js";
import type { DiagonalCode } from "./diagonals.js";
import {
  dirtyPositions,
  type Positions,
  type Syndromes,
  sampleOf,
  syndromesOf,
} from "./syndromes.js";

/** After this many failures the damage is taken to be dense, and is left to the rank decoder. */
const MAX_FAILURES = 32;
const SAMPLES = 3;

function horner(highestFirst: Uint8Array, x: number): number {
  let value = 0;
  for (const c of highestFirst) value = byteMul(value, x) ^ c;
  return value;
}

/** Berlekamp–Massey. Read from the highest power down, the result vanishes at the bad points. */
function errorLocator(syndrome: Uint8Array): Uint8Array {
  const { length: size } = syndrome;
  const locator = new Uint8Array(size + 1).fill(1, 0, 1);
  let spare = locator.slice();
  let [length, gap, spareInverse] = [0, 1, 1];
  for (let i = 0; i < size; i++, gap++) {
    let discrepancy = 0;
    for (let u = 0; u <= length; u++) discrepancy ^= byteMul(locator[u], syndrome[i - u]);
    if (discrepancy === 0) continue;
    const before = locator.slice();
    const c = byteMul(discrepancy, spareInverse);
    for (let u = gap; u <= size; u++) locator[u] ^= byteMul(c, spare[u - gap]);
    if (2 * length <= i)
      [spare, length, gap, spareInverse] = [before, i + 1 - length, 0, byteInverse(discrepancy)];
  }
  return locator.slice(0, length + 1);
}

/** Corrects one byte position in place, if it has at most half as many errors as checks. */
function correctPosition(
  code: DiagonalCode,
  { shards, matrix, values }: Syndromes,
  word: readonly Uint8Array[],
  position: number,
): boolean {
  const syndrome = Uint8Array.from(values, (check) => check[position]);
  const locator = errorLocator(syndrome);
  const count = locator.length - 1;
  if (2 * count > syndrome.length) return false;
  const bad = range(shards.length).filter((i) => horner(locator, code.points[shards[i]]) === 0);
  if (bad.length !== count) return false;
  const system = range(count).map((r) =>
    Uint8Array.of(...bad.map((i) => matrix[r][i]), syndrome[r]),
  );
  reduceBytes(system, range(count));
  for (const [r, i] of bad.entries()) word[shards[i]][position] ^= system[r][count];
  return true;
}

/**
 * The cells that are bad at many positions, found from those positions together: the syndromes then
 * span exactly the bad cells' columns of the check matrix (Metzner and Kapturowski).
 */
function locateCells(
  { shards, matrix, values }: Syndromes,
  positions: readonly number[],
): number[] {
  const span = positions.map((position) => Uint8Array.from(values, (check) => check[position]));
  const pivots = reduceBytes(span, range(values.length));
  if (pivots.length === values.length) return [];
  const located = shards.filter((_, i) => {
    const column = Uint8Array.from(matrix, (row) => row[i]);
    for (const [r, pivot] of pivots.entries()) addScaledBytes(column, column[pivot], span[r]);
    return column.every((c) => c === 0);
  });
  return located.length === pivots.length ? located : [];
}

/** The cells that two samples agree on. One alone may also blame a cell for a single rotten byte. */
function locateFromSamples(syndromes: Syndromes, dirty: Positions): number[] {
  const size = syndromes.values.length + 4;
  if (dirty.length < SAMPLES * size) return locateCells(syndromes, [...dirty]);
  for (const pool of [
    sampleOf(dirty, SAMPLES * size),
    [...dirty.subarray(0, SAMPLES * size)],
    [...dirty.subarray(-SAMPLES * size)],
  ]) {
    const votes = range(SAMPLES).flatMap((sample) =>
      locateCells(
        syndromes,
        pool.filter((_, i) => i % SAMPLES === sample),
      ),
    );
    const located = syndromes.shards.filter((j) => votes.indexOf(j) !== votes.lastIndexOf(j));
    if (located.length > 0 && located.length < syndromes.values.length) return located;
  }
  return [];
}

/** Corrects the `dirty` positions of a diagonal in place, and returns those that it could not. */
export function mendDiagonal(
  code: DiagonalCode,
  diagonal: number,
  word: readonly Uint8Array[],
  erased: readonly number[],
  dirty: Positions,
): number[] {
  const syndromes = syndromesOf(code.checks(diagonal, erased), word);
  const located = locateFromSamples(syndromes, dirty);
  const known = [...erased, ...located].sort((a, b) => a - b);
  const rest = located.length > 0 ? dirtyPositions(code, diagonal, word, known) : dirty;
  const views = [syndromes];
  if (located.length > 0 && rest.length > 0)
    views.unshift(syndromesOf(code.checks(diagonal, known), word));

  const failed: number[] = [];
  for (const position of rest) {
    const done =
      failed.length < MAX_FAILURES &&
      views.some((view) => correctPosition(code, view, word, position));
    if (!done) failed.push(position);
  }
  code.rebuildDiagonal(diagonal, word, known, located);
  return failed;
}
