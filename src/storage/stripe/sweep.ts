// Once the space that the errors lie in is known, correcting them is linear, and runs on the kernel
// for all byte positions at once.

import { byteMul, reduceBytes } from "../../field/byte-matrix.js";
import { multiplyBytes } from "../../kernel/gf256.js";
import { range, times } from "../../util.js";
import type { Checks, DiagonalCode, Grid } from "./diagonals.js";
import type { Pattern } from "./rank-decoder.js";
import { syndromesOf } from "./syndromes.js";

/** Setting up solves a system with one equation per check, m · parity of them, in cubic time. */
export function canSweep({ m, parity }: DiagonalCode): boolean {
  return m * parity <= 1024;
}

export class Sweep {
  private readonly code: DiagonalCode;
  private readonly checks: readonly Checks[];
  private readonly patterns: readonly Pattern[];
  /** From the syndromes to each pattern's amount, and then to what those leave unexplained. */
  private readonly solution: readonly Uint8Array[];

  constructor(code: DiagonalCode, patterns: readonly Pattern[]) {
    const { m, parity } = code;
    this.code = code;
    this.checks = times(m, (diagonal) => code.checks(diagonal, []));
    const system = this.checks.flatMap(({ matrix }, diagonal) =>
      matrix.map((check, i) => {
        const equation = new Uint8Array(patterns.length + m * parity);
        for (const [p, { rows, shards }] of patterns.entries()) {
          for (let j = 0; j < code.n; j++) {
            if (shards[j])
              equation[p] ^= byteMul(check[j], byteMul(shards[j], rows[code.row(diagonal, j)]));
          }
        }
        equation[patterns.length + diagonal * parity + i] = 1;
        return equation;
      }),
    );
    this.patterns = reduceBytes(system, range(patterns.length)).map((p) => patterns[p]);
    this.solution = system.map((equation) => equation.subarray(patterns.length));
  }

  /** Decodes the positions of `received` that the patterns explain into `out`; returns the others. */
  correct(received: Grid, out: Grid, positions: readonly number[]): number[] {
    const { code, patterns } = this;
    const { length } = received[0][0];
    const syndromes = this.checks.flatMap(
      (checks, d) => syndromesOf(checks, code.word(received, d)).values,
    );
    const amounts = patterns.map(() => new Uint8Array(length));
    const unexplained = new Uint8Array(length);
    multiplyBytes(this.solution, syndromes, amounts, unexplained);
    const explained = positions.filter((position) => unexplained[position] === 0);

    const corrected = new Uint8Array(length);
    for (const [shard, column] of received.entries()) {
      for (const [row, cell] of column.entries()) {
        const factors = patterns.map(({ rows, shards }) => byteMul(rows[row], shards[shard]));
        const used = range(factors.length).filter((p) => factors[p] !== 0);
        const equation = Uint8Array.of(1, ...used.map((p) => factors[p]));
        multiplyBytes([equation], [cell, ...used.map((p) => amounts[p])], [corrected]);
        const target = out[shard][row];
        for (const position of explained) target[position] = corrected[position];
      }
    }
    return positions.filter((position) => unexplained[position] !== 0);
  }
}
