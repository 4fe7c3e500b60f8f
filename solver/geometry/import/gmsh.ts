import { Complaint } from '../../case/problem.ts';
import { decodeLoosely } from '../../case/text.ts';
import { type Elements, elementCount, oriented, volumeOf } from '../elements.ts';
import { cutShort, numberIn } from './limits.ts';

const LARGEST_BYTES = 300_000_000;
/** The dimension of each of Gmsh's element types, from type 1. */
const DIMENSIONS = [1, 2, 2, 3, 3, 3, 3, 1, 2, 2, 3, 3, 3, 3, 0, 2, 3, 3, 3];
/** Triangles and tetrahedra of the first and second order. Their corners come first. */
const SIMPLICES = [2, 9, 4, 11];
const EXPORT = 'Export it from Gmsh as version 2 or 4 ASCII.';

interface Element {
  readonly type: number;
  readonly nodes: readonly number[];
  readonly line: number;
}

/** Reads one section, a line of numbers at a time. */
class Section {
  line: number;

  constructor(
    private readonly lines: readonly string[],
    private readonly name: string,
  ) {
    this.line = lines.findIndex((text) => text.trim() === `$${name}`) + 1;
    if (this.line === 0) throw new Complaint(`It has no $${name} section.`, EXPORT);
  }

  next(least: number): number[] {
    let text: string | undefined = '';
    while (text === '') text = this.lines[this.line++]?.trim();
    if (text === undefined || text.startsWith('$')) throw cutShort(`$${this.name} ends early`);
    const words = text.split(/\s+/);
    return Array.from({ length: Math.max(least, words.length) }, (_, k) => numberIn(words[k], () => this.line));
  }

  /** A count is not trusted with an allocation: the lines run out first. */
  repeat<T>(count: number, read: () => T): T[] {
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }
}

function readNodes(section: Section, blocks: boolean): Map<number, number[]> {
  const entry = (tag: number, place: number[]): [number, number[]] => [tag, place.slice(0, 3)];
  const single = (): [number, number[]] => {
    const [tag, ...place] = section.next(4);
    return entry(tag, place);
  };
  const block = (): [number, number[]][] =>
    section.repeat(section.next(4)[3], () => section.next(1)[0]).map((tag) => entry(tag, section.next(3)));
  const [count] = section.next(1);
  return new Map(blocks ? section.repeat(count, block).flat() : section.repeat(count, single));
}

function readElements(section: Section, blocks: boolean): Element[] {
  const single = (): Element => {
    const [, type, tags, ...rest] = section.next(4);
    return { type, nodes: rest.slice(tags), line: section.line };
  };
  const block = (): Element[] => {
    const [, , type, count] = section.next(4);
    return section.repeat(count, () => ({ type, nodes: section.next(2).slice(1), line: section.line }));
  };
  const [count] = section.next(1);
  return blocks ? section.repeat(count, block).flat() : section.repeat(count, single);
}

/** The tetrahedra of a Gmsh file (ASCII, version 2 or 4.1), or its triangles if it is a mesh of the x–y plane. */
export function readGmsh(bytes: Uint8Array): Elements {
  if (bytes.length > LARGEST_BYTES) throw new Complaint('It is over the limit of 300 MB.', 'Mesh it more coarsely.');
  const lines = decodeLoosely(bytes).split(/\r\n?|\n/);
  const [version, binary] = new Section(lines, 'MeshFormat').next(2);
  if (binary !== 0) throw new Complaint('It is a binary mesh.', EXPORT);
  if (Math.floor(version) !== 2 && version !== 4.1) throw new Complaint(`It is of version ${version}.`, EXPORT);
  const places = readNodes(new Section(lines, 'Nodes'), version > 4);
  const all = readElements(new Section(lines, 'Elements'), version > 4);

  const dimensionOf = ({ type }: Element): number => DIMENSIONS[type - 1] ?? 3;
  const dimension = all.some((element) => dimensionOf(element) === 3) ? 3 : 2;
  const numbers = new Map<number, number>();
  const positions: number[] = [];
  const corners: number[] = [];
  const seen = new Set<string>();
  const kept = all.filter((element) => {
    // Version 2 repeats an element for each physical group that it is in.
    const key = element.nodes.join();
    return dimensionOf(element) === dimension && !seen.has(key) && seen.add(key);
  });
  if (kept.length === 0) throw new Complaint('It has no triangles or tetrahedra.', 'Mesh the volume before saving.');
  for (const { type, nodes, line } of kept) {
    if (!SIMPLICES.includes(type))
      throw new Complaint(
        `Line ${line}: this element is no triangle or tetrahedron of order 1 or 2.`,
        'Mesh it without recombination.',
      );
    for (let corner = 0; corner <= dimension; corner++) {
      const place = places.get(nodes[corner]);
      if (!place) throw new Complaint(`Line ${line}: a node of this element is missing.`, EXPORT);
      if (dimension === 2 && Math.abs(place[2]) > 1e-9 * Math.hypot(...place))
        throw new Complaint('It has a surface in space, but no tetrahedra.', 'Mesh the volume before saving.');
      if (!numbers.has(nodes[corner])) {
        numbers.set(nodes[corner], numbers.size);
        positions.push(...place.slice(0, dimension));
      }
      corners.push(numbers.get(nodes[corner]) as number);
    }
  }
  const elements = oriented({ dimension, positions: Float64Array.from(positions), corners: Uint32Array.from(corners) });
  for (let element = 0; element < elementCount(elements); element++)
    if (!(volumeOf(elements, element) > 0))
      throw new Complaint(`Line ${kept[element].line}: this element is flat.`, 'Optimise the mesh in Gmsh.');
  return elements;
}
