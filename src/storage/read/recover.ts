// Recovers the stripes of a set in order, two at a time, in memory that does not grow with the file.

import { checkSignal } from "../../errors.js";
import { lazy, sameBytes, sum, times } from "../../util.js";
import { completeFrames } from "../container/encoder.js";
import { fullLayout, type StripeLayout } from "../container/layout.js";
import { gridOf } from "../stripe/diagonals.js";
import { inBackground } from "../tasks.js";
import { type ShardSet, shardCount, stripeAt } from "./discover.js";
import { climb, type StripeContent } from "./ladder.js";
import { StripeReader } from "./stripe-reader.js";

export interface Recovered {
  readonly stripe: StripeLayout;
  /** Undefined if the stripe is beyond repair. */
  readonly content: StripeContent | undefined;
  /** Undefined if there was too little to be worth reading. */
  readonly reader: StripeReader | undefined;
  /** Whether the reader's columns now hold every frame as `split` wrote it. */
  readonly restored: boolean;
}

/** Recomputes the parity from the judged data, and every header from its cell. */
function restoreFrames({ set, stripe, grid, columns }: StripeReader): Promise<void> {
  return completeFrames(set.code, set.framer, stripe, grid, gridOf(columns, stripe.rows));
}

/** Gives the stores that were passed over in a hurry their full time, once. */
function waitForStalled({ session, copies }: ShardSet): boolean {
  const stalled = copies.filter(({ file }) => file.problem?.code === "unreachable");
  if (!session.hurry || stalled.length === 0) return false;
  session.hurry = false;
  for (const { file } of stalled) file.problem = undefined;
  return true;
}

/** Holds the room for two stripes. The last may be twice as long, and then takes all of it. */
export class Recovery {
  private readonly set: ShardSet;
  private readonly thorough: boolean;
  private readonly half: number;
  private readonly room: () => Uint8Array[];

  constructor(set: ShardSet, thorough: boolean) {
    this.set = set;
    this.thorough = thorough;
    this.half = fullLayout(set.geometry, 0).columnBytes;
    const size = Math.max(
      set.lastStripe?.index === 0 ? 0 : 2 * this.half,
      set.lastStripe?.columnBytes ?? 0,
    );
    this.room = lazy(() => times(set.code.n, () => new Uint8Array(size)));
  }

  /** The result is valid until the stripe after the next, or the last one, is recovered. */
  async stripe(index: number): Promise<Recovered> {
    const { set, thorough } = this;
    checkSignal(set.session.signal);
    const stripe = stripeAt(set, index);
    // Nothing is allocated on a frame's word alone: the files must hold a fair part of the stripe.
    const present = sum(set.copies.map(({ file }) => file.size));
    const hopeless = !thorough && shardCount(set.copies) < set.code.k;
    if (hopeless || 4 * present < stripe.columnBytes)
      return { stripe, content: undefined, reader: undefined, restored: false };

    const start = stripe.last ? 0 : (index % 2) * this.half;
    const reader = new StripeReader(
      set,
      stripe,
      this.room().map((room) => room.subarray(start, start + stripe.columnBytes)),
    );
    const hurried = set.session.hurry;
    let content = await climb(reader, thorough);
    if (!content && (waitForStalled(set) || hurried !== set.session.hurry))
      content = await climb(reader, thorough);
    const restored = content !== undefined && (thorough || content.mended);
    if (restored) await restoreFrames(reader);
    return { stripe, content, reader, restored };
  }

  /** The stripes from `first` to `last`. Each is valid until the next is asked for. */
  async *stripes(
    first: number = 0,
    last: number = this.set.stripes - 1,
  ): AsyncGenerator<Recovered> {
    let ahead: Promise<Recovered> | undefined;
    let previous: Uint8Array | undefined;
    try {
      for (let index = first; index <= last; index++) {
        const current = ahead ?? this.stripe(index);
        const overlap = index < last && index + 1 !== this.set.lastStripe?.index;
        ahead = overlap ? inBackground(this.stripe(index + 1)) : undefined;
        const recovered = await current;
        const seal = recovered.content?.seal;
        // A sound stripe of another file under the same id does not continue the chain.
        const foreign = seal && previous && !sameBytes(seal.previous, previous);
        if (!foreign) previous = seal?.digest;
        yield foreign ? { ...recovered, content: undefined, restored: false } : recovered;
      }
    } finally {
      await ahead?.catch(() => undefined);
    }
  }
}
