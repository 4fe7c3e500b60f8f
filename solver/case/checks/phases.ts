import { phaseNames } from '../phases.ts';
import { error, type Problem, warning } from '../problem.ts';
import type { Case } from '../schema/case.ts';
import { suggest } from '../suggest.ts';

export function* interfaceProblems(spec: Case): Generator<Problem> {
  const fluids = Object.keys(spec.materials).filter((name) => spec.materials[name].type === 'fluid');
  for (const [index, { between }] of spec.interfaces.entries()) {
    const path = ['interfaces', index, 'between'];
    const unknown = between.find((name) => !fluids.includes(name));
    const repeated = spec.interfaces
      .slice(0, index)
      .some((other) => between.every((name) => other.between.includes(name)));
    if (unknown !== undefined) yield error(path, `There is no fluid material "${unknown}".`, suggest(unknown, fluids));
    else if (between[0] === between[1])
      yield error(path, 'An interface lies between two different fluids.', 'Name another material.');
    else if (repeated) yield error(path, 'These two fluids already have an interface.', 'Keep one of them.');
    else if (!between.every((name) => phaseNames(spec).includes(name))) {
      yield warning(
        path,
        'No body is made of one of these fluids, so the interface has no effect.',
        'Give a fluid body that material.',
      );
    }
  }
}
