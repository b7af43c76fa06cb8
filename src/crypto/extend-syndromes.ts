// The interleaved decoder of Li, Sidorenko and Chen 2013, Algorithm 2, with nothing that depends on
// the error. Shift-register synthesis branches on its data, so a linear system takes its place.

import type { Block, Workspace } from "./workspace.js";

/**
 * Fills the θ-transforms of interleaved errors from their first `known` columns, the syndromes. It is
 * right if the errors share a span of at most `radius` dimensions, but for the decoder's failure rate.
 *
 * Each row obeys s_i = Σ σ_u·θ^u(s_(i−u)) for u from 1 to the span's dimension τ. The system for
 * `radius` unknowns then has τ independent columns followed by dependent ones, so elimination leaves
 * the σ_u beyond τ at zero, and τ itself is never needed.
 */
export function extendSyndromes(
  space: Workspace,
  transforms: Block,
  known: number,
  radius: number,
): void {
  const { height: order, width: n } = transforms;
  // With t_i = θ^(−i)(s_i) the rule is t_i = Σ θ^(−i)(σ_u)·t_(i−u): one short vector to twist per
  // step. Each row is kept backwards, so that t_(i−1), t_(i−2), … follow t_i in memory.
  const backwards = space.block(order, n);
  const untwisted = (i: number, count: number = 1): Block =>
    backwards.columns(n - 1 - i, n - 1 - i + count);
  const twistColumn = (out: Block, column: Block, power: number): void => {
    space.transpose(space.theta(space.transpose(column), power), out);
  };

  const system = space.block(order * (known - radius), radius + 1);
  for (let i = 0; i < known; i++) {
    twistColumn(untwisted(i), transforms.columns(i, i + 1), -i);
    if (i < radius) continue;
    const equations = system.rows(order * (i - radius), order * (i - radius + 1));
    space.copy(equations, space.theta(untwisted(i - 1, radius), i));
    space.copy(equations.columns(radius), transforms.columns(i, i + 1));
  }
  const sigma = space.solve(system, radius);

  for (let i = known; i < n; i++) {
    const [rule, next, earlier] = [space.theta(sigma, -i), untwisted(i), untwisted(i - 1, radius)];
    for (let l = 0; l < order; l++) space.kernel.dot(next.at(l), rule.at(), earlier.at(l), radius);
    twistColumn(transforms.columns(i, i + 1), next, i);
  }
}
