import { Complaint } from '../../case/problem.ts';
import { decodeLoosely } from '../../case/text.ts';
import { readUserTable } from '../../case/user-table.ts';
import { Strokes } from './strokes.ts';

/**
 * A closed outline from a list of points. Selig's order runs once around it; Lednicer's starts with the two counts of
 * points, and then gives each surface from the nose.
 */
export function readAirfoil(bytes: Uint8Array): Strokes {
  // A title such as "NACA 63 215" is mostly numbers.
  const { columns, lines } = readUserTable(decodeLoosely(bytes).replace(/^\s*(?=\p{L})/u, '$&#'));
  if (columns.length < 2) throw new Complaint('It has only one column.', 'Give x and y on each line.');
  const points = lines.map((_, row) => [columns[0].values[row], columns[1].values[row]]);
  const gap = points.findIndex(([x, y]) => Number.isNaN(x + y));
  if (gap >= 0) throw new Complaint(`Line ${lines[gap]}: a coordinate is missing.`, 'Give x and y on each line.');
  const [[upper, lower], ...rest] = points;
  const hasCounts = [upper, lower].every((count) => Number.isInteger(count) && count > 2);
  const counted = hasCounts && upper + lower === rest.length;
  if (hasCounts && !counted && rest.every(([x, y]) => Math.abs(x) < 1.5 && Math.abs(y) < 1.5))
    throw new Complaint(
      `Line ${lines[0]} promises ${upper + lower} points, but ${rest.length} follow.`,
      'Correct the counts, or copy the file again.',
    );
  const outline = counted ? [...rest.slice(0, upper).reverse(), ...rest.slice(upper)] : points;
  const strokes = new Strokes();
  strokes.add(outline, true);
  return strokes;
}
