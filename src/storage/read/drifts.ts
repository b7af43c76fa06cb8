/**
 * How far a file's frames lie from their places, after inserted or deleted bytes. A stripe takes its
 * first guess from the stripes before it alone, so what a later one showed cannot mislead it.
 */
export class Drifts {
  private readonly first: number;
  /** The drift at the end of each stripe in which it changed, in the order of the stripes. */
  private readonly changes: { readonly stripe: number; readonly drift: number }[] = [];

  constructor(first: number) {
    this.first = first;
  }

  before(stripe: number): number {
    return this.changes[this.countBefore(stripe) - 1]?.drift ?? this.first;
  }

  note(stripe: number, drift: number): void {
    const at = this.countBefore(stripe);
    const change = drift === this.before(stripe) ? [] : [{ stripe, drift }];
    this.changes.splice(at, Number(this.changes[at]?.stripe === stripe), ...change);
  }

  /** By bisection, since every stripe asks, and every stripe may have slipped. */
  private countBefore(stripe: number): number {
    let [low, high] = [0, this.changes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.changes[middle].stripe < stripe) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
