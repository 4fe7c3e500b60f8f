/** Roache (1998): the safety factor of the grid convergence index where three spacings give the order. */
const SAFETY = 1.25;
/** SPH is at best of second order, so a higher observed order is luck and must not narrow the band. */
const HIGHEST_ORDER = 2;
/** Below this the extrapolation would multiply the last change by more than the results can bear. */
const LOWEST_ORDER = 0.5;
/** Changes within this share of the value are rounding. */
const NOISE = 1e-6;

export type Convergence =
  | {
      readonly kind: 'converging';
      readonly order: number;
      readonly extrapolated: number;
      /** The finest result is likely within this of the exact one. */
      readonly band: number;
    }
  | {
      readonly kind: 'unchanged' | 'slow' | 'oscillating' | 'diverging';
      /** From the lowest result to the highest. */
      readonly spread: number;
    };

/** Richardson extrapolation of results at three spacings, each `ratio` times finer than the last. */
export function convergenceOf([coarse, middle, fine]: readonly number[], ratio: number): Convergence {
  const [first, last] = [middle - coarse, fine - middle];
  const spread = Math.max(coarse, middle, fine) - Math.min(coarse, middle, fine);
  if (spread <= NOISE * Math.abs(fine)) return { kind: 'unchanged', spread };
  if (Math.abs(last) >= Math.abs(first)) return { kind: 'diverging', spread };
  // Two equal results after a change say nothing of the order, and must not give a band of zero.
  if (first * last <= 0) return { kind: 'oscillating', spread };
  const order = Math.log(first / last) / Math.log(ratio);
  if (order < LOWEST_ORDER) return { kind: 'slow', spread };
  const remaining = last / (ratio ** Math.min(order, HIGHEST_ORDER) - 1);
  return { kind: 'converging', order, extrapolated: fine + remaining, band: SAFETY * Math.abs(remaining) };
}
