import { z } from 'zod';
import { conservationSchema, elementsSchema, SOLID_FORMULATIONS } from './conservation.ts';
import { shellMotionKeys } from './motion.ts';
import { choice, described, flag, group, itemName, quantity, reference, variant, vectorFormula } from './options.ts';
import { samplingSchema, shapeSchema } from './shapes.ts';
import { loadSchema, supportSchema } from './supports.ts';

const advanced = true;

const identity = {
  name: itemName('body'),
  material: reference('material', { label: 'Material', help: 'The solid it is made of.' }),
  shape: shapeSchema,
  spacing: quantity({
    label: 'Particle spacing',
    unit: 'm',
    min: 1e-9,
    max: 1e6,
    advanced,
    help: 'For this body alone. By default the case’s.',
  }).optional(),
};

const conditions = {
  velocity: vectorFormula({
    label: 'Initial velocity',
    unit: 'm/s',
    help: 'May vary with x, y and z. At rest if left out.',
  }).optional(),
  supports: described(z.array(supportSchema).max(24), { label: 'Supports', help: 'What holds the body.' }).prefault([]),
  loads: described(z.array(loadSchema).max(50), { label: 'Loads', help: 'What pushes it, besides gravity.' }).prefault(
    [],
  ),
};

export const solidBodySchema = variant(
  'solid',
  { label: 'Solid', help: 'A body that deforms. In 2D it is in plane strain.' },
  { ...identity, sampling: samplingSchema, ...conditions },
);

export const shellBodySchema = variant(
  'shell',
  { label: 'Shell', help: 'A thin elastic sheet: one layer of particles on a curve or a surface.' },
  {
    ...identity,
    thickness: quantity({ label: 'Thickness', unit: 'm', above: 0, help: 'Half lies on each side of the shape.' }),
    flipNormals: flag({ label: 'Flip normals', help: 'Swaps the side on which a pressure pushes.' }).prefault(false),
    ...conditions,
    ...shellMotionKeys,
  },
);

const smoothingRatio = quantity({
  label: 'Smoothing ratio',
  min: 0.9,
  max: 2,
  advanced,
  help: 'The smoothing length of the Wendland kernel, in spacings.',
});

const cfl = quantity({
  label: 'Courant number',
  above: 0,
  max: 10,
  advanced,
  help: 'The time step in units of h/c, where c is the fastest wave in the deformed body.',
});

export const VERLET_DEFAULTS = { smoothingRatio: 1.15, cfl: 0.6 };

const hourglassControl = quantity({
  label: 'Hourglass control',
  min: 0,
  max: 100,
  advanced,
  help: 'Multiplies the forces that resist zigzag patterns.',
}).prefault(1);

const damping = quantity({
  label: 'Numerical damping',
  min: 0,
  max: 100,
  advanced,
  help: 'Multiplies the viscosity that calms ringing.',
}).prefault(1);

export const solidMethodSchema = group(
  {
    type: choice(SOLID_FORMULATIONS, {
      label: 'Formulation',
      help: 'Total Lagrangian SPH is the cheapest. The others evolve strains by conservation laws, for smooth pressure under extreme strain.',
    }).prefault('totalLagrangian'),
    stabilisation: choice(['essential', 'unified', 'hourglassForce', 'none'], {
      label: 'Stabilisation',
      advanced,
      help: 'Essentially non-hourglass, unified non-hourglass, or Ganzenmüller’s force. By default it suits the material.',
    }).optional(),
    hourglassControl,
    damping,
    smoothingRatio: smoothingRatio.optional(),
    cfl: cfl.optional(),
    conservation: conservationSchema.prefault({}),
    elements: elementsSchema.prefault({}),
  },
  { label: 'Solid method', help: 'Numerical options for all solid bodies.' },
);

export const shellMethodSchema = group(
  {
    type: choice(['mindlin'], { label: 'Formulation', help: 'A single layer that bends and shears.' }).prefault(
      'mindlin',
    ),
    hourglassControl,
    damping,
    smoothingRatio: smoothingRatio.prefault(VERLET_DEFAULTS.smoothingRatio),
    cfl: cfl.prefault(VERLET_DEFAULTS.cfl),
  },
  { label: 'Shell method', help: 'Numerical options for all shell bodies.' },
);

/** Keys of `time`. */
export const equilibriumOptions = {
  quasiStatic: flag({
    label: 'Quasi-static',
    help: 'Damps solids and shells, and finishes early once the loads are steady and all is at rest.',
  }).prefault(false),
  equilibriumTolerance: quantity({
    label: 'Equilibrium tolerance',
    above: 0,
    max: 0.1,
    advanced,
    help: 'The motion that may be left, as a share of the displacement.',
  }).prefault(1e-3),
};

export const structureProbeSchemas = [
  variant(
    'reaction',
    { label: 'Reaction', help: 'The force with which supports hold a solid or shell.' },
    {
      name: itemName('probe'),
      body: reference('body', { label: 'Body', help: 'The body that is held.' }),
      support: described(
        z.string(),
        { label: 'Support', help: 'The name of one of its supports. All of them if left out.' },
        'text',
      ).optional(),
    },
  ),
  variant(
    'distortion',
    { label: 'Distortion', help: 'The extremes of volume ratio, zigzag and stress in a solid or shell.' },
    { name: itemName('probe'), body: reference('body', { label: 'Body', help: 'The body that is measured.' }) },
  ),
] as const;

export type SolidBody = z.output<typeof solidBodySchema>;
export type ShellBody = z.output<typeof shellBodySchema>;
export type StructureBody = SolidBody | ShellBody;
export type SolidMethod = z.output<typeof solidMethodSchema>;
export type ShellMethod = z.output<typeof shellMethodSchema>;
