import { examineCase } from '../../solver/case/examine.ts';
import { resolveCase } from '../../solver/case/read.ts';
import { shapeSchema } from '../../solver/case/schema/shapes.ts';
import { buildShape } from '../../solver/geometry/build.ts';
import { Lattice } from '../../solver/geometry/lattice.ts';
import { areaVector, cellCount, cellsOf, cornersOf } from '../../solver/geometry/mesh.ts';
import { dot, sizeOf } from '../../solver/geometry/point.ts';
import { Scene } from '../../solver/geometry/scene.ts';
import { measuredVolume } from '../../solver/geometry/volume.ts';
import './helpers.ts';

export const box = (min, max, more = {}) => ({ type: 'box', min, max, ...more });
export const circle = (center, radius) => ({ type: center.length === 2 ? 'circle' : 'sphere', center, radius });
export const fluid = (shape, more = {}) => ({ type: 'fluid', material: 'water', shape, ...more });
export const wall = (shape, more = {}) => ({ type: 'wall', shape, ...more });
export const tank = (shape, more = {}) => wall(shape, { wetted: 'inside', ...more });
export const bytesOf = (text) => new TextEncoder().encode(text);

/** A case of water under gravity, with its bodies named b0, b1, … */
export function caseOf(bodies, more = {}) {
  const { dimension = 2 } = more;
  return {
    format: 1,
    dimension,
    spacing: 0.025,
    gravity: dimension === 2 ? [0, -9.81] : [0, 0, -9.81],
    time: { end: 1 },
    materials: { water: { type: 'fluid', density: 1000, viscosity: 0.001 } },
    bodies: bodies.map((body, k) => ({ name: `b${k}`, ...body })),
    ...more,
  };
}

export const examined = (document, files = {}) =>
  examineCase(JSON.stringify(document, null, 1), new Map(Object.entries(files)), 8e9);

export function sceneOf(document, files = {}) {
  const { spec, problems } = resolveCase(document);
  if (!spec) throw new Error(JSON.stringify(problems));
  return new Scene(spec, new Map(Object.entries(files)));
}

export const figureOf = (shape, dimension, files = {}) =>
  buildShape(shapeSchema.parse(shape), { dimension, spacing: 0.01, files: new Map(Object.entries(files)) });

/** The volume where a shape's distance is negative. */
export function volumeOf(shape, cells = shape.bounds.min.length === 2 ? 300 : 40) {
  const sizes = sizeOf(shape.bounds);
  const spacing = sizes.reduce((product, size) => product * size ** (1 / sizes.length), 1) / cells;
  const axes = shape.bounds.min.map((low, axis) => ({ planes: [low, shape.bounds.max[axis]] }));
  return measuredVolume(new Lattice(spacing, axes), shape);
}

/** The volume within a mesh, by the divergence theorem: it comes out right only if every cell faces outwards. */
export const meshVolume = (mesh) =>
  Array.from({ length: cellCount(mesh) }, (_, cell) => dot(areaVector(mesh, cell), cornersOf(mesh, cell)[0])).reduce(
    (sum, cone) => sum + cone / mesh.dimension,
    0,
  );

export const trianglesOf = (shape) => cellsOf(figureOf(shape, 3).mesh(0.1));

export function binaryStl(triangles) {
  const view = new DataView(new ArrayBuffer(84 + 50 * triangles.length));
  view.setUint32(80, triangles.length, true);
  triangles.forEach((corners, k) => {
    for (const [n, x] of corners.flat().entries()) view.setFloat32(96 + 50 * k + 4 * n, x, true);
  });
  return new Uint8Array(view.buffer);
}

export function particlesOf(sample) {
  const particles = [];
  sample.forEach((point, volume) => {
    particles.push({ point: [...point], volume });
  });
  return particles;
}
