// Timing and tables. The machine's speed drifts, so rivals take turns, and only ratios are judged.

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Each task returns its own milliseconds. After a round that does not count, this gives the first
 * task's median, and for each other that times its median ratio within a round. Two separate medians
 * could come from a fast and a slow spell of the machine.
 */
export async function race(tasks, rounds) {
  const times = Object.keys(tasks).map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [i, task] of Object.values(tasks).entries()) times[i].push(await task());
  }
  const counted = times.map((own) => own.slice(1));
  const [first] = counted;
  const typical = (own) => median(first) * median(own.map((time, round) => time / first[round]));
  return Object.fromEntries(Object.keys(tasks).map((name, i) => [name, typical(counted[i])]));
}

/** A task that times one call. */
export function once(work) {
  return async () => {
    const start = performance.now();
    await work();
    return performance.now() - start;
  };
}

/** A task that repeats a short call for a while, and gives the time of one. */
export function repeated(work, milliseconds = 40) {
  return () => {
    const start = performance.now();
    let calls = 0;
    for (; performance.now() - start < milliseconds; calls++) work(calls);
    return (performance.now() - start) / calls;
  };
}

export const digits = (value) =>
  String(value >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));

export function duration(milliseconds) {
  if (milliseconds >= 1000) return `${digits(milliseconds / 1000)} s`;
  return milliseconds >= 1 ? `${digits(milliseconds)} ms` : `${digits(1000 * milliseconds)} µs`;
}

/** The two cells of a figure and its target. */
export function against(value, unit, { most, least } = {}) {
  const figure = `${digits(value)}${unit}`;
  if (most === undefined && least === undefined) return [figure, "none"];
  const met = most === undefined ? value >= least : value <= most;
  return [
    figure,
    `${most === undefined ? "≥" : "≤"} ${digits(most ?? least)}${unit}, ${met ? "met" : "**missed**"}`,
  ];
}

export function table(title, head, rows) {
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}
