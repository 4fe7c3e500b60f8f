import type { Heading } from '../case/fields.ts';
import { Complaint } from '../case/problem.ts';
import { parseUnit, sameKind } from '../case/units.ts';
import type { UserColumn } from '../case/user-table.ts';
import type { Curve } from './plot.ts';

/** What turns a measured column into a chart's unit; undefined if it has no unit, or one that is not of that kind. */
export function unitFactor(column: Heading, wanted: Heading): number | undefined {
  if (column.unit === wanted.unit) return 1;
  const [from, to] = [column, wanted].map(({ unit }) => (unit ? parseUnit(unit) : undefined));
  return from && to && sameKind(from.kind, to.kind) ? from.factor / to.factor : undefined;
}

export interface Scaling {
  readonly xFactor: number;
  readonly yFactor: number;
  /** Added to x after its factor, to line up two clocks. */
  readonly shift: number;
}

/** Two columns as a curve, in rising order. An empty value is a gap. Throws a Complaint if no row has both. */
export function measuredPoints(
  x: UserColumn,
  y: UserColumn,
  { xFactor, yFactor, shift }: Scaling,
): Pick<Curve, 'x' | 'y'> {
  const rows = x.values
    .map((at, k) => [at * xFactor + shift, y.values[k] * yFactor])
    .filter(([at]) => Number.isFinite(at))
    .sort(([a], [b]) => a - b);
  if (!rows.some(([, value]) => Number.isFinite(value)))
    throw new Complaint(`No row has both "${x.name}" and "${y.name}".`, 'Choose other columns.');
  return { x: rows.map(([at]) => at), y: rows.map(([, value]) => (Number.isFinite(value) ? value : null)) };
}
