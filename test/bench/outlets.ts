import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { short } from '../../solver/case/format.ts';
import { readProbe } from '../../solver/results/run-folder.ts';
import { highest } from '../../solver/results/statistics.ts';
import { runCase, scratch } from './measure.ts';

const [SOUND_SPEED, WIDTH] = [10, 0.8];

/** A uniform stream between slip walls, with a disturbance at x = 0.6, whose outlet is at `length`. */
function channel(length: number, outlet: object, disturbance: object, end: number, probe: object): object {
  const shape = { type: 'box', min: [0, 0], max: [length, WIDTH] };
  return {
    format: 1,
    dimension: 2,
    spacing: 0.025,
    time: { end, frameEvery: end / 30, probeEvery: end / 150 },
    materials: { fluid: { type: 'fluid', density: 1, viscosity: 0.001 } },
    bodies: [
      { name: 'flow', type: 'fluid', material: 'fluid', shape, velocity: [1, 0], ...disturbance },
      { name: 'duct', type: 'wall', wetted: 'inside', slip: true, shape },
    ],
    openings: [
      { name: 'in', type: 'inlet', from: [0, 0], to: [0, WIDTH], speed: 1 },
      { name: 'out', type: 'outlet', from: [length, 0], to: [length, WIDTH], ...outlet },
    ],
    probes: [{ name: 'watch', ...probe }],
    methods: { fluid: { soundSpeed: SOUND_SPEED, artificialViscosity: 0 } },
  };
}

function readings(document: object, columns: number): number[][] {
  writeFileSync(join(scratch, 'outlet.json'), JSON.stringify(document));
  runCase(join(scratch, 'outlet.json'), '--threads', 1);
  return (readProbe(join(scratch, 'run'), 'watch')?.rows ?? []).map((row) => row.slice(1, 1 + columns) as number[]);
}

const bump = 'exp(-((x - 0.6)/0.2)^2)';
const swirl = '(0.5/0.12 * exp(0.5 - ((x - 0.6)^2 + (y - 0.4)^2)/(2*0.12^2)))';
const TRIALS = {
  pulse: {
    disturbance: { velocity: [`1 + 0.1*${bump}`, 0], pressure: `${0.1 * SOUND_SPEED}*${bump}` },
    size: 0.1 * SOUND_SPEED,
    end: 0.2,
    probe: { type: 'point', at: [0.9, 0.4], field: 'pressure' },
    columns: 1,
  },
  vortex: {
    disturbance: { velocity: [`1 - (y - 0.4)*${swirl}`, `(x - 0.6)*${swirl}`], pressure: `-0.5*(0.12*${swirl})^2` },
    size: 0.5,
    end: 1.5,
    probe: { type: 'line', from: [1.25, 0.05], to: [1.25, 0.75], field: 'velocity', samples: 15 },
    columns: 2,
  },
};

const OUTLETS = {
  extrapolated: {},
  'extrapolated, not absorbing': { absorbing: false },
  wave: { zone: 'wave' },
  orlanski: { zone: 'orlanski' },
  frozen: { zone: 'frozen' },
  free: { free: true },
};

/** How much of a sound pulse and of a vortex each outlet sends back: the largest difference from a channel twice as long. */
export function reflections(): void {
  for (const [kind, { disturbance, size, end, probe, columns }] of Object.entries(TRIALS)) {
    const far = readings(channel(3, { absorbing: false }, disturbance, end, probe), columns);
    for (const [name, outlet] of Object.entries(OUTLETS)) {
      const near = readings(channel(1.5, outlet, disturbance, end, probe), columns);
      const differences = near.map((row, k) => Math.hypot(...row.map((value, part) => value - far[k][part])));
      console.log(`${kind}, ${name}: ${short((100 * highest(differences)) / size, 2)}%`);
    }
  }
}
