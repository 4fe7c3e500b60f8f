import { z } from 'zod';
import {
  bareNumber,
  choice,
  described,
  flag,
  formula,
  itemName,
  quantity,
  reference,
  variant,
  vectorQuantity,
} from './options.ts';

/** The keys that place a flat patch; `Section` reads them. */
export const sectionKeys = {
  from: vectorQuantity({
    label: 'From',
    unit: 'm',
    help: 'One end of the line; in 3D, a corner of a rectangle across an axis.',
  }).optional(),
  to: vectorQuantity({ label: 'To', unit: 'm', help: 'The other end, or the opposite corner.' }).optional(),
  center: vectorQuantity({ label: 'Centre', unit: 'm', help: 'In 3D: the middle of a disc or rectangle.' }).optional(),
  normal: vectorQuantity({ label: 'Normal', help: 'In 3D: the direction across it.' }).optional(),
  radius: quantity({ label: 'Radius', unit: 'm', above: 0, help: 'In 3D: makes it a disc.' }).optional(),
  size: described(
    z.tuple([bareNumber({ above: 0 }), bareNumber({ above: 0 })]),
    {
      label: 'Size',
      unit: 'm',
      help: 'In 3D: makes it a rectangle, with these sides along the two axes furthest from the normal.',
    },
    'interval',
  ).optional(),
};

const common = {
  name: itemName('opening'),
  body: reference('body', {
    label: 'Fluid',
    help: 'The fluid body that passes through. By default each part of the opening takes the body that starts beside it.',
  }).optional(),
  ...sectionKeys,
  flip: flag({
    label: 'Flip',
    advanced: true,
    help: 'Turns the opening round, if the fluid’s side was judged wrongly.',
  }).prefault(false),
};

const speed = formula({
  label: 'Speed',
  unit: 'm/s',
  help: 'Into the fluid; may vary with x, y, z and t. With a parabolic profile, the mean.',
});
const pressure = formula({
  label: 'Pressure',
  unit: 'Pa',
  help: 'May vary with t. Under gravity it holds at the top, unless it varies with place.',
});
const ramp = quantity({
  label: 'Start-up ramp',
  unit: 's',
  min: 0,
  help: 'The time over which the flow is brought up smoothly. By default just long enough to spare fluid at rest a shock.',
}).optional();

const relaxation = quantity({
  label: 'Relaxing layers',
  min: 0,
  max: 100,
  advanced: true,
  help: 'Layers of particles inside the opening that are drawn towards its velocity.',
});

export const openingSchema = z.discriminatedUnion('type', [
  variant(
    'inlet',
    { label: 'Inlet', help: 'Feeds fluid at a speed, a flow rate or a pressure.' },
    {
      ...common,
      speed: speed.optional(),
      flowRate: formula(
        { label: 'Flow rate', unit: 'm³/s', help: 'Instead of a speed; may vary with t. In 2D, per metre of depth.' },
        ['t'],
      ).optional(),
      pressure: pressure.optional(),
      profile: choice(['uniform', 'parabolic'], {
        label: 'Profile',
        help: 'Parabolic falls to zero at the rim, and peaks at the surface if there is a level.',
      }).prefault('uniform'),
      level: quantity({
        label: 'Water level',
        unit: 'm',
        help: 'For an open channel: fluid enters only below this height.',
      }).optional(),
      ramp,
      relaxation: relaxation.prefault(0),
      densityRelaxation: quantity({
        label: 'Density relaxation',
        min: 0,
        max: 1,
        advanced: true,
        help: 'The share by which entering fluid is drawn from the pressure inside towards its rest density.',
      }).prefault(0),
    },
  ),
  variant(
    'outlet',
    { label: 'Outlet', help: 'Lets fluid leave, and come back if the flow turns.' },
    {
      ...common,
      pressure: pressure.optional(),
      level: quantity({
        label: 'Water level',
        unit: 'm',
        help: 'Instead of a pressure: the height of the water beyond the outlet.',
      }).optional(),
      free: flag({ label: 'Free', help: 'Nothing lies beyond: what crosses is removed.' }).prefault(false),
      zone: choice(['extrapolated', 'wave', 'orlanski', 'frozen'], {
        label: 'Outflow zone',
        advanced: true,
        help: 'How particles move once they have left: with the fluid at the outlet, by an outgoing wave equation with or without cross diffusion, or unchanged.',
      }).prefault('extrapolated'),
      shiftLimiter: quantity({
        label: 'Shift limiter',
        min: 0,
        max: 100,
        advanced: true,
        help: 'Layers of particles before the outlet over which shifting along the flow fades out.',
      }).prefault(0),
      absorbing: flag({
        label: 'Absorb sound',
        advanced: true,
        help: 'Lets the pressure yield briefly, so that sound waves leave. By default on where an inlet sets the flow of one enclosed fluid.',
      }).optional(),
    },
  ),
  variant(
    'freeStream',
    { label: 'Free stream', help: 'The upstream edge of an external flow, whose other edges need no walls or outlet.' },
    {
      ...common,
      speed,
      ramp,
      relaxation: relaxation.prefault(4),
    },
  ),
]);

export type OpeningSpec = z.output<typeof openingSchema>;
export type OpeningOf<Type extends OpeningSpec['type']> = Extract<OpeningSpec, { type: Type }>;
