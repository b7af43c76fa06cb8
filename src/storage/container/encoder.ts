import { type Chunks, contiguous, runsOf } from "../../format/chunks.js";
import { range, times } from "../../util.js";
import { type DiagonalCode, type Grid, gridOf } from "../stripe/diagonals.js";
import { breathe } from "../tasks.js";
import type { Framer } from "./frame.js";
import { HEADER_BYTES, type StripeLayout } from "./layout.js";

/** Computes the parity cells and every header, a diagonal at a time while it is in the cache. */
export async function completeFrames(
  code: DiagonalCode,
  framer: Framer,
  stripe: StripeLayout,
  cells: Grid,
  headers: Grid,
): Promise<void> {
  const parity = range(code.n).slice(code.k);
  for (const diagonal of range(code.m)) {
    const word = code.word(cells, diagonal);
    code.rebuildDiagonal(diagonal, word, parity);
    for (const [shard, cell] of word.entries()) {
      const row = code.row(diagonal, shard);
      framer.write(headers[shard][row], { stripe, shard, row }, cell);
    }
    await breathe(code.n * stripe.cellBytes);
  }
}

/** Turns stripes into frames. The parity lives in one buffer that each stripe writes over. */
export class StripeEncoder {
  private readonly code: DiagonalCode;
  private readonly framer: Framer;
  private parity = new Uint8Array(0);

  constructor(code: DiagonalCode, framer: Framer) {
    this.code = code;
    this.framer = framer;
  }

  /** For each shard, its headers and cells in order. Data cells are views of the payload. */
  async frames(stripe: StripeLayout, payload: Chunks): Promise<Chunks[]> {
    const { k, m, n, parity } = this.code;
    const data = [...runsOf(payload, stripe.cellBytes)].map((parts) => contiguous(parts));
    const column = m * stripe.cellBytes;
    if (this.parity.length < parity * column) this.parity = new Uint8Array(parity * column);
    const cells = [
      ...times(k, (shard) => data.slice(shard * m, (shard + 1) * m)),
      ...gridOf(
        times(parity, (i) => this.parity.subarray(i * column, (i + 1) * column)),
        m,
      ),
    ];
    const headers = gridOf(
      times(n, () => new Uint8Array(m * HEADER_BYTES)),
      m,
    );
    await completeFrames(this.code, this.framer, stripe, cells, headers);
    return cells.map((own, shard) => own.flatMap((cell, row) => [headers[shard][row], cell]));
  }
}
