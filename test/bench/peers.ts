import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FluidSettings } from '../../solver/case/fluid-settings.ts';
import type { Bounds } from '../../solver/geometry/point.ts';
import { loadSource, requireReady } from '../../solver/run/load-case.ts';
import { scratch } from './measure.ts';

function output(command: string, args: readonly string[], threads: number): string {
  const env = { ...process.env, OMP_NUM_THREADS: String(threads), LD_LIBRARY_PATH: dirname(command) };
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd: scratch, env, encoding: 'utf8' });
  if (status !== 0)
    throw new Error(`${command} failed: ${error?.message ?? (stderr || stdout).trim().split('\n').at(-1)}`);
  return stdout + stderr;
}

function figure(text: string, pattern: RegExp): number {
  const value = Number(pattern.exec(text)?.[1].replaceAll(',', ''));
  if (!(value > 0)) throw new Error(`The peer did not print ${pattern}.`);
  return value;
}

/** Particle-steps a second of Debian's PySPH on its own 3D dam break; its two evaluations count as two steps. */
export function pysph(threads: number, steps: number): number {
  const flags = [threads > 1 ? '--openmp' : '--no-openmp', '--max-steps', String(steps), '--disable-output'];
  const text = output('/usr/bin/python3', ['-m', 'pysph.examples.dam_break_3d', ...flags], threads);
  return (2 * steps * figure(text, /fluid: (\d+)/)) / figure(text, /Run took: ([\d.]+)/);
}

const tags = (values: Record<string, number>, tag: (key: string, value: number) => string): string =>
  Object.entries(values)
    .map(([key, value]) => tag(key, value))
    .join('');

/** A gallery case of boxes, in the terms of DualSPHysics. Its plane cases lie in x and z. */
function definition(name: string): string {
  const { scene, plan } = requireReady(loadSource(name));
  const { spec } = scene;
  const fluid = plan.fluid as FluidSettings;
  const plane = spec.dimension === 2;
  const xyz = (tag: string, point: readonly number[], y = 0): string =>
    `<${tag} x="${point[0]}" y="${plane ? y : point[1]}" z="${point.at(-1)}"/>`;
  const box = ({ min, max }: Bounds, fill: string): string => {
    const size = max.map((x, k) => x - min[k]);
    return `<drawbox><boxfill>${fill}</boxfill>${xyz('point', min, -1)}${xyz('size', size, 2)}</drawbox>`;
  };
  const bodies = spec.bodies.map((body, index) => {
    const { bounds } = scene.shapes[index];
    if (body.type !== 'wall') return `<setmkfluid mk="0"/>${box(bounds, 'solid')}`;
    return `<setmkbound mk="${index}"/>${box(bounds, `${body.wetted === 'inside' ? 'bottom' : 'top'} | left | right | front | back`)}`;
  });
  const constants = {
    rhop0: 1000,
    gamma: 7,
    coefsound: 10,
    coefh: fluid.smoothingRatio / Math.sqrt(spec.dimension),
    cflnumber: fluid.cfl,
  };
  const parameters = {
    StepAlgorithm: 1,
    Kernel: 2,
    ViscoTreatment: 1,
    Visco: fluid.artificialViscosity,
    DensityDT: 1,
    DensityDTvalue: fluid.densityDiffusion,
    TimeMax: 1,
    TimeOut: 1,
  };
  const [low, high] = [scene.bounds.min.map((x) => x - 0.05), scene.bounds.max.map((x) => x + 0.05)];
  return `<?xml version="1.0" encoding="UTF-8"?><case><casedef><constantsdef>${xyz('gravity', spec.gravity ?? [])}
${tags(constants, (key, value) => `<${key} value="${value}"/>`)}
<hswl value="0" auto="true"/><speedsystem value="0" auto="true"/><speedsound value="${fluid.soundSpeed}" auto="false"/></constantsdef>
<mkconfig boundcount="240" fluidcount="9"/><geometry><definition dp="${spec.spacing}">${xyz('pointmin', low)}${xyz('pointmax', high)}</definition>
<commands><mainlist><setshapemode>dp | bound</setshapemode><setdrawmode mode="full"/>${bodies.join('')}</mainlist></commands></geometry></casedef>
<execution><parameters>${tags(parameters, (key, value) => `<parameter key="${key}" value="${value}"/>`)}</parameters></execution></case>`;
}

/** Particle-steps a second of a DualSPHysics binary, which must have GenCase beside it, as in its own package. */
export function dualSphysics(binary: string, name: string, threads: number, steps: number): number {
  const genCase = readdirSync(dirname(binary)).find((file) => /^GenCase_(linux|win)64/.test(file));
  if (!genCase) throw new Error(`There is no GenCase beside ${binary}.`);
  writeFileSync(join(scratch, 'peer_Def.xml'), definition(name));
  output(join(dirname(binary), genCase), ['peer_Def', 'peer', '-save:bi'], threads);
  const text = output(binary, ['peer', 'peer-out', `-ompthreads:${threads}`, `-nsteps:${steps}`, '-sv:none'], threads);
  return (steps * figure(text, /CaseNfluid=([\d,]+)/)) / figure(text, /Simulation Runtime\.*: ([\d.]+)/);
}
