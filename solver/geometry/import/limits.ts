import { formatCount } from '../../case/format.ts';
import { Complaint } from '../../case/problem.ts';

export const MOST_TRIANGLES = 5_000_000;
export const MOST_SEGMENTS = 500_000;
export const LARGEST_DRAWING_BYTES = 50_000_000;

export function requireFewTriangles(count: number): void {
  if (count > MOST_TRIANGLES)
    throw new Complaint(
      `It has over the limit of ${formatCount(MOST_TRIANGLES)} triangles.`,
      'Export it more coarsely.',
    );
}

export const cutShort = (detail: string): Complaint =>
  new Complaint(`The file is cut short: ${detail}.`, 'Copy or export it again.');

/** A number as CAD programs write it, which is with a decimal comma in some locales. */
export function numberIn(word: string | undefined, line: () => number): number {
  const number = word ? Number(word.replace(',', '.')) : Number.NaN;
  if (Number.isFinite(number)) return number;
  const reason = word ? `"${word.slice(0, 40)}" is not a number` : 'a number is missing';
  throw new Complaint(`Line ${line()}: ${reason}.`, 'Correct it, or export the file again.');
}
