/**
 * How far the potential falls, V, across the region of high field in which each edge lies. Such a region ends where the
 * field turns or grows weak, since a carrier loses there what it had gained.
 *
 * It is the one quantity of a law that is not local. The Jacobian leaves out its slope, and Newton's iterations catch up.
 */

import type { Mesh } from "./mesh.js";

/** Below this field, V/cm, an edge passes on only a share of the fall, so that the sum is continuous in the state. */
const WEAK_FIELD = 1e3;

/** `unknowns` has the potential first in each row. */
export function findFalls({ nodes, length }: Mesh, unknowns: Float64Array, falls: Float64Array): void {
  const width = unknowns.length / (nodes + 2);
  // First the fall up to each edge and across it, and then that beyond it. The sign is the field's.
  for (let j = 1, sum = 0; j < nodes; j++) {
    const step = unknowns[(j + 1) * width] - unknowns[j * width];
    sum = shareOf(step, length[j]) * (step * sum > 0 ? sum + step : step);
    falls[j] = sum;
  }
  for (let j = nodes - 1, sum = 0; j >= 1; j--) {
    const step = unknowns[(j + 1) * width] - unknowns[j * width];
    const share = shareOf(step, length[j]);
    const beyond = step * sum > 0 ? share * sum : 0;
    falls[j] = Math.abs(falls[j] + beyond);
    sum = beyond + share * step;
  }
}

function shareOf(step: number, length: number): number {
  const weak = WEAK_FIELD * length;
  return Math.abs(step) >= weak ? 1 : Math.abs(step) / weak;
}
