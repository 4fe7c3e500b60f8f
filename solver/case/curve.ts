import { short } from './format.ts';
import { Complaint } from './problem.ts';
import { kindName, parseUnit, sameKind } from './units.ts';
import { columnOf, readUserTable, type UserColumn, type UserTable } from './user-table.ts';

/** Straight lines between points, level beyond the ends. `xs` never falls; a repeated one makes a step. */
export interface Curve {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
}

export function curveValue({ xs, ys }: Curve, x: number): number {
  if (!(x >= xs[0])) return Number.isNaN(x) ? x : ys[0];
  let [low, high] = [0, xs.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (xs[middle] <= x) low = middle;
    else high = middle;
  }
  return high === xs.length ? ys[low] : ys[low] + ((ys[high] - ys[low]) * (x - xs[low])) / (xs[high] - xs[low]);
}

/** The factor to SI units, from the unit in a column's header. */
function factorOf({ name, unit }: UserColumn, wanted: string | undefined): number {
  const [given, needed] = [parseUnit(unit), parseUnit(wanted ?? '')];
  if (given && needed && !sameKind(given.kind, needed.kind))
    throw new Complaint(
      `The column "${name}" is in ${unit}, but ${kindName(needed.kind)} is needed.`,
      'Choose another column, or correct its header.',
    );
  return given?.factor ?? 1;
}

const tables = new WeakMap<Uint8Array, UserTable>();

export interface CurveColumn {
  readonly column: number | string;
  /** The unit that the column must be convertible to. */
  readonly unit?: string;
}

/** One column of a user's table against another, in SI units. Rows with an empty cell are left out. */
export function readCurve(bytes: Uint8Array, along: CurveColumn, value: CurveColumn, scale = 1): Curve {
  const table = tables.get(bytes) ?? readUserTable(bytes);
  tables.set(bytes, table);
  const [x, y] = [along, value].map(({ column }) => columnOf(table, column));
  const [xFactor, yFactor] = [factorOf(x, along.unit), scale * factorOf(y, value.unit)];
  const rows = table.lines.map((_, row) => row).filter((row) => Number.isFinite(x.values[row] + y.values[row]));
  if (rows.length === 0) throw new Complaint(`The column "${y.name}" is empty.`, 'Choose another column.');
  if (x.values[rows[0]] > x.values[rows[rows.length - 1]]) rows.reverse();
  const back = rows.find((row, k) => k > 0 && x.values[row] < x.values[rows[k - 1]]);
  if (back !== undefined)
    throw new Complaint(
      `Line ${table.lines[back]}: "${x.name}" turns back, to ${short(x.values[back])}.`,
      'Sort the rows by that column.',
    );
  return { xs: rows.map((row) => x.values[row] * xFactor), ys: rows.map((row) => y.values[row] * yFactor) };
}
