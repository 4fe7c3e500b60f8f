import { join } from 'node:path';
import { formatCount, short } from '../../solver/case/format.ts';
import type { RunRecord } from '../../solver/results/record.ts';
import { readProbe } from '../../solver/results/run-folder.ts';
import { mean } from '../../solver/results/statistics.ts';
import { runCase, scratch } from './measure.ts';

const EXPLICIT = 'methods.fluid.implicitViscosity=false';
const COMPRESSIBLE = 'methods.fluid.type=wcsph';

/** Gallery cases, each with the settings that take its solves away. */
const RIVALS: Record<string, readonly string[]> = {
  'bingham-channel': [EXPLICIT],
  'viscous-cylinder-array': [EXPLICIT],
  'mud-flow': [COMPRESSIBLE, EXPLICIT],
  'dam-break-incompressible': [COMPRESSIBLE],
  'lid-cavity-incompressible': [COMPRESSIBLE],
  'square-in-channel': [COMPRESSIBLE],
};

/** Particles across, and an end time that takes in the start of the flow. */
const REFINED: Record<string, readonly [across: number, end: number]> = {
  'bingham-channel': [16, 1],
  'dam-break-incompressible': [40, 0.1],
  'lid-cavity-incompressible': [41, 20],
};

const run = (name: string, settings: readonly string[]): RunRecord =>
  runCase(name, '--threads', 1, ...settings.flatMap((setting) => ['--set', setting]));

/** The mean over the last run's health record, for each of its solvers. */
function iterations(): string {
  const { headings = [], rows = [] } = readProbe(join(scratch, 'run'), 'health') ?? {};
  const meanOf = (column: number): string => short(mean(rows.slice(1).map((row) => Number(row[column]))), 3);
  return headings.flatMap(({ name }, k) => (name.endsWith('iterations') ? `${meanOf(k)} ${name}` : [])).join(', ');
}

/** Time to solution against explicit, weakly compressible runs, and how the iterations grow with the particles. */
export function compareSolvers(): void {
  const cost = ({ solveSeconds, steps }: RunRecord): string =>
    `${short(solveSeconds, 3)} s in ${formatCount(steps)} steps`;
  for (const [name, settings] of Object.entries(RIVALS)) {
    const [own, rival] = [run(name, []), run(name, settings)];
    const gain = short(rival.solveSeconds / own.solveSeconds, 2);
    console.log(`${name}: ${cost(own)}; ${cost(rival)} with ${settings.join(' and ')}, ${gain} times as long.`);
  }
  for (const [name, [across, end]] of Object.entries(REFINED)) {
    const [coarse, fine] = [across, Math.round(across * Math.sqrt(10))].map((count) => {
      const { particles } = run(name, [`across=${count}`, `time.end=${end}`, `time.probeEvery=${end / 20}`]);
      return `${iterations()} for ${formatCount(particles.moving)} particles`;
    });
    console.log(`${name}: ${coarse}; ${fine}.`);
  }
}
