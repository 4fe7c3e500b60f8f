import type { Scene } from '../../geometry/scene.ts';
import { AXES } from '../fields.ts';
import { type FluidSettings, kernelRadius, kinematicViscosities } from '../fluid-settings.ts';
import { short } from '../format.ts';
import { error, type Problem, warning } from '../problem.ts';
import { periodsOf } from '../query.ts';
import { solverProblems } from './solvers.ts';

const option = (name: string): string[] => ['methods', 'fluid', name];

export function* fluidProblems({ spec }: Scene, fluid: FluidSettings): Generator<Problem> {
  yield* solverProblems(spec, fluid);
  const compressible = fluid.type === 'wcsph';
  if (compressible && fluid.soundSpeed < 7 * fluid.flowSpeed) {
    const message = `A sound speed of ${short(fluid.soundSpeed)} m/s is low for a flow that may reach ${short(fluid.flowSpeed, 2)} m/s: the fluid will be springy.`;
    const fix = { label: 'Derive the sound speed', edits: [{ path: option('soundSpeed'), value: undefined }] };
    yield {
      ...warning(option('soundSpeed'), message, `Use ${short(10 * fluid.flowSpeed, 2)} m/s, or leave it out.`),
      fix,
    };
  }
  if (fluid.backgroundPressure > 0 && fluid.freeSurface) {
    yield error(
      option('backgroundPressure'),
      'A background pressure would blow a free surface apart.',
      'Remove it, or enclose the fluid.',
    );
  }
  const undamped =
    fluid.flux === 'central' &&
    fluid.artificialViscosity + fluid.densityDiffusion + Math.min(...kinematicViscosities(spec)) === 0;
  if (compressible && undamped && fluid.integrator !== 'dualStep') {
    yield warning(
      option('densityDiffusion'),
      'Nothing damps sound waves, so they will slowly grow.',
      'Use some density diffusion, or dual time steps.',
    );
  }
  // A particle must not meet two images of one neighbour.
  const shortest = 2 * kernelRadius(spec);
  for (const [axis, period] of periodsOf(spec).entries()) {
    if (period && period[1] - period[0] < shortest) {
      yield error(
        ['periodic', AXES[axis]],
        'The period is shorter than the kernel is wide.',
        `Make it at least ${short(shortest)} m, or use a finer spacing.`,
      );
    }
  }
}
