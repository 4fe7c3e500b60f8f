import { z } from 'zod';
import { described, quantity, variant, vectorQuantity } from './options.ts';

const center = vectorQuantity({ label: 'Centre', unit: 'm', help: 'The middle of the shape.' });
const radius = quantity({ label: 'Radius', unit: 'm', above: 0, help: 'The distance from the middle to the surface.' });

export const shapeSchema = described(
  z.discriminatedUnion('type', [
    variant(
      'box',
      { label: 'Box', help: 'A rectangle or cuboid along the axes.' },
      {
        min: vectorQuantity({ label: 'From', unit: 'm', help: 'The corner with the lowest coordinates.' }),
        max: vectorQuantity({ label: 'To', unit: 'm', help: 'The corner with the highest coordinates.' }),
      },
    ),
    variant('circle', { label: 'Circle', help: 'A disc, in 2D.' }, { center, radius }),
    variant('sphere', { label: 'Sphere', help: 'A ball, in 3D.' }, { center, radius }),
    variant(
      'cylinder',
      { label: 'Cylinder', help: 'A round bar with flat ends, in 3D.' },
      {
        from: vectorQuantity({ label: 'From', unit: 'm', help: 'The middle of one end.' }),
        to: vectorQuantity({ label: 'To', unit: 'm', help: 'The middle of the other end.' }),
        radius,
      },
    ),
  ]),
  { label: 'Shape', help: 'The region of space.' },
  'shape',
);

export type ShapeSpec = z.output<typeof shapeSchema>;
