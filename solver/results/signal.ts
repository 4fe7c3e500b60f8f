import FFT from 'fft.js';
import { formulaValue, parseFormula } from '../case/expression.ts';
import type { Heading } from '../case/fields.ts';
import type { Range } from './colour-maps.ts';
import type { Curve, Plot } from './plot.ts';
import { highest, lowest, mean, rootMeanSquare, type Series } from './statistics.ts';
import { columnVariable } from './table.ts';

const EVERYTHING: Range = [-Infinity, Infinity];
/** Noise and impacts also have a highest peak. One counts as a frequency only with this share of the variance. */
const LEAST_PEAK_SHARE = 0.25;
const FEWEST_FOR_SPECTRUM = 8;
const MOST_FOR_SPECTRUM = 2 ** 16;

/** A curve's readings within a window, without the dry ones. */
export function wetSeries({ x, y }: Curve, [from, to]: Range = EVERYTHING): Series {
  const kept = (_: unknown, k: number): boolean => y[k] !== null && x[k] >= from && x[k] <= to;
  return { x: x.filter(kept), y: y.filter(kept) as number[] };
}

export interface Summary {
  readonly count: number;
  /** Readings in the window that were dry, and are left out. */
  readonly dry: number;
  readonly mean: number;
  readonly rms: number;
  /** The RMS about the mean. */
  readonly deviation: number;
  readonly min: number;
  readonly max: number;
  /** The reading furthest from zero, and where it is. */
  readonly peak: number;
  readonly peakAt: number;
}

export function summarise(curve: Curve, window: Range = EVERYTHING): Summary | undefined {
  const { x, y } = wetSeries(curve, window);
  if (y.length === 0) return undefined;
  const [average, min, max] = [mean(y), lowest(y), highest(y)];
  const peak = -min > max ? min : max;
  return {
    count: y.length,
    dry: curve.x.filter((at) => at >= window[0] && at <= window[1]).length - y.length,
    mean: average,
    rms: rootMeanSquare(y),
    deviation: rootMeanSquare(y.map((value) => value - average)),
    min,
    max,
    peak,
    peakAt: x[y.indexOf(peak)],
  };
}

/** A curve at rising places; null in its gaps and beyond its ends. */
export function resample(
  { x, y }: Pick<Curve, 'x'> & { y: readonly (number | null)[] },
  places: readonly number[],
): (number | null)[] {
  let next = 0;
  return places.map((at) => {
    const slack = 1e-9 * Math.abs(at);
    while (next < x.length && x[next] < at - slack) next++;
    if (x[next] <= at + slack) return y[next];
    const [before, after] = [y[next - 1] ?? null, y[next] ?? null];
    if (before === null || after === null) return null;
    return before + ((after - before) * (at - x[next - 1])) / (x[next] - x[next - 1]);
  });
}

export interface Spectrum extends Series {
  /** The frequency of the highest peak; undefined unless it stands out and the window holds two of its periods. */
  readonly dominant?: number;
}

/** Amplitude against frequency, with the mean removed and a Hann window. Gaps are bridged by straight lines. */
export function spectrum(curve: Curve, window?: Range): Spectrum | undefined {
  const series = wetSeries(curve, window);
  const count = Math.min(series.x.length, MOST_FOR_SPECTRUM);
  const duration = series.x[series.x.length - 1] - series.x[0];
  if (count < FEWEST_FOR_SPECTRUM || !(duration > 0)) return undefined;
  const step = duration / (count - 1);
  const times = Array.from({ length: count }, (_, k) => series.x[0] + k * step);
  const even = resample({ x: [...series.x], y: series.y }, times).map(
    (value) => value ?? series.y[series.y.length - 1],
  );
  const taper = times.map((_, k) => Math.sin((Math.PI * k) / (count - 1)) ** 2);
  const offset = mean(even.map((value, k) => value * taper[k])) / mean(taper);

  // Padding with zeros samples each peak finely enough to read its height.
  const fft = new FFT(2 ** Math.ceil(Math.log2(4 * count)));
  const parts: number[] = fft.createComplexArray();
  fft.realTransform(
    parts,
    Array.from({ length: fft.size }, (_, k) => (k < count ? (even[k] - offset) * taper[k] : 0)),
  );
  const y = Array.from(
    { length: fft.size / 2 },
    (_, k) => (4 * Math.hypot(parts[2 * k], parts[2 * k + 1])) / (count - 1),
  );
  const top = y.indexOf(highest(y));
  const shift = (y[top - 1] - y[top + 1]) / (2 * (y[top - 1] - 2 * y[top] + y[top + 1])) || 0;
  const frequency = (top + shift) / (fft.size * step);
  const variance = mean(even.map((value, k) => (value - offset) ** 2 * taper[k])) / mean(taper);
  const standsOut = y[top] > 1e-10 * Math.abs(offset) && y[top] ** 2 / 2 > LEAST_PEAK_SHARE * variance;
  return {
    x: y.map((_, k) => k / (fft.size * step)),
    y,
    dominant: frequency * duration >= 2 && standsOut ? frequency : undefined,
  };
}

export function spectrumPlot(plot: Plot, window?: Range): Plot {
  const inTime = plot.x.unit === 's';
  return {
    x: inTime ? { name: 'frequency', unit: 'Hz' } : { name: 'spatial frequency', unit: `1/${plot.x.unit}` },
    y: { name: 'amplitude', unit: plot.y.unit },
    curves: plot.curves.map((curve) => {
      const { x = [], y = [] } = spectrum(curve, window) ?? {};
      return { name: curve.name, x: [...x], y: [...y] };
    }),
  };
}

/** What forces are measured against. In 2D, forces are per metre of depth and `area` is the length. */
export interface FlowScales {
  readonly density: number;
  readonly speed: number;
  readonly length: number;
  readonly area: number;
}

export interface Coefficients {
  readonly drag?: Summary;
  readonly lift?: Summary;
  /** From the lift's dominant frequency. */
  readonly strouhal?: number;
}

/** A force as a coefficient: F / (½ ρ U² A). */
export const asCoefficient = (curve: Curve, { density, speed, area }: FlowScales): Curve => ({
  ...curve,
  y: curve.y.map((force) => (force === null ? null : force / (0.5 * density * speed ** 2 * area))),
});

export function forceCoefficients(drag: Curve, lift: Curve, scales: FlowScales, window?: Range): Coefficients {
  const frequency = spectrum(lift, window)?.dominant;
  return {
    drag: summarise(asCoefficient(drag, scales), window),
    lift: summarise(asCoefficient(lift, scales), window),
    strouhal: frequency && (frequency * scales.length) / scales.speed,
  };
}

export interface Discrepancy {
  /** The reference's points at which the curve has a reading, and those at which it is dry or has ended. */
  readonly count: number;
  readonly missed: number;
  readonly rms: number;
  readonly largest: number;
  /** The RMS error over the reference's RMS; undefined if the reference is all zero. */
  readonly relative?: number;
}

/** How far a curve lies from a reference, at the reference's own points. */
export function compare(curve: Curve, reference: Curve, window?: Range): Discrepancy | undefined {
  const { x, y } = wetSeries(reference, window);
  const pairs = resample(curve, x).flatMap((value, k) => (value === null ? [] : [[value - y[k], y[k]]]));
  if (pairs.length === 0) return undefined;
  const errors = pairs.map(([error]) => error);
  const size = rootMeanSquare(pairs.map(([, expected]) => expected));
  return {
    count: pairs.length,
    missed: x.length - pairs.length,
    rms: rootMeanSquare(errors),
    largest: highest(errors.map(Math.abs)),
    relative: size > 0 ? rootMeanSquare(errors) / size : undefined,
  };
}

/** The names that a formula may use in a chart against `over`. */
export const formulaVariables = (over: Heading): string[] => [...new Set([columnVariable(over), 't'])];

/** A formula at the given places. In a profile, t is `time`. Throws a Complaint if it cannot be read. */
export function formulaCurve(
  text: string,
  parameters: ReadonlyMap<string, number>,
  over: Heading,
  x: number[],
  time: number,
): Curve {
  const formula = parseFormula(text, { parameters, variables: formulaVariables(over) });
  const y = x.map((at) => formulaValue(formula, { t: time, [columnVariable(over)]: at }));
  return { name: text, x, y: y.map((value) => (Number.isFinite(value) ? value : null)), style: 'dashed' };
}
