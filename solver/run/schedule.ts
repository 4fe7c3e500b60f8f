import type { Case } from '../case/schema/case.ts';

/** Allows for rounding when a time is divided by an interval. */
const CLOSE = 1e-6;
/** Steps are shortened to land on output times; with this many between them that costs little. */
const FEWEST_STEPS = 12;

/** The least of 1, 2, 5, 10, 20, … that is at least `value`. */
function roundedUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number(
    ([1, 2, 5, 10].map((digit) => digit * decade).find((step) => step >= value * (1 - CLOSE)) as number).toPrecision(1),
  );
}

export interface Intervals {
  readonly frameEvery: number;
  readonly probeEvery: number;
}

export function outputIntervals({ end, frameEvery, probeEvery }: Case['time'], expectedStep: number): Intervals {
  const shortest = FEWEST_STEPS * expectedStep;
  const frames = frameEvery ?? roundedUp(Math.max(end / 125, shortest));
  const readings =
    [1000, 500, 200, 100, 50, 20, 10, 5, 2].find((count) => frames / count >= Math.max(shortest, end / 1250)) ?? 1;
  return { frameEvery: frames, probeEvery: probeEvery ?? frames / readings };
}

export const isDue = (time: number, interval: number): boolean =>
  Math.abs(time - interval * Math.round(time / interval)) <= 1e-10 * time;

/** The next time at which something is recorded. Up to the end it does not depend on the end, so a run can be extended. */
export function nextOutput(time: number, end: number, { frameEvery, probeEvery }: Intervals): number {
  const after = (interval: number): number =>
    Number(((Math.floor(time / interval + CLOSE) + 1) * interval).toPrecision(12));
  const next = Math.min(after(frameEvery), after(probeEvery));
  return next < end * (1 - 1e-11) ? next : end;
}
