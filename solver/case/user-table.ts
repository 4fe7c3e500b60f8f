import Papa from 'papaparse';
import { formatBytes } from './format.ts';
import { Complaint } from './problem.ts';
import { suggest } from './suggest.ts';
import { decodeText } from './text.ts';

export const LARGEST_TABLE_BYTES = 20_000_000;

export interface UserColumn {
  /** From the header, or "column 2" without one. */
  readonly name: string;
  /** As the header gives it in brackets; the values are not converted. */
  readonly unit: string;
  /** NaN where a cell is empty. */
  readonly values: readonly number[];
}

export interface UserTable {
  readonly columns: readonly UserColumn[];
  /** The line of the file that each row is on. */
  readonly lines: readonly number[];
}

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)([ed][-+]?\d+)?$/i;
const ABSENT = /^(|nan|n\/?a|#n\/a|null|-)$/i;
const COMMENT = /^\s*(#(?!n\/a|[a-z/0]+[!?])|%|\/\/|!)+/i;
const THOUSANDS = /^[-+]?[1-9]\d{0,2},\d{3}$/;
const SPACES = ' ';

function cellsOf(line: string, delimiter: string): string[] {
  if (delimiter === SPACES) return line.match(/"[^"]*"|[^\s[(]+(\s*[[(][^\])]{0,20}[\])])?/g)?.map(bare) ?? [];
  const cells = line.includes('"') ? (Papa.parse<string[]>(line, { delimiter }).data[0] ?? []) : line.split(delimiter);
  return cells.map(bare);
}

const bare = (cell: string): string =>
  cell
    .trim()
    .replace(/^["']|["']$/g, '')
    .trim()
    .replace('−', '-');

const isData = (cells: readonly string[]): boolean =>
  cells.filter((cell) => NUMBER.test(cell)).length > cells.filter((cell) => !ABSENT.test(cell)).length / 2;

/** The first delimiter that splits most lines into numbers. A comma comes last, because it may be a decimal mark. */
function delimiterOf(lines: readonly string[]): string {
  const some = lines.filter((line) => /\d/.test(line)).slice(-200);
  const score = (delimiter: string): number =>
    some.map((line) => cellsOf(line, delimiter)).filter((cells) => cells.length > 1 && isData(cells)).length;
  const commasThenSpaces = some.some((line) => /\d\s*,\s+[-+.\d]/.test(line));
  return [';', '\t', '|', ...(commasThenSpaces ? [',', SPACES] : [SPACES, ','])].reduce((best, next) =>
    score(next) > score(best) ? next : best,
  );
}

function requireOneDecimalMark(rows: readonly { cells: string[]; line: number }[]): void {
  const cells = rows.flatMap(({ cells, line }) => cells.map((cell) => ({ cell, line })));
  const commas = cells.filter(({ cell }) => cell.includes(','));
  if (commas.length === 0) return;
  if (commas.every(({ cell }) => THOUSANDS.test(cell)) || cells.some(({ cell }) => cell.includes('.')))
    throw new Complaint(
      `Line ${commas[0].line}: the comma in "${commas[0].cell}" may mark decimals or thousands.`,
      'Save the table with one decimal mark, and no thousands separators.',
    );
}

/**
 * Reads columns of numbers as people save them: with commas, semicolons, tabs or spaces, either decimal mark, and any
 * titles, comments and header. Throws a Complaint that names the line.
 */
export function readUserTable(content: Uint8Array | string): UserTable {
  if (content.length > LARGEST_TABLE_BYTES)
    throw new Complaint(`The table is over the limit of ${formatBytes(LARGEST_TABLE_BYTES)}.`, 'Use fewer rows.');
  if (content[0] === 0x50 && content[1] === 0x4b && content[2] === 3)
    throw new Complaint('This is a spreadsheet or an archive, not a text table.', 'Save it as CSV.');
  const lines = (typeof content === 'string' ? content : decodeText(content)).split(/\r\n|\r|\n/);
  const delimiter = delimiterOf(lines.filter((line) => !COMMENT.test(line)));
  const rows: { cells: string[]; line: number }[] = [];
  const above: string[][] = [];
  lines.forEach((text, index) => {
    const cells = cellsOf(text.replace(COMMENT, '').replaceAll('\x1a', ''), delimiter);
    if (cells.every((cell) => cell === '')) return;
    // Under a header, a line with any number is data, so that a damaged first row is refused rather than skipped.
    const headed = cells.length > 1 && above.some((header) => header.length === cells.length);
    const data = isData(cells) || (headed && cells.some((cell) => NUMBER.test(cell)));
    if (rows.length === 0 && (COMMENT.test(text) || !data)) above.push(cells);
    else if (!COMMENT.test(text)) rows.push({ cells, line: index + 1 });
  });
  if (rows.length === 0)
    throw new Complaint(
      'The table has no rows of numbers.',
      'Put one row on each line, with a delimiter between columns.',
    );
  for (const { cells, line } of rows) {
    const odd = cells.find((cell) => !NUMBER.test(cell) && !ABSENT.test(cell));
    if (odd !== undefined)
      throw new Complaint(
        `Line ${line}: "${odd.slice(0, 40)}" is not a number.`,
        'Correct it, or start the line with #.',
      );
  }
  requireOneDecimalMark(rows);

  const filled = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;
  const width = rows.reduce((most, { cells }) => Math.max(most, filled(cells)), 0);
  if (width * rows.length > LARGEST_TABLE_BYTES)
    throw new Complaint('The table has too many cells.', 'Keep only the columns that are needed.');
  const headers = above.filter((cells) => filled(cells) >= width);
  const unitRow =
    headers.length > 1 &&
    headers.at(-1)?.every((cell) => /^([[(].*[\])]|-|[kmμ]?(m|s|g|N|Pa|rad)(\/.{1,3})?|deg)?$/.test(cell));
  const [names = [], units = []] = headers.slice(unitRow ? -2 : -1);
  const columns = Array.from({ length: width }, (_, k): UserColumn => {
    const bracketed = units[k]?.replace(/^[^[(].*/, '[$&]');
    const title = `${names[k] ?? ''} ${bracketed ?? ''}`.trim().slice(0, 200);
    const [, name = title, unit = ''] = /^(.*?)\s*[[(](.*)[\])]$/.exec(title) ?? [];
    const values = rows.map(({ cells }) => Number.parseFloat(cells[k]?.replace(',', '.').replace(/d/i, 'e')));
    return { name: name || `column ${k + 1}`, unit: unit.trim(), values };
  });
  return { columns, lines: rows.map(({ line }) => line) };
}

/** A column by its number, from 1, or by its name in any letter case. Throws a Complaint. */
export function columnOf({ columns }: UserTable, wanted: number | string): UserColumn {
  const plain = (name: string): string =>
    name
      .normalize()
      .toLowerCase()
      .replace(/[\s_]+/g, '');
  const column =
    typeof wanted === 'number' ? columns[wanted - 1] : columns.find(({ name }) => plain(name) === plain(wanted));
  if (column) return column;
  const names = columns.map(({ name }) => name);
  throw new Complaint(
    `The table has no column ${JSON.stringify(wanted)}.`,
    typeof wanted === 'number' ? `Give a number from 1 to ${columns.length}.` : suggest(wanted, names),
  );
}
