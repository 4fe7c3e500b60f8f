import Papa from 'papaparse';
import type { Heading } from '../case/fields.ts';

/** Undefined is a dry reading: an empty cell, never 0. */
export type Cell = number | string | undefined;

export interface Table {
  readonly headings: readonly Heading[];
  readonly rows: readonly (readonly Cell[])[];
}

export const TIME: Heading = { name: 'time', unit: 's' };

export const headingText = ({ name, unit }: Heading): string => (unit ? `${name} [${unit}]` : name);

function cellText(cell: Cell): string {
  if (typeof cell !== 'string')
    return cell === undefined || Number.isNaN(cell) ? '' : String(Number(cell.toPrecision(13)));
  return Papa.unparse([[cell]], { escapeFormulae: true });
}

export const csvRows = (rows: Table['rows']): string => rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');
export const csvHeader = (headings: readonly Heading[]): string => csvRows([headings.map(headingText)]);

/** Reads a table that a run wrote. A last line that is still being written is left out. */
export function parseTable(text: string): Table {
  const [header = [], ...lines] = Papa.parse<string[]>(text.slice(0, text.lastIndexOf('\n') + 1), {
    delimiter: ',',
    skipEmptyLines: true,
  }).data;
  const headings = header.map((title) => {
    const [, name = title, unit = ''] = /^(.*) \[(.*)\]$/.exec(title) ?? [];
    return { name, unit };
  });
  const cell = (value: string): Cell =>
    value === '' ? undefined : Number.isNaN(Number(value)) ? value : Number(value);
  return { headings, rows: lines.map((line) => line.map(cell)) };
}

/** What a column is called in expressions: "max x" is maxX, and time is t. */
export const columnVariable = ({ name }: Heading): string =>
  name === TIME.name ? 't' : name.replace(/ (.)/g, (_, letter) => letter.toUpperCase());
