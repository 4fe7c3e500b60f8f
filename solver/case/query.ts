import { AXES } from './fields.ts';
import type { Body, BodyOf, Case } from './schema/case.ts';

export const gravityOf = (spec: Case): number[] => spec.gravity ?? Array(spec.dimension).fill(0);

export const periodsOf = (spec: Case): ([number, number] | undefined)[] =>
  AXES.slice(0, spec.dimension).map((axis) => spec.periodic[axis]);

/** The part of gravity that walls hold up; along a periodic direction it drives the flow instead. */
export const restingGravity = (spec: Case): number[] =>
  gravityOf(spec).map((part, axis) => (periodsOf(spec)[axis] ? 0 : part));

/** Against gravity, or along the last axis where there is none. */
export function upOf(spec: Case): number[] {
  const gravity = restingGravity(spec);
  const strength = Math.hypot(...gravity);
  return gravity.map((part, axis) => (strength > 0 ? -part / strength : Number(axis === spec.dimension - 1)));
}

export const isType =
  <Type extends Body['type']>(type: Type) =>
  (body: Body): body is BodyOf<Type> =>
    body.type === type;

export const bodiesOf = <Type extends Body['type']>(spec: Case, type: Type): BodyOf<Type>[] =>
  spec.bodies.filter(isType(type));

export const bodyIndex = (spec: Case, name: string): number => spec.bodies.findIndex((body) => body.name === name);
