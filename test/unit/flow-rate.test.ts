import { expect, test } from 'vitest';
import { Section } from '../../solver/geometry/section.ts';
import { flowRate, sectionQuadrature } from '../../solver/particles/flow-rate.ts';
import { Kernel } from '../../solver/particles/kernel.ts';
import { frameCloud, select } from '../../solver/results/frame-cloud.ts';
import { latticeFrame } from './synthetic-frame.ts';

const spacing = 0.05;

function measure(section, { velocity, wall, ...box }) {
  const dimension = box.min.length;
  const kernel = new Kernel('wendland', dimension, spacing, 1.3);
  const frame = latticeFrame({ ...box, spacing, fields: { velocity }, body: (point) => Number(wall?.(point) ?? 0) });
  const [fluid, walls] = [0, 1].map((body) =>
    frameCloud(
      select(frame, (k) => frame.body[k] === body),
      kernel.radius,
      [],
    ),
  );
  const parts = box.min.map((_, axis) => (k) => frame.fields.velocity[3 * k + axis]);
  return flowRate(fluid, walls, kernel, sectionQuadrature(Section.of(section, dimension), spacing), parts);
}

const channel = { min: [0, -0.15], max: [2, 1.15], wall: ([, y]) => y < 0 || y > 1 };

test.each([
  ['from wall to wall', [1, 0], [1, 1], 1],
  ['reaching into the walls', [1, -0.33], [1, 1.41], 1],
  ['at a slant', [0.7, 0], [1.3, 1], 1],
  ['the other way round', [1, 1], [1, 0], -1],
])('a section %s carries the whole of a plug and a parabola', (_, from, to, expected) => {
  for (const velocity of [() => [1, 0], ([, y]) => [6 * y * (1 - y), 0]])
    expect(Math.abs(measure({ from, to }, { ...channel, velocity }) - expected)).toBeLessThan(0.01);
});

test('only the wet part of a section counts, and a dry one has no reading', () => {
  const river = { min: [0, -0.15], max: [2, 0.4], wall: ([, y]) => y < 0, velocity: () => [2, 0] };
  expect(measure({ from: [1, 0], to: [1, 1] }, river) / 0.8).toBeCloseTo(1, 2);
  expect(measure({ from: [1, 0.6], to: [1, 1] }, river)).toBeUndefined();
});

test('discs and rectangles have their area and their sides the right way round', () => {
  const block = { min: [0, 0, 0], max: [1, 1, 1], velocity: ([, y]) => [1 + 12 * (y - 0.5) ** 2, 0, 0] };
  const center = [0.5, 0.5, 0.5];
  const disc = measure({ center, normal: [1, 1, 0], radius: 0.3 }, { ...block, velocity: () => [1, 0, 0] });
  expect(disc).toBeCloseTo(Math.PI * 0.09 * Math.SQRT1_2, 4);
  const rectangle = measure({ center, normal: [-2, 0, 0], size: [0.7, 0.2] }, block);
  expect(rectangle / (-0.14 * (1 + 0.49))).toBeCloseTo(1, 1);
});
