import { createContext, type ReactNode, useContext } from 'react';
import { type Option, writtenAt } from '../../solver/case/outline.ts';
import type { KeyPath, Problem } from '../../solver/case/problem.ts';
import { useDocument } from '../state/document.ts';
import { useWritten } from '../state/written.ts';

/** What a form needs from the place where it is shown. */
export interface Surroundings {
  readonly problems: readonly Problem[];
  /** A first value for the option at `path`, of the given type if it is a union. */
  start(option: Option, path: KeyPath, type?: string): unknown;
  /** How many coordinates a vector at `path` has. */
  dimensionAt(path: KeyPath): number;
  /** Whether a type or a key makes sense at `path`, in this case. */
  offers(path: KeyPath, typeOrKey: string): boolean;
}

export const FormContext = createContext<Surroundings>({
  problems: [],
  start: () => undefined,
  dimensionAt: () => 2,
  offers: () => true,
});

export interface FieldProps {
  readonly option: Option;
  readonly path: KeyPath;
  readonly label: string;
  /** A small button after the label. */
  readonly action?: ReactNode;
}

export const startsWith = (path: KeyPath, start: KeyPath): boolean => start.every((key, k) => path[k] === key);
export const samePath = (a: KeyPath, b: KeyPath): boolean => a.length === b.length && startsWith(a, b);

/** "youngModulus" as "Young modulus". */
export const spelledOut = (name: string): string =>
  name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`).replace(/^./, (first) => first.toUpperCase());

export function useField({ path, label }: FieldProps): {
  value: unknown;
  problem?: Problem;
  set: (value: unknown, ...inner: KeyPath) => void;
} {
  const { problems } = useContext(FormContext);
  return {
    value: writtenAt(useWritten().value, path),
    problem: problems.find((problem) => startsWith(problem.path, path)),
    set: (value, ...inner) =>
      useDocument.getState().edit(`Change ${label.toLowerCase()}`, [{ path: [...path, ...inner], value }]),
  };
}
