import { short } from '../case/format.ts';
import type { QuantityResult } from './results.ts';

const FAILURES = {
  slow: 'Not converged: the changes shrink too slowly to extrapolate.',
  oscillating: 'Not converged: the results do not approach a value from one side.',
  diverging: 'Not converged: the changes grow as the spacing shrinks.',
};

/** What a resolution study shows of one quantity, in a sentence or two. */
export function convergenceText({ convergence, values, unit, note }: QuantityResult): string {
  const amount = (value: number, digits?: number): string =>
    `${short(value, digits)}${unit && unit !== '-' ? ` ${unit}` : ''}`;
  if (!convergence) return note ?? 'Needs all three runs.';
  const finest = values[2] as number;
  if (convergence.kind === 'unchanged') return `${amount(finest)} at every spacing.`;
  if (convergence.kind !== 'converging')
    return `${FAILURES[convergence.kind]} They span ${amount(convergence.spread, 2)}${finest ? `, or ${short((100 * convergence.spread) / Math.abs(finest), 2)}%` : ''}.`;
  const { order, extrapolated, band } = convergence;
  return `Converges at order ${short(order, 2)}, towards ${amount(extrapolated)}. The finest run gives ${short(finest)} ± ${amount(band, 2)}.`;
}
