import { mean, type Series } from './statistics.ts';

/** Trial frequencies for each cycle over the record, and the most cycles tried. */
const [OVERSAMPLING, MOST_CYCLES] = [4, 500];

/** The frequency of the strongest tone, finer than a spectrum's bins and unmoved by noise; NaN with under two cycles. */
export function peakFrequency({ x, y }: Series): number {
  const duration = x[x.length - 1] - x[0];
  const level = mean(y);
  const windowed = y.map((value, k) => (value - level) * Math.sin((Math.PI * (x[k] - x[0])) / duration) ** 2);
  const power = (cycles: number): number => {
    const part = (wave: (angle: number) => number): number =>
      windowed.reduce((sum, value, k) => sum + value * wave((2 * Math.PI * cycles * (x[k] - x[0])) / duration), 0);
    return part(Math.cos) ** 2 + part(Math.sin) ** 2;
  };
  const strongest = (trials: readonly number[]): number =>
    trials.map((cycles) => ({ cycles, power: power(cycles) })).reduce((a, b) => (b.power > a.power ? b : a)).cycles;

  const count = OVERSAMPLING * Math.max(1, Math.min(x.length / 2, MOST_CYCLES));
  let cycles = strongest(Array.from({ length: count }, (_, k) => (k + 1) / OVERSAMPLING));
  for (let step = 0.5 / OVERSAMPLING; step > 1e-5; step /= 2)
    cycles = strongest([cycles, cycles - step, cycles + step]);
  return cycles < 2 ? Number.NaN : cycles / duration;
}
