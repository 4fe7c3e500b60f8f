import type { Sample } from './lattice.ts';
import { type Mesh, vertexOf } from './mesh.ts';
import { cross, dot, minus } from './point.ts';

/** A body divided into triangles in 2D, or tetrahedra in 3D. */
export interface Elements {
  readonly dimension: number;
  /** `dimension` coordinates for each node. */
  readonly positions: Float64Array;
  /** `dimension` + 1 nodes for each element, in an order that makes its volume positive. */
  readonly corners: Uint32Array;
}

/** The faces of a triangle and of a tetrahedron, turned outwards. Face k lies opposite corner k. */
const FACES: Record<number, readonly (readonly number[])[]> = {
  2: [
    [1, 2],
    [2, 0],
    [0, 1],
  ],
  3: [
    [1, 2, 3],
    [0, 3, 2],
    [0, 1, 3],
    [0, 2, 1],
  ],
};

export const elementCount = ({ corners, dimension }: Elements): number => corners.length / (dimension + 1);

export const nodesOf = ({ corners, dimension }: Elements, element: number): Uint32Array =>
  corners.subarray((dimension + 1) * element, (dimension + 1) * (element + 1));

/** The nodes as the vertices of a mesh, which can be bounded and placed. */
export const nodeCloud = ({ dimension, positions }: Elements): Mesh => ({
  dimension,
  positions,
  cells: new Uint32Array(),
});

export function volumeOf(elements: Elements, element: number): number {
  const cloud = nodeCloud(elements);
  const [first, ...others] = Array.from(nodesOf(elements, element), (node) => vertexOf(cloud, node));
  const [a, b, c] = others.map((point) => minus(point, first));
  return c ? dot(cross(a, b), c) / 6 : (a[0] * b[1] - a[1] * b[0]) / 2;
}

/** The same elements, with the corners of any that are inside out swapped. */
export function oriented(given: Elements): Elements {
  const elements = { ...given, corners: given.corners.slice() };
  for (let element = 0; element < elementCount(elements); element++)
    if (volumeOf(elements, element) < 0) nodesOf(elements, element).subarray(0, 2).reverse();
  return elements;
}

/** The faces that belong to one element only. */
export function surfaceOf(elements: Elements): Mesh {
  const { dimension, positions } = elements;
  const unmatched = new Map<string, number[]>();
  for (let element = 0; element < elementCount(elements); element++) {
    const nodes = nodesOf(elements, element);
    for (const corners of FACES[dimension]) {
      const face = corners.map((corner) => nodes[corner]);
      const key = face.toSorted((a, b) => a - b).join();
      if (!unmatched.delete(key)) unmatched.set(key, face);
    }
  }
  return { dimension, positions, cells: Uint32Array.from([...unmatched.values()].flat()) };
}

/** Each node's equal share of the elements around it. */
export function lumpedVolumes(elements: Elements): Float64Array {
  const volumes = new Float64Array(elements.positions.length / elements.dimension);
  for (let element = 0; element < elementCount(elements); element++) {
    const share = volumeOf(elements, element) / (elements.dimension + 1);
    for (const node of nodesOf(elements, element)) volumes[node] += share;
  }
  return volumes;
}

export function nodeSample(elements: Elements, volumes: Float64Array): Sample {
  const cloud = nodeCloud(elements);
  return {
    count: volumes.length,
    forEach(visit) {
      for (let node = 0; node < volumes.length; node++) visit(vertexOf(cloud, node), volumes[node]);
    },
  };
}
