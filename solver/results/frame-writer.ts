import { FIELD_NAMES, FIELDS } from '../case/fields.ts';
import type { Scene } from '../geometry/scene.ts';
import type { Reader } from '../particles/sampling.ts';
import type { Snapshot } from '../physics/system.ts';

export const ARRAY_TYPES = { Float32: Float32Array, Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array };
const CHUNK_PARTICLES = 16384;
/** Further from (0, 0) than this many spacings, single precision would blur the particles' places. */
const FAR = 20_000;

interface Source {
  readonly count: number;
  readonly parts: readonly Reader[];
}

interface FrameArray {
  readonly name: string;
  readonly type: keyof typeof ARRAY_TYPES;
  readonly components: number;
  readonly sources: readonly Source[];
}

const byteLength = ({ type, components, sources }: FrameArray): number =>
  sources.reduce((count, source) => count + source.count, 0) * components * ARRAY_TYPES[type].BYTES_PER_ELEMENT;

function* contents(array: FrameArray): Generator<Uint8Array> {
  const { components } = array;
  yield new Uint8Array(BigUint64Array.of(BigInt(byteLength(array))).buffer);
  const values = new ARRAY_TYPES[array.type](
    components * Math.min(CHUNK_PARTICLES, Math.max(0, ...array.sources.map(({ count }) => count))),
  );
  for (const { count, parts } of array.sources) {
    values.fill(0);
    for (let first = 0; first < count; first += CHUNK_PARTICLES) {
      const length = Math.min(CHUNK_PARTICLES, count - first);
      parts.forEach((part, component) => {
        for (let k = 0; k < length; k++) values[k * components + component] = part(first + k);
      });
      yield new Uint8Array(values.buffer, 0, length * components * values.BYTES_PER_ELEMENT);
    }
  }
}

/**
 * A frame as VTK XML polydata with raw appended arrays. A field that some particles lack is NaN for them. The chunks
 * share one buffer, so use each before asking for the next.
 */
export function* encodeFrame(
  snapshots: readonly Snapshot[],
  { origin, spec }: Pick<Scene, 'origin' | 'spec'>,
  time: number,
): Generator<Uint8Array | string> {
  const count = snapshots.reduce((sum, snapshot) => sum + snapshot.count, 0);
  const array = (
    name: string,
    type: FrameArray['type'],
    components: number,
    partsOf: (snapshot: Snapshot) => readonly Reader[],
  ): FrameArray => ({
    name,
    type,
    components,
    sources: snapshots.map((snapshot) => ({ count: snapshot.count, parts: partsOf(snapshot) })),
  });
  const fields = FIELD_NAMES.filter((name) => snapshots.some((snapshot) => snapshot.fields[name])).map((name) => {
    const components = FIELDS[name].kind === 'vector' ? 3 : 1;
    return array(
      name,
      'Float32',
      components,
      (snapshot) => snapshot.fields[name] ?? Array(components).fill(() => Number.NaN),
    );
  });
  const far = origin.some((x) => Math.abs(x) > FAR * spec.spacing);
  const list = (name: string, length: number, entry: Reader): FrameArray => ({
    name,
    type: 'Int32',
    components: 1,
    sources: [{ count: length, parts: [entry] }],
  });
  let first = 0;
  const corners = snapshots.map(({ count: own, triangles = new Uint32Array() }): Source => {
    const before = first;
    first += own;
    return { count: triangles.length, parts: [(k) => before + triangles[k]] };
  });
  const triangles = corners.reduce((sum, source) => sum + source.count, 0) / 3;
  const polygons = [
    { ...list('connectivity', 0, () => 0), sources: corners },
    list('offsets', triangles, (k) => 3 * k + 3),
  ];
  const sections = {
    PointData: [
      ...fields,
      array('volume', 'Float32', 1, ({ volume }) => [volume]),
      array('body', 'UInt8', 1, ({ body }) => [body]),
    ],
    Points: [
      array('position', far ? 'Float64' : 'Float32', 3, ({ position }) =>
        position.map((part, axis) => (k) => part(k) + origin[axis]),
      ),
    ],
    // One cell of all the points, so that ParaView draws them without a filter.
    Verts: [list('connectivity', count, (k) => k), list('offsets', Math.min(count, 1), () => count)],
    ...(triangles > 0 && { Polys: polygons }),
  };

  let offset = 0;
  const describe = (item: FrameArray): string => {
    const tag = `<DataArray type="${item.type}" Name="${item.name}" NumberOfComponents="${item.components}" format="appended" offset="${offset}"/>`;
    offset += 8 + byteLength(item);
    return tag;
  };
  yield [
    '<?xml version="1.0"?>',
    '<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64">',
    '<PolyData>',
    `<FieldData><DataArray type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii">${time}</DataArray></FieldData>`,
    `<Piece NumberOfPoints="${count}" NumberOfVerts="${Math.min(count, 1)}" NumberOfLines="0" NumberOfStrips="0" NumberOfPolys="${triangles}">`,
    ...Object.entries(sections).flatMap(([section, arrays]) => [
      `<${section}>`,
      ...arrays.map(describe),
      `</${section}>`,
    ]),
    '</Piece>',
    '</PolyData>',
    '<AppendedData encoding="raw">_',
  ].join('\n');
  for (const item of Object.values(sections).flat()) yield* contents(item);
  yield '\n</AppendedData>\n</VTKFile>\n';
}
