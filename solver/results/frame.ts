import type { FieldName } from '../case/fields.ts';
import { Complaint } from '../case/problem.ts';
import { ARRAY_TYPES } from './frame-writer.ts';

const HEADER_END = '<AppendedData encoding="raw">_';
const LONGEST_HEADER = 16384;

/** Saved or live particles. Points and vectors have three parts each, also in 2D. */
export interface Frame {
  readonly time: number;
  readonly count: number;
  /** In the case's coordinates; in double precision for a scene far from (0, 0). */
  readonly position: Float32Array | Float64Array;
  /** The index in the case of each particle's body. */
  readonly body: Uint8Array;
  readonly volume: Float32Array;
  readonly fields: Partial<Record<FieldName, Float32Array>>;
  /** Three particles each: the surfaces of meshed bodies, or their elements in 2D. */
  readonly triangles?: Uint32Array;
}

/** Reads a frame that `encodeFrame` wrote. Throws a Complaint if it is damaged. */
export function decodeFrame(bytes: Uint8Array): Frame {
  const damaged = (): never => {
    throw new Complaint('The frame is damaged or cut short.', 'Run the case again to replace it.');
  };
  const start = new TextDecoder('latin1').decode(bytes.subarray(0, LONGEST_HEADER));
  const header = start.includes(HEADER_END) ? start.slice(0, start.indexOf(HEADER_END) + HEADER_END.length) : damaged();
  const count = Number(/NumberOfPoints="(\d+)"/.exec(header)?.[1] ?? damaged());
  const time = Number(/Name="TimeValue"[^>]*>([^<]+)</.exec(header)?.[1] ?? damaged());

  const arrays: Record<string, ArrayBufferView> = {};
  const tags = header.matchAll(
    /type="(Float32|Float64|UInt8)" Name="(\w+)" NumberOfComponents="(\d)" format="appended" offset="(\d+)"/g,
  );
  /** Copied, because the arrays in the file are not aligned. */
  const contents = (offset: string, length: number): ArrayBuffer => {
    const first = header.length + Number(offset) + 8;
    if (
      first + length > bytes.length ||
      new DataView(bytes.buffer, bytes.byteOffset).getUint32(first - 8, true) !== length
    )
      damaged();
    return new Uint8Array(bytes.subarray(first, first + length)).buffer;
  };
  for (const [, type, name, components, offset] of tags) {
    const Values = ARRAY_TYPES[type as keyof typeof ARRAY_TYPES];
    arrays[name] = new Values(contents(offset, count * Number(components) * Values.BYTES_PER_ELEMENT));
  }
  const polygons = /NumberOfPolys="(\d+)".*<Polys>.*?offset="(\d+)"/s.exec(header);
  const triangles = polygons ? new Uint32Array(contents(polygons[2], 12 * Number(polygons[1]))) : undefined;
  if (triangles?.some((particle) => particle >= count)) damaged();
  const { position, body, volume, ...fields } = arrays;
  if (!position || !body || !volume) damaged();
  return { time, count, position, body, volume, fields, ...(triangles && { triangles }) } as Frame;
}
