/** A number to a few significant digits, for messages and labels. */
export function short(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export const formatPoint = (point: readonly number[]): string => `(${point.map((x) => short(x, 6)).join(', ')})`;

/** Not by `toLocaleString`, whose tables would add megabytes to every run. */
export const formatCount = (count: number): string =>
  count < 1e12 ? String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',') : short(count, 2);

export function formatBytes(bytes: number): string {
  const [unit, size] = bytes < 1e6 ? ['kB', 1e3] : bytes < 1e9 ? ['MB', 1e6] : ['GB', 1e9];
  return `${short(bytes / size, 3)} ${unit}`;
}

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${seconds < 10 ? short(seconds, 2) : whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  if (whole < 172800) return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
  return `${short(whole / 86400, 2)} days`;
}
