import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { elementCount, surfaceOf, volumeOf } from '../../solver/geometry/elements.ts';
import { readGmsh } from '../../solver/geometry/import/gmsh.ts';
import { areaVector, cellCount, cornersOf, openEdgesOf, vertexOf } from '../../solver/geometry/mesh.ts';
import { meshBody } from '../../solver/geometry/mesher.ts';
import { dot } from '../../solver/geometry/point.ts';
import { elementsOf } from '../../solver/results/element-drawing.ts';
import { decodeFrame } from '../../solver/results/frame.ts';
import { examineSource, sourceOf } from '../../solver/run/load-case.ts';
import { box, finished, temporaryFolder } from './cases.ts';
import { expectNear, structure } from './structure-cases.ts';

const meshed = (shape, changes) => structure({ shape }, { methods: { solid: { type: 'tetrahedra' } }, ...changes });
const sceneOf = (document) => examineSource(sourceOf(JSON.stringify(document), '.', 'test')).scene;
const sum = (count, term) => Array.from({ length: count }, (_, k) => term(k)).reduce((a, b) => a + b);
const bytes = (text) => new TextEncoder().encode(text);

test.each([
  [3, box([0, 0, 0], [1, 0.5, 0.33]), 0.165, 1e-12],
  [3, { ...box([0, 0, 0], [1, 0.5, 0.3]), rotate: 0.5, axis: [1, 1, 0], move: [2, 0, 0], scale: 2 }, 1.2, 1e-12],
  [2, { type: 'difference', shapes: [box([0, 0], [1, 1]), box([0.5, 0.5], [2, 2])] }, 0.75, 1e-12],
  [2, { type: 'circle', center: [1, 2], radius: 1 }, Math.PI, 0.002],
  [3, { type: 'sphere', center: [1, 2, 3], radius: 0.5 }, Math.PI / 6, 0.02],
  [3, { type: 'cylinder', from: [0, 0, 0], to: [0.3, 0.4, 0], radius: 0.5 }, Math.PI / 8, 0.005],
])('in %iD, the elements of %o fill it', (dimension, shape, volume, tolerance) => {
  const scene = sceneOf(meshed(shape, { dimension, spacing: 0.1 }));
  const mesh = meshBody(scene, 0);
  const volumes = Array.from({ length: elementCount(mesh) }, (_, k) => volumeOf(mesh, k));
  expect(Math.min(...volumes) / Math.max(...volumes)).toBeGreaterThan(0.2);
  expectNear(
    sum(volumes.length, (k) => volumes[k]),
    volume,
    tolerance,
  );
  expectNear(
    sum(mesh.volumes.length, (k) => mesh.volumes[k]),
    volume,
    tolerance,
  );
  const surface = surfaceOf(mesh);
  expect(openEdgesOf(surface)).toHaveLength(0);
  const enclosed = sum(cellCount(surface), (k) => dot(areaVector(surface, k), cornersOf(surface, k)[0])) / dimension;
  expectNear(enclosed, volume, tolerance);
  for (const node of surface.cells) expect(scene.shapes[0].distance(vertexOf(surface, node))).toBeCloseTo(0, 9);
});

const VERSION_2 = `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n7 1 1 1\n9 5 5 5\n$EndNodes
$Elements\n3\n1 2 2 0 1 1 2 3\n2 4 2 0 1 1 2 3 4\n3 4 2 0 1 3 2 4 7\n$EndElements\n`;
const VERSION_4 = `$MeshFormat\r\n4.1 0 8\r\n$EndMeshFormat
$Nodes\n2 5 1 7\n0 1 0 2\n1\n2\n0 0 0\n1 0 0\n3 1 0 3\n3\n4\n7\n0 1 0\n0 0 1\n1 1 1\n$EndNodes
$Elements\n2 3 1 3\n2 1 2 1\n1 1 2 3\n3 1 4 2\n2 1 2 3 4\n3 3 2 4 7\n$EndElements\n`;

test('Gmsh files of both versions give the same tetrahedra, right side out', () => {
  const mesh = readGmsh(bytes(VERSION_2));
  expect(readGmsh(bytes(VERSION_4))).toEqual(mesh);
  expect(mesh.positions).toHaveLength(15);
  expect([0, 1].map((k) => 6 * volumeOf(mesh, k))).toEqual([1, 2]);
});

test.each([
  ['2.2 0 8', '2.2 1 8', /binary/],
  ['2.2 0 8', '3 0 8', /version 3/],
  ['$Nodes\n6', '$Nodes\n1e12', /cut short/],
  ['2 1 0 0', '2 one 0 0', /Line 7: "one"/],
  ['2 4 7', '2 4 8', /Line 17: a node/],
  ['3 4 2 0 1', '3 5 2 0 1', /no triangle or tetrahedron/],
  ['7 1 1 1', '7 1 0 0', /flat/],
  ['$Elements', '$Other', /no \$Elements/],
])('a Gmsh file with %j as %j is refused', (good, bad, reason) => {
  expect(() => readGmsh(bytes(VERSION_2.replace(good, () => bad)))).toThrow(reason);
});

test('an imported mesh runs, and its frames show its surface', async () => {
  const file = join(temporaryFolder(), 'part.msh');
  writeFileSync(file, VERSION_4);
  const changes = { dimension: 3, gravity: [0, 0, -10], time: { end: 0.1, frameEvery: 0.1 } };
  const { folder, last } = await finished(
    meshed({ type: 'file', file, scale: 0.25, pivot: [0, 0, 0] }, { ...changes, spacing: 0.16 }),
  );
  expectNear(last('totals').momentumZ, -1000 * 0.5 * 0.25 ** 3, 1e-9);
  const frame = decodeFrame(readFileSync(join(folder, 'frames', readdirSync(join(folder, 'frames')).at(-1))));
  const { faces, edges } = elementsOf(frame, () => 1);
  expect([faces.cells.length / 3, edges.cells.length / 2]).toEqual([6, 9]);
  const surface = { dimension: 3, ...faces };
  expectNear(sum(6, (k) => dot(areaVector(surface, k), cornersOf(surface, k)[0])) / 3, 0.5 * 0.25 ** 3, 1e-5);
});
