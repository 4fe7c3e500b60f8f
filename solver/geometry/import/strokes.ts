import { formatCount } from '../../case/format.ts';
import { Complaint } from '../../case/problem.ts';
import type { LengthUnit } from '../../case/units.ts';
import { along, minus, type Point, times } from '../point.ts';
import { MOST_SEGMENTS } from './limits.ts';

/** Straight pieces in a full circle: they lose 0.01% of its area. */
export const PIECES_PER_TURN = 256;
const PIECES_PER_SPAN = 32;

export const piecesOfArc = (sweep: number): number =>
  Math.min(PIECES_PER_TURN, Math.ceil((PIECES_PER_TURN * Math.abs(sweep)) / (2 * Math.PI)) || 1);

/** Gathers the lines of a drawing as segments, within the limit on their number. */
export class Strokes {
  readonly corners: number[] = [];
  units: LengthUnit | undefined;
  /** Kinds of thing in the drawing that have a shape, but were not read. */
  readonly skipped = new Set<string>();
  private work = 0;

  add(points: readonly Point[], closed: boolean): void {
    this.spend(points.length);
    for (let k = 0; k < points.length - (closed ? 0 : 1); k++)
      this.corners.push(...points[k], ...points[(k + 1) % points.length]);
  }

  /** Blocks that hold blocks can multiply without drawing anything, so every visit counts. */
  spend(amount: number): void {
    this.work += amount;
    if (this.work > MOST_SEGMENTS)
      throw new Complaint(`It has over the limit of ${formatCount(MOST_SEGMENTS)} pieces.`, 'Export only the outline.');
  }
}

/** Points along a rational B-spline, by de Boor's algorithm. A control point is [x, y, weight]. */
export function splinePoints(degree: number, controls: readonly Point[], knots: readonly number[]): Point[] {
  const weighted = controls.map(([x, y, weight]) => [x * weight, y * weight, weight]);
  const at = (span: number, u: number): Point => {
    const row = weighted.slice(span - degree, span + 1);
    for (let round = 1; round <= degree; round++) {
      for (let k = degree; k >= round; k--) {
        const [from, to] = [knots[span - degree + k], knots[span + 1 + k - round]];
        row[k] = along(row[k - 1], minus(row[k], row[k - 1]), (u - from) / (to - from));
      }
    }
    return times(row[degree].slice(0, 2), 1 / row[degree][2]);
  };
  const pieces = degree === 1 ? 1 : PIECES_PER_SPAN;
  const points: Point[] = [];
  for (let span = degree; span < controls.length; span++) {
    const width = knots[span + 1] - knots[span];
    for (let k = points.length ? 1 : 0; width > 0 && k <= pieces; k++)
      points.push(at(span, knots[span] + (width * k) / pieces));
    if (points.length > MOST_SEGMENTS) break;
  }
  return points;
}

/** Points along a Bézier curve. */
export const bezierPoints = (controls: readonly Point[]): Point[] =>
  splinePoints(
    controls.length - 1,
    controls.map(([x, y]) => [x, y, 1]),
    [...controls.map(() => 0), ...controls.map(() => 1)],
  );
