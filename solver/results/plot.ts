import { z } from 'zod';
import type { Heading } from '../case/fields.ts';
import { short } from '../case/format.ts';
import { nearestIndex } from './statistics.ts';
import { type Cell, csvHeader, csvRows, headingText, type Table, TIME } from './table.ts';

const headingSchema = z.object({ name: z.string(), unit: z.string() });

const curveSchema = z.object({
  name: z.string(),
  /** Rising. */
  x: z.array(z.number()),
  /** Null where a probe is dry, which is drawn as a gap. */
  y: z.array(z.number().nullable()),
  style: z.enum(['line', 'dashed', 'markers']).optional(),
});

/** A chart as plain data. */
export const plotSchema = z.object({
  x: headingSchema,
  y: headingSchema,
  curves: z.array(curveSchema),
  /** All of it if left out. */
  xRange: z.tuple([z.number(), z.number()]).readonly().optional(),
  note: z.string().optional(),
});

export type Curve = z.output<typeof curveSchema>;
export type Plot = z.output<typeof plotSchema>;

/** Columns of a table that belong in one chart, such as the parts of a force. */
export interface ColumnGroup extends Heading {
  readonly columns: readonly number[];
}

const PLACES = ['distance', 'x', 'y', 'z'];

export const isProfile = ({ headings }: Table): boolean => headings.some(({ name }) => name === PLACES[0]);

export function columnGroups(table: Table): ColumnGroup[] {
  const groups = new Map<string, ColumnGroup>();
  table.headings.forEach(({ name, unit }, column) => {
    if (column === 0 || unit === '' || (isProfile(table) && PLACES.includes(name))) return;
    const shared = name
      .replace(/^(min|max) (.)$/, 'extent in $2')
      .replace(/^.* energy$/, 'energy')
      .replace(/(?<! in) [xyz]{1,2}$/, '');
    groups.set(shared, { name: shared, unit, columns: [...(groups.get(shared)?.columns ?? []), column] });
  });
  return [...groups.values()];
}

const reading = (cell: Cell): number | null => (typeof cell === 'number' && Number.isFinite(cell) ? cell : null);

/** A group of columns against time; for a line probe, against distance at the reading nearest `time`. */
export function plotTable(table: Table, group: ColumnGroup, time = Infinity): Plot {
  const over = Math.max(
    0,
    table.headings.findIndex(({ name }) => name === PLACES[0]),
  );
  let rows = table.rows.filter((row) => reading(row[over]) !== null);
  let note: string | undefined;
  if (over > 0 && rows.length > 0) {
    const times = rows.map((row) => row[0] as number);
    const nearest = times[nearestIndex(times, time)];
    rows = rows.filter((row) => row[0] === nearest);
    note = `At t = ${short(nearest)} s`;
  }
  const x = rows.map((row) => row[over] as number);
  return {
    x: table.headings[over] ?? TIME,
    y: { name: group.name, unit: group.unit },
    curves: group.columns.map((column) => ({
      name: table.headings[column].name,
      x,
      y: rows.map((row) => reading(row[column])),
    })),
    note,
  };
}

/** An axis title, such as "Pressure [Pa]"; a pure number has no unit. */
export const axisTitle = ({ name, unit }: Heading): string =>
  headingText({ name: name.charAt(0).toUpperCase() + name.slice(1), unit: unit === '-' ? '' : unit });

/** One row for each x that any curve has; a curve's cell is empty where it has none. */
export function plotCsv({ x, y, curves }: Plot): string {
  const rows = new Map<number, Cell[]>();
  curves.forEach((curve, column) => {
    curve.x.forEach((at, k) => {
      const row = rows.get(at) ?? [at, ...curves.map(() => undefined)];
      row[column + 1] = curve.y[k] ?? undefined;
      rows.set(at, row);
    });
  });
  const sorted = [...rows].sort(([a], [b]) => a - b).map(([, row]) => row);
  return csvHeader([x, ...curves.map(({ name }) => ({ name, unit: y.unit }))]) + csvRows(sorted);
}
