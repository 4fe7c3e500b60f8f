import type { CaseDocument } from '../../solver/case/schema/case.ts';

const water = { type: 'fluid', density: 998, viscosity: 0.001 } as const;

/** Small cases to build on. Unlike the examples, their sizes are parameters and they carry no checks. */
export const TEMPLATES: readonly CaseDocument[] = [
  {
    format: 1,
    name: 'Tank in 2D',
    description: 'Water with a free surface',
    dimension: 2,
    parameters: { length: 2, height: 1, depth: 0.5 },
    spacing: 'depth/30',
    gravity: [0, -9.81],
    time: { end: 2 },
    materials: { water },
    bodies: [
      {
        name: 'water',
        type: 'fluid',
        material: 'water',
        shape: { type: 'box', min: [0, 0], max: ['length/3', 'depth'] },
      },
      { name: 'tank', type: 'wall', wetted: 'inside', shape: { type: 'box', min: [0, 0], max: ['length', 'height'] } },
    ],
    probes: [{ name: 'level', type: 'gauge', at: ['0.9*length', 0] }],
  },
  {
    format: 1,
    name: 'Tank in 3D',
    description: 'Water and an obstacle',
    dimension: 3,
    parameters: { length: 1.5, width: 0.6, height: 0.7, depth: 0.45 },
    spacing: 'depth/15',
    gravity: [0, 0, -9.81],
    time: { end: 1 },
    materials: { water },
    bodies: [
      {
        name: 'water',
        type: 'fluid',
        material: 'water',
        shape: { type: 'box', min: [0, 0, 0], max: ['length/3', 'width', 'depth'] },
      },
      {
        name: 'tank',
        type: 'wall',
        wetted: 'inside',
        shape: { type: 'box', min: [0, 0, 0], max: ['length', 'width', 'height'] },
      },
      {
        name: 'pier',
        type: 'wall',
        shape: {
          type: 'cylinder',
          from: ['0.65*length', 'width/2', 0],
          to: ['0.65*length', 'width/2', 'height'],
          radius: 'width/6',
        },
      },
    ],
    probes: [{ name: 'load', type: 'force', body: 'pier' }],
  },
  {
    format: 1,
    name: 'Channel in 2D',
    description: 'An inlet, an outlet and a post',
    dimension: 2,
    parameters: { length: 2, width: 0.5, speed: 0.5 },
    spacing: 'width/40',
    time: { end: 6 },
    materials: { oil: { type: 'fluid', density: 900, viscosity: 0.9 } },
    bodies: [
      { name: 'flow', type: 'fluid', material: 'oil', shape: { type: 'box', min: [0, 0], max: ['length', 'width'] } },
      { name: 'duct', type: 'wall', wetted: 'inside', shape: { type: 'box', min: [0, 0], max: ['length', 'width'] } },
      { name: 'post', type: 'wall', shape: { type: 'circle', center: ['length/4', 'width/2'], radius: 'width/7' } },
    ],
    openings: [
      { name: 'in', type: 'inlet', from: [0, 0], to: [0, 'width'], speed: 'speed', profile: 'parabolic', ramp: 1 },
      { name: 'out', type: 'outlet', from: ['length', 0], to: ['length', 'width'], pressure: 0 },
    ],
    probes: [{ name: 'drag', type: 'force', body: 'post' }],
  },
  {
    format: 1,
    name: 'Beam in 2D',
    description: 'A solid that is held at one end',
    dimension: 2,
    parameters: { length: 0.2, thickness: 0.02 },
    spacing: 'thickness/8',
    gravity: [0, -9.81],
    time: { end: 0.5 },
    materials: { rubber: { type: 'elastic', density: 1100, youngModulus: 5e6, poissonRatio: 0.4 } },
    bodies: [
      {
        name: 'beam',
        type: 'solid',
        material: 'rubber',
        shape: { type: 'box', min: ['-thickness/2', 0], max: ['length', 'thickness'] },
        supports: [
          { type: 'fixed', region: { type: 'box', min: ['-thickness', '-thickness/2'], max: [0, '1.5*thickness'] } },
        ],
      },
    ],
    probes: [{ name: 'tip', type: 'point', body: 'beam', at: ['length', 'thickness/2'], field: 'displacement' }],
  },
];
