// Makes one good cell of two damaged copies, by taking each stretch in which they differ from one or
// the other until the checksum passes.

interface Run {
  readonly start: number;
  end: number;
}

/** Each run doubles the number of ways to try. */
const MAX_RUNS = 10;
/** Overwritten bytes match here and there by chance, so a shorter stretch means nothing. */
const STRETCH = 8;

/** Whether a stretch of one repeated byte, as a wipe leaves it, ends just before `at`. */
function wipeEndsAt(bytes: Uint8Array, at: number): boolean {
  if (at < STRETCH || bytes[at] === bytes[at - 1]) return false;
  for (let back = 2; back <= STRETCH; back++) if (bytes[at - back] !== bytes[at - 1]) return false;
  return true;
}

/** Undefined if there are too many. With `atWipes`, a run also ends where a wipe of one copy does. */
function differingRuns(ours: Uint8Array, theirs: Uint8Array, atWipes: boolean): Run[] | undefined {
  const runs: Run[] = [];
  let cut = false;
  for (let at = 0; at < ours.length; at++) {
    cut ||= atWipes && (wipeEndsAt(ours, at) || wipeEndsAt(theirs, at));
    if (ours[at] === theirs[at]) continue;
    const open = runs.at(-1);
    if (open && !cut && at - open.end < STRETCH) open.end = at + 1;
    else if (runs.push({ start: at, end: at + 1 }) > MAX_RUNS) return undefined;
    cut = false;
  }
  return runs;
}

/** Changes `ours` until it `passes`, or returns false and leaves it as it was. */
export function combine(ours: Uint8Array, theirs: Uint8Array, passes: () => boolean): boolean {
  const runs = differingRuns(ours, theirs, true) ?? differingRuns(ours, theirs, false) ?? [];
  const flips = runs.map(({ start, end }) =>
    ours.slice(start, end).map((byte, i) => byte ^ theirs[start + i]),
  );
  // A Gray code changes one run at a step, and its last step restores the start.
  for (let step = 1; runs.length > 0 && step <= 2 ** runs.length; step++) {
    const run = Math.min(31 - Math.clz32(step & -step), runs.length - 1);
    for (const [i, flip] of flips[run].entries()) ours[runs[run].start + i] ^= flip;
    if (passes()) return true;
  }
  return false;
}
