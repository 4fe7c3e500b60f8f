import { norm, sizeOf } from '../geometry/point.ts';
import type { Scene } from '../geometry/scene.ts';
import { bodiesOf, restingGravity } from './query.ts';
import type { Case } from './schema/case.ts';
import type { FluidMaterial } from './schema/fluid.ts';

/** A light phase is given at least this share of the heaviest one's bulk modulus, so that one cannot crush it. */
const LEAST_STIFFNESS = 0.1;

/** The materials that fluid bodies are made of, in the order in which they first appear. */
export const phaseNames = (spec: Case): string[] => [
  ...new Set(bodiesOf(spec, 'fluid').map(({ material }) => material)),
];

const phaseMaterials = (spec: Case): FluidMaterial[] =>
  phaseNames(spec).map((name) => spec.materials[name] as FluidMaterial);

export const isMultiphase = (spec: Case): boolean => phaseNames(spec).length > 1;

/** A phase this many times lighter than another counts as a gas: heavy neighbours hardly hold its particles. */
const GAS_RATIO = 20;

export const isGas = (materials: readonly FluidMaterial[], index: number): boolean =>
  materials.some(({ density }) => density >= GAS_RATIO * materials[index].density);

export const hasGas = (spec: Case): boolean => phaseMaterials(spec).some((_, index, all) => isGas(all, index));

/** The surface tension between each two phases. */
export function surfaceTensions(spec: Case): number[][] {
  const names = phaseNames(spec);
  const stated = (from: string, to: string): number | undefined =>
    spec.interfaces.find(({ between }) => between[0] === from && between[1] === to)?.surfaceTension;
  return names.map((a) => names.map((b) => (a === b ? 0 : (stated(a, b) ?? stated(b, a) ?? 0))));
}

/** The sound speed of each phase, given that of the heaviest. One that the user gives holds for all phases. */
export function phaseSoundSpeeds(spec: Case, soundSpeed: number): number[] {
  const densities = phaseMaterials(spec).map(({ density }) => density);
  const { soundSpeed: given } = spec.methods.fluid;
  return phaseMaterials(spec).map(
    (material) =>
      material.soundSpeed ??
      given ??
      soundSpeed * Math.sqrt(Math.max(1, (LEAST_STIFFNESS * Math.max(...densities)) / material.density)),
  );
}

/** The share of gravity that can move an enclosed fluid: none in one phase, nearly all of it for air and water. */
export function buoyantShare(spec: Case): number {
  const densities = phaseMaterials(spec).map(({ density }) => density);
  return norm(restingGravity(spec)) > 0 ? 1 - Math.min(...densities) / Math.max(...densities) : 0;
}

/** The speed that surface tension can give: that of the Laplace pressure of the smallest body, or of short ripples. */
export function capillarySpeed({ spec, shapes }: Scene): number {
  const tension = Math.max(0, ...surfaceTensions(spec).flat());
  const sizes = shapes
    .filter((_, index) => spec.bodies[index].type === 'fluid')
    .flatMap(({ bounds }) => sizeOf(bounds));
  const heaviest = Math.max(...phaseMaterials(spec).map(({ density }) => density));
  const curvature = Math.max((2 * (spec.dimension - 1)) / Math.min(...sizes), 0.1 / spec.spacing);
  return Math.sqrt((tension * curvature) / heaviest);
}
