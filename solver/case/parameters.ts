import { parseFormula, parseMeasured, variablesOf } from './expression.ts';
import { Complaint, error, type Problem } from './problem.ts';
import { resolveNumber } from './schema/options.ts';
import type { Kind } from './units.ts';

const MOST_PARAMETERS = 500;
const RESERVED = ['x', 'y', 'z', 't', 'pi', 'true', 'false', 'null', 'this'];

/** Works out the parameters, which may use each other in any order. */
export function resolveParameters(written: Readonly<Record<string, unknown>>): {
  values: Map<string, number>;
  kinds: Map<string, Kind>;
  problems: Problem[];
} {
  const values = new Map<string, number>();
  const kinds = new Map<string, Kind>();
  const names = Object.keys(written);
  if (names.length > MOST_PARAMETERS) {
    return {
      values,
      kinds,
      problems: [error(['parameters'], `There are over ${MOST_PARAMETERS} parameters.`, 'Use fewer.')],
    };
  }
  const resolve = (name: string, users: readonly string[]): void => {
    const value = written[name];
    if (values.has(name)) return;
    if (users.includes(name))
      throw new Complaint(`This depends on itself: ${[...users, name].join(' → ')}.`, 'Give one of them a number.');
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name) || RESERVED.includes(name)) {
      throw new Complaint(
        `"${name}" cannot name a parameter.`,
        `Use letters, digits and _, starting with a letter; ${RESERVED.slice(0, 5).join(', ')} are taken.`,
      );
    }
    if (typeof value !== 'number' && typeof value !== 'string')
      throw new Complaint('This must be a number.', 'Give a number or an expression.');
    const used =
      typeof value === 'string' ? variablesOf(parseFormula(value, { parameters: values, variables: names })) : [];
    for (const other of used) resolve(other, [...users, name]);
    const kind = typeof value === 'string' && parseMeasured(value, { parameters: values, kinds }).kind;
    if (kind) kinds.set(name, kind);
    values.set(name, resolveNumber(value, values));
  };
  for (const name of names) {
    try {
      resolve(name, []);
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      return { values, kinds, problems: [error(['parameters', name], thrown.reason, thrown.remedy)] };
    }
  }
  return { values, kinds, problems: [] };
}
