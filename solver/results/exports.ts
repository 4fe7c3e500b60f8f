import { AXES, fieldAxes, fieldHeadings } from '../case/fields.ts';
import type { Case } from '../case/schema/case.ts';
import { unit } from '../geometry/point.ts';
import { innerPhases } from './drawing.ts';
import type { Frame } from './frame.ts';
import { select } from './frame-cloud.ts';
import { volumeGrid } from './grid.ts';
import { boundaryMesh, type ValuedMesh } from './grid-mesh.ts';
import { fieldsOf, partReader } from './quantity.ts';
import type { RunContext } from './run-context.ts';
import { csvHeader, csvRows } from './table.ts';

const ROWS_PER_CHUNK = 10_000;

/** One row for each particle, in pieces. A field that a particle lacks is an empty cell. */
export function* frameCsv({ dimension, bodies }: Case, frame: Frame): Generator<string> {
  const fields = fieldsOf(frame);
  const axes = AXES.slice(0, dimension);
  yield csvHeader([
    ...axes.map((name) => ({ name, unit: 'm' })),
    ...fields.flatMap((field) => fieldHeadings(field, dimension)),
    { name: 'volume', unit: dimension === 2 ? 'm²' : 'm³' },
    { name: 'body', unit: '' },
  ]);
  const readers = fields.flatMap((field) => fieldAxes(field, dimension).map((axis) => partReader(frame, field, axis)));
  const single = (value: number): number => Number(value.toPrecision(8));
  const place = frame.position instanceof Float64Array ? Number : single;
  for (let first = 0; first < frame.count; first += ROWS_PER_CHUNK) {
    const indices = Array.from({ length: Math.min(ROWS_PER_CHUNK, frame.count - first) }, (_, k) => first + k);
    yield csvRows(
      indices.map((k) => [
        ...axes.map((_, axis) => place(frame.position[3 * k + axis])),
        ...readers.map((read) => single(read(k))),
        single(frame.volume[k]),
        bodies[frame.body[k]]?.name,
      ]),
    );
  }
}

/** The closed surface around a 3D frame's fluid (of several, the inner ones), or around its structures if it has no fluid. */
export function frameSurface(context: RunContext, frame: Frame): ValuedMesh {
  const inner = innerPhases(select(frame, context.isFluid(frame))).flatMap(({ indices }) => [...indices]);
  return boundaryMesh(
    volumeGrid(context, inner.length ? { frame, indices: Uint32Array.from(inner) } : context.matter(frame), []),
  );
}

/** Binary STL, in metres. */
export function stlBytes({ positions, cells }: Pick<ValuedMesh, 'positions' | 'cells'>): Uint8Array {
  const count = cells.length / 3;
  const bytes = new Uint8Array(84 + 50 * count);
  const data = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('Spindrift surface, in metres'));
  data.setUint32(80, count, true);
  for (let k = 0; k < count; k++) {
    const [a, b, c] = Array.from(cells.subarray(3 * k, 3 * k + 3), (vertex) =>
      positions.subarray(3 * vertex, 3 * vertex + 3),
    );
    const turn = (u: number, v: number): number => (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
    [...unit([turn(1, 2), turn(2, 0), turn(0, 1)]), ...a, ...b, ...c].forEach((value, part) => {
      data.setFloat32(84 + 50 * k + 4 * part, value, true);
    });
  }
  return bytes;
}
