/** The errors of an interleaved code's words, which have `rank` together. The papers' runs use it too. */
export function jointErrors(random, { component: { field, n }, order, shared }, rank) {
  const each = (make) => Array.from({ length: order }, (_, l) => make(l));
  if (shared === "span") {
    const error = random.error(field, order * n, rank);
    return each((l) => error.slice(l * n, (l + 1) * n));
  }
  const locations = random.baseMatrix(field, rank, n);
  return each(() => locations.combine(random.vector(field, rank)));
}
