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
  const { kernel, size } = space;
  const { height: order, width: n } = transforms;
  // Row l holds θ^u(s_(i−u)) of word l, for u from 1 to the radius.
  const register = space.block(order, radius);
  const shifted = space.block(order, radius);
  const advance = (i: number): void => {
    kernel.copy(shifted.at(0, 1), register.at(), (register.count - 1) * size);
    space.copy(shifted, transforms.columns(i, i + 1));
    space.theta(register.at(), shifted.at(), register.count);
  };

  const system = space.block(order * (known - radius), radius + 1);
  for (let i = 0; i < known; i++) {
    if (i >= radius) {
      const equations = system.rows(order * (i - radius), order * (i - radius + 1));
      space.copy(equations, register);
      space.copy(equations.columns(radius), transforms.columns(i, i + 1));
    }
    advance(i);
  }
  space.reduce(system, radius);
  const sigma = space.transpose(system.rows(0, radius).columns(radius));

  for (let i = known; i < n; i++) {
    for (let l = 0; l < order; l++)
      kernel.dot(transforms.at(l, i), sigma.at(), register.at(l), radius);
    advance(i);
  }
}
