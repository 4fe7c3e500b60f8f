/** Values against a rising argument, usually time. */
export interface Series {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export const highest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const lowest = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
export const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
export const rootMeanSquare = (values: readonly number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)));
export const midrange = (values: readonly number[]): number => (highest(values) + lowest(values)) / 2;
export const amplitude = (values: readonly number[]): number => (highest(values) - lowest(values)) / 2;

/** The series between its points; NaN outside them. */
export function valueBetween({ x, y }: Series, at: number): number {
  const slack = 1e-9 * Math.abs(at);
  const next = x.findIndex((value) => value >= at - slack);
  if (next <= 0) return next === 0 && x[0] <= at + slack ? y[0] : Number.NaN;
  return y[next - 1] + ((y[next] - y[next - 1]) * (at - x[next - 1])) / (x[next] - x[next - 1]);
}

/** The slope of the least-squares line. */
export function slope({ x, y }: Series): number {
  const [meanX, meanY] = [mean(x), mean(y)];
  return mean(x.map((value, k) => (value - meanX) * (y[k] - meanY))) / mean(x.map((value) => (value - meanX) ** 2));
}

/** Where the series rises through `level`. After each, it must fall below `rearm` before the next one counts. */
export function risings({ x, y }: Series, level: number, rearm = level): number[] {
  const found: number[] = [];
  let armed = y[0] < level;
  for (let k = 1; k < y.length; k++) {
    if (armed && y[k] >= level) {
      found.push(x[k - 1] + ((x[k] - x[k - 1]) * (level - y[k - 1])) / (y[k] - y[k - 1]));
      armed = false;
    }
    if (y[k] < rearm) armed = true;
  }
  return found;
}

/** The mean time between rises through the middle of the range; NaN with fewer than two. Ripples are not counted. */
export function period(series: Series): number {
  const middle = midrange(series.y);
  const times = risings(series, middle, middle - 0.3 * amplitude(series.y));
  return times.length < 2 ? Number.NaN : (times[times.length - 1] - times[0]) / (times.length - 1);
}

/** The index of the rising value nearest to `at`, the last for Infinity; −1 if there are none. */
export function nearestIndex(values: readonly number[], at: number): number {
  const next = values.findIndex((value) => value >= at);
  if (next < 0) return values.length - 1;
  return next > 0 && at - values[next - 1] < values[next] - at ? next - 1 : next;
}
