import { z } from 'zod';
import { described, formula, itemName, variant, vectorFormula, vectorQuantity } from './options.ts';
import { shapeSchema } from './shapes.ts';

const regionOf = (help: string): typeof shapeSchema => described(shapeSchema, { label: 'Region', help }, 'shape');

const held = {
  name: itemName('support').optional(),
  region: regionOf('The particles that start inside it are held; if there are none, the layer that touches it.'),
};

export const supportSchema = z.discriminatedUnion('type', [
  variant('fixed', { label: 'Fixed', help: 'Neither moves nor turns.' }, held),
  variant('pinned', { label: 'Pinned', help: 'Does not move, but a shell may turn about it.' }, held),
  variant(
    'roller',
    { label: 'Roller', help: 'Slides on a plane. Two rollers on one region leave a line.' },
    { ...held, normal: vectorQuantity({ label: 'Normal', help: 'The direction in which it cannot move.' }) },
  ),
  variant(
    'symmetry',
    { label: 'Symmetry', help: 'A mirror plane: a roller that also keeps a shell square to the plane.' },
    { ...held, normal: vectorQuantity({ label: 'Normal', help: 'The direction across the mirror plane.' }) },
  ),
  variant(
    'grip',
    { label: 'Moving grip', help: 'Follows a given displacement.' },
    {
      ...held,
      displacement: vectorFormula({
        label: 'Displacement',
        unit: 'm',
        help: 'May vary with t and with the starting x, y and z. It must be zero at t = 0.',
      }),
      along: vectorQuantity({
        label: 'Only along',
        help: 'Leaves the grip free to slide across this direction. Held in all directions if left out.',
      }).optional(),
    },
  ),
]);

const name = itemName('load').optional();
const face = regionOf('The part of the surface that starts inside it, or on it, is loaded.');
const varying = 'May vary with t and with the starting x, y and z.';
const force = vectorFormula({ label: 'Force', unit: 'N', help: 'In 2D, per metre of depth. May vary with t.' }, ['t']);

export const loadSchema = z.discriminatedUnion('type', [
  variant(
    'pressure',
    { label: 'Pressure', help: 'Pushes against the normal of the surface, and turns with it.' },
    {
      name,
      region: face.optional(),
      pressure: formula({ label: 'Pressure', unit: 'Pa', help: varying }),
    },
  ),
  variant(
    'traction',
    { label: 'Traction', help: 'A force per unit of undeformed surface, which keeps its direction.' },
    {
      name,
      region: face.optional(),
      traction: vectorFormula({ label: 'Traction', unit: 'Pa', help: varying }),
    },
  ),
  variant(
    'point',
    { label: 'Point force', help: 'A force at one point of the material.' },
    { name, at: vectorQuantity({ label: 'Position', unit: 'm', help: 'Where it acts at the start.' }), force },
  ),
  variant(
    'force',
    { label: 'Spread force', help: 'A total force, shared evenly over a region such as the edge of a shell.' },
    { name, region: regionOf('The particles that start inside it share the force.'), force },
  ),
  variant(
    'body',
    { label: 'Body force', help: 'A force per unit of mass, added to gravity.' },
    {
      name,
      region: regionOf('The particles that start inside it are loaded.').optional(),
      acceleration: vectorFormula({ label: 'Acceleration', unit: 'm/s²', help: varying }),
    },
  ),
]);

export type Support = z.output<typeof supportSchema>;
export type Load = z.output<typeof loadSchema>;
