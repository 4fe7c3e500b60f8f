import { Complaint } from '../../case/problem.ts';
import { decodeLoosely, lineAt } from '../../case/text.ts';
import { Faces } from './faces.ts';
import { cutShort, numberIn } from './limits.ts';

const LONGEST_HEADER = 20_000;
const STORAGE = [
  [['char', 'int8'], 1, 'getInt8'],
  [['uchar', 'uint8'], 1, 'getUint8'],
  [['short', 'int16'], 2, 'getInt16'],
  [['ushort', 'uint16'], 2, 'getUint16'],
  [['int', 'int32'], 4, 'getInt32'],
  [['uint', 'uint32'], 4, 'getUint32'],
  [['float', 'float32'], 4, 'getFloat32'],
  [['double', 'float64'], 8, 'getFloat64'],
] as const;
type Storage = (typeof STORAGE)[number];

interface Element {
  readonly name: string;
  readonly count: number;
  /** A list has the storage of its length as well. */
  readonly properties: { name: string; storage: Storage; length?: Storage }[];
}

const badHeader = (detail: string): Complaint => new Complaint(`Its PLY header ${detail}.`, 'Export the file again.');

function storageOf(type: string): Storage {
  const storage = STORAGE.find(([names]) => names.some((name) => name === type));
  if (!storage) throw badHeader(`has the unknown type "${String(type).slice(0, 40)}"`);
  return storage;
}

function elementsOf(header: string): Element[] {
  const elements: Element[] = [];
  for (const line of header.toLowerCase().split(/[\r\n]+/)) {
    const [keyword, ...words] = line.trim().split(/\s+/);
    if (keyword === 'element' && !/^\d+$/.test(words[1])) throw badHeader('has an element without a count');
    if (keyword === 'element') elements.push({ name: words[0], count: Number(words[1]), properties: [] });
    if (keyword !== 'property') continue;
    const list = words[0] === 'list';
    const [type, name] = words.slice(list ? 2 : 0);
    elements
      .at(-1)
      ?.properties.push({ name, storage: storageOf(type), length: list ? storageOf(words[1]) : undefined });
  }
  return elements.filter(({ properties }) => properties.length > 0);
}

type Reader = (storage: Storage) => number;
const ENDED = 'it ends before all that its header lists';

function textReader(text: string): Reader {
  const words = /\S+/g;
  words.lastIndex = text.search(/end_header/i) + 'end_header'.length;
  const line = (): number => lineAt(text, words.lastIndex);
  return () => {
    const word = words.exec(text)?.[0];
    if (word === undefined) throw cutShort(ENDED);
    // Normals and colours are not used, and may be missing.
    return /^-?nan$/i.test(word) ? Number.NaN : numberIn(word, line);
  };
}

function binaryReader(bytes: Uint8Array, little: boolean): Reader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  // One character for each byte, so that an index in the text is an offset in the file.
  const end = /end_header\r?\n?/i.exec(String.fromCharCode(...bytes.subarray(0, LONGEST_HEADER)));
  let offset = end ? end.index + end[0].length : bytes.length;
  return ([, size, getter]) => {
    offset += size;
    if (offset > bytes.length) throw cutShort(ENDED);
    return view[getter](offset - size, little);
  };
}

/** The corners of the triangles of a Stanford file, in text or in binary of either byte order. */
export function readPly(bytes: Uint8Array): Float64Array {
  const [header, rest] = decodeLoosely(bytes.subarray(0, LONGEST_HEADER)).split(/end_header/i);
  if (!/^\s*ply/i.test(header) || rest === undefined) throw badHeader('is missing or incomplete');
  const binary = /^\s*format\s+binary_(little|big)_endian/im.exec(header)?.[1].toLowerCase();
  const read = binary ? binaryReader(bytes, binary === 'little') : textReader(decodeLoosely(bytes));
  const faces = new Faces();
  for (const { name, count, properties } of elementsOf(header)) {
    const axes = ['x', 'y', 'z'].map((axis) => properties.findIndex((property) => property.name === axis));
    if (name === 'vertex' && axes.includes(-1)) throw badHeader('gives the vertices no x, y and z');
    for (let item = 0; item < count; item++) {
      const values = properties.map((property) => {
        if (!property.length) return read(property.storage);
        const list: number[] = [];
        for (let left = read(property.length); left > 0; left--) list.push(read(property.storage));
        if (name === 'face' && /^vertex_ind/.test(property.name)) faces.add(list, () => `Face ${item + 1}`);
        return 0;
      });
      if (name === 'vertex') faces.vertices.push(values[axes[0]], values[axes[1]], values[axes[2]]);
    }
  }
  return faces.corners();
}
