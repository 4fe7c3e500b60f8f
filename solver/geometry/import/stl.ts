import { formatCount } from '../../case/format.ts';
import { Complaint } from '../../case/problem.ts';
import { decodeLoosely, lineAt } from '../../case/text.ts';
import { cutShort, numberIn, requireFewTriangles } from './limits.ts';

const [HEADER_BYTES, TRIANGLE_BYTES] = [84, 50];

function readText(text: string): number[] {
  if (!/endsolid/i.test(text.slice(-2000))) throw cutShort('it does not end with "endsolid"');
  const corners: number[] = [];
  let facetStart = 0;
  for (const match of text.matchAll(
    /(?:end)?solid[^\r\n]{0,200}?(?=facet\s+normal|$)|vertex\s+(\S+)\s+(\S+)\s+(\S+)|(endloop)/gim,
  )) {
    const line = (): number => lineAt(text, match.index);
    if (match[1]) corners.push(numberIn(match[1], line), numberIn(match[2], line), numberIn(match[3], line));
    if (!match[4]) continue;
    if (corners.length - facetStart !== 9)
      throw new Complaint(`Line ${line()}: a facet does not have three vertices.`, 'Export the file again.');
    facetStart = corners.length;
    requireFewTriangles(facetStart / 9);
  }
  if (facetStart !== corners.length) throw cutShort('its last facet is not closed');
  return corners;
}

/** The corners of the triangles. A binary file may start with "solid" too, so its length decides. */
export function readStl(bytes: Uint8Array): ArrayLike<number> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const count = bytes.length >= HEADER_BYTES ? view.getUint32(80, true) : undefined;
  const exact = count !== undefined && bytes.length === HEADER_BYTES + TRIANGLE_BYTES * count;
  const start = decodeLoosely(bytes.subarray(0, 1000));
  if (!exact && /^\s*solid/i.test(start) && !start.includes('\0')) return readText(decodeLoosely(bytes));
  if (count === undefined) throw cutShort('it is shorter than the header of an STL file');
  if (!exact && !bytes.subarray(0, 1000).includes(0))
    throw new Complaint('It is text, but does not start with "solid" as an STL file does.', 'Export it again as STL.');
  const held = Math.floor((bytes.length - HEADER_BYTES) / TRIANGLE_BYTES);
  if (held < count) throw cutShort(`it holds ${formatCount(held)} of its ${formatCount(count)} triangles`);
  requireFewTriangles(count);
  const corners = new Float32Array(9 * count);
  for (let triangle = 0; triangle < count; triangle++)
    for (let k = 0; k < 9; k++)
      corners[9 * triangle + k] = view.getFloat32(HEADER_BYTES + TRIANGLE_BYTES * triangle + 12 + 4 * k, true);
  return corners;
}
