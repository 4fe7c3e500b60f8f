import type { Reader } from '../particles/sampling.ts';
import type { Frame } from './frame.ts';
import type { ValuedMesh } from './grid-mesh.ts';

export interface ElementDrawing {
  readonly faces: ValuedMesh;
  readonly edges: ValuedMesh;
  /** Whether a particle belongs to a body that the faces show. */
  covers(particle: number): boolean;
}

/** The triangles of a frame's meshed bodies, with each edge once. Undefined if none has values to show. */
export function elementsOf({ triangles, position, body }: Frame, read: Reader): ElementDrawing | undefined {
  const kept = triangles?.filter((node) => !Number.isNaN(read(node)));
  if (!kept?.length || kept.length % 3 !== 0) return undefined;
  const nodes = [...new Set(kept)];
  const numbers = new Map(nodes.map((node, k) => [node, k]));
  const cells = kept.map((node) => numbers.get(node) as number);
  const sides = new Map<number, number[]>();
  cells.forEach((from, corner) => {
    const to = cells[corner % 3 === 2 ? corner - 2 : corner + 1];
    sides.set(Math.min(from, to) * nodes.length + Math.max(from, to), [from, to]);
  });
  const faces = {
    positions: Float64Array.from(
      { length: 3 * nodes.length },
      (_, k) => position[3 * nodes[Math.floor(k / 3)] + (k % 3)],
    ),
    values: Float32Array.from(nodes, (node) => read(node)),
    cells,
  };
  const bodies = new Set(nodes.map((node) => body[node]));
  return {
    faces,
    edges: { ...faces, cells: Uint32Array.from([...sides.values()].flat()) },
    covers: (particle) => bodies.has(body[particle]),
  };
}
