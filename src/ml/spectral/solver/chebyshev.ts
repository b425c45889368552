import type { Step } from "../../numeric/graph.js";
import type { Solver, SolverLimits } from "./solver.js";
import type { Subspace } from "./subspace.js";

const DEFAULT_RESIDUAL = 1e-5;

/** At least these are added, to widen the gap between wanted eigenvalues and damped ones. */
export const SPARE_VECTORS = 3;

/** The most that one filter may favour a direction. Beyond it, rounding swamps the others. */
const MOST_GAIN = 1e8;
const MOST_STEPS = 150;

/**
 * SCoS: subspace iteration with Chebyshev filters (Zhou and Saad). Of all polynomials of a degree,
 * these grow fastest outside the range that they damp, and they need no sums between products.
 */
export function chebyshevSolver({ tolerance, maxIterations }: SolverLimits): Solver {
  // A residual says little about an eigenvalue that is no larger, so tiny ones tighten the default.
  const finalResidual = (highest: number): number =>
    tolerance ?? Math.max(1e-10, Math.min(DEFAULT_RESIDUAL, highest / 100));
  const roughResidual = (highest: number): number => Math.max(1e-6, highest / 5);
  return {
    tolerance: tolerance ?? DEFAULT_RESIDUAL,
    blockSize: (wanted, known, { bundleSize }) => {
      const sought = wanted - known + Math.max(SPARE_VECTORS, Math.ceil(wanted / 5));
      // A bundle's product costs the same however full it is, and more spares need fewer products.
      return known + bundleSize * Math.ceil(sought / bundleSize);
    },
    estimate: async (subspace, wanted) => {
      await converge(subspace, wanted, roughResidual, Math.ceil(maxIterations / 2));
    },
    solve: (subspace, wanted) => converge(subspace, wanted, finalResidual, maxIterations),
  };
}

async function converge(
  subspace: Subspace,
  wanted: number,
  residualFor: (highestValue: number) => number,
  maxProducts: number,
): Promise<boolean> {
  for (;;) {
    const { pairs } = subspace;
    const needed = pairs.slice(0, wanted);
    const highest = needed[needed.length - 1].value;
    const goal = residualFor(highest);
    const converged = needed.findIndex(({ residual }) => residual > goal);
    if (converged < 0) return true;
    const allowed = maxProducts - subspace.products - 1;
    if (allowed < 1) return false;

    // If the last wanted eigenvalue repeats to the end of the block, the cutoff must still pass it.
    const cutoff = Math.min(1.99, Math.max(pairs[pairs.length - 1].value, 1.1 * highest, 1e-9));
    const shortfall = Math.max(...needed.map(({ residual }) => residual)) / goal;
    const degree = Math.min(
      degreeFor(2 * shortfall, Math.min(highest, cutoff / 1.1), cutoff),
      degreeFor(MOST_GAIN, 0, cutoff),
      MOST_STEPS,
      allowed,
    );
    await subspace.filter(chebyshevSteps(cutoff, degree), converged);
  }
}

/** The degree at which the filter multiplies an eigenvalue's vector by `gain`. */
export function degreeFor(gain: number, value: number, cutoff: number): number {
  return Math.ceil(Math.acosh(gain) / Math.acosh((2 + cutoff - 2 * value) / (2 - cutoff)));
}

/** The lowest cutoff at which a filter of this degree multiplies a constant vector by `gain`. */
export function cutoffFor(gain: number, degree: number): number {
  return 2 * Math.tanh(Math.acosh(gain) / degree / 2) ** 2;
}

/** The polynomial that stays within 1 of zero for Laplacian eigenvalues from the cutoff up to 2. */
export function chebyshevSteps(cutoff: number, degree: number): Step[] {
  const product = 2 / (2 - cutoff);
  const latest = cutoff / (2 - cutoff);
  const recurrence = { product: 2 * product, latest: 2 * latest, earlier: -1 };
  return [{ product, latest, earlier: 0 }, ...Array<Step>(degree - 1).fill(recurrence)];
}
