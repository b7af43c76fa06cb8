/**
 * How far a file's frames lie from their places, after inserted or deleted bytes. A stripe takes its
 * first guess from the stripes before it alone, so what a later one showed cannot mislead it.
 */
export class Drifts {
  private readonly first: number;
  /** The drift at the end of each stripe in which it changed. */
  private readonly changes = new Map<number, number>();

  constructor(first: number) {
    this.first = first;
  }

  before(stripe: number): number {
    let nearest = -1;
    for (const index of this.changes.keys()) if (index < stripe && index > nearest) nearest = index;
    return this.changes.get(nearest) ?? this.first;
  }

  note(stripe: number, driftAtEnd: number): void {
    if (driftAtEnd === this.before(stripe)) this.changes.delete(stripe);
    else this.changes.set(stripe, driftAtEnd);
  }
}
