import { amountUnit, fieldHeadings, vectorAxes, vectorHeadings } from '../../case/fields.ts';
import { bodyIndex } from '../../case/query.ts';
import type { Probe, ProbeOf } from '../../case/schema/probes.ts';
import { cross, minus, plus } from '../../geometry/point.ts';
import { combined, posed } from '../../geometry/pose.ts';
import { liveCloud } from '../../particles/cloud.ts';
import { interpolate } from '../../particles/sampling.ts';
import type { FluidParticles } from '../fluid/particles.ts';
import { readers } from '../placing.ts';
import type { Instrument } from '../system.ts';
import type { VectorName } from './kinematics.ts';
import type { RigidParticles } from './rigid-particles.ts';

type Column = readonly [vector: VectorName, heading: string, unit: string, rotational: boolean];

function stateInstrument({ kinematics, set }: RigidParticles, columns: readonly Column[]): Instrument {
  const axesOf = (rotational: boolean): number[] => vectorAxes(set.dimension, rotational);
  return {
    headings: columns.flatMap(([, heading, unit, rotational]) => vectorHeadings(heading, unit, axesOf(rotational))),
    read: () => [
      columns.flatMap(([name, , , rotational]) => axesOf(rotational).map((axis) => kinematics.state.part(name, axis))),
    ],
  };
}

/** A point that the body carries: its own motion, or the pressure of the fluid where it has come to. */
function carriedPoint(
  particles: RigidParticles,
  fluid: FluidParticles | undefined,
  { at, field }: ProbeOf<'point'>,
): Instrument | undefined {
  const { state, anchor } = particles.kinematics;
  const { search, scene } = particles.world;
  const headings = fieldHeadings(field, at.length);
  if (field === 'displacement') return { headings, read: () => [minus(posed(particles.pose, at), at)] };
  if (field === 'velocity') {
    const swing = (): number[] => cross(state.get('spin'), combined(state.axes, minus(at, anchor)));
    return { headings, read: () => [plus(state.get('velocity'), swing()).slice(0, at.length)] };
  }
  if (field !== 'pressure' || !fluid) return undefined;
  const cloud = liveCloud(fluid.located, search, scene.origin, readers(fluid.volume)[0]);
  const pressure = (k: number): number => fluid.pressure.values[k] + fluid.settings.ambientPressure;
  return {
    headings,
    read: () => [interpolate(cloud, fluid.kernel, posed(particles.pose, at), [pressure]) ?? [undefined]],
  };
}

export function rigidInstrument(
  particles: RigidParticles,
  fluid: FluidParticles | undefined,
  probe: Probe,
): Instrument | undefined {
  const { spec } = particles.world;
  if (probe.body === undefined || bodyIndex(spec, probe.body) !== particles.index) return undefined;
  if (probe.type === 'point') return carriedPoint(particles, fluid, probe);
  if (probe.type === 'force')
    return stateInstrument(particles, [['contactForce', 'force', amountUnit('N', spec.dimension), false]]);
  if (probe.type !== 'motion') return undefined;
  return stateInstrument(particles, [
    ['displacement', 'displacement', 'm', false],
    ['rotation', 'rotation', 'rad', true],
    ['velocity', 'velocity', 'm/s', false],
    ['spin', 'spin', 'rad/s', true],
  ]);
}
