export type KeyPath = readonly (string | number)[];

/** A change to a case: the value at `path`, or its removal if `value` is undefined. */
export interface Edit {
  readonly path: KeyPath;
  readonly value: unknown;
}

/** Something wrong with a case, as data that the command line prints and the workbench points at. */
export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly path: KeyPath;
  readonly message: string;
  readonly remedy: string;
  readonly line?: number;
  /** Where in the scene, in the case's coordinates. */
  readonly at?: readonly number[];
  /** The remedy as edits, where it can be applied without asking more. */
  readonly fix?: { readonly label: string; readonly edits: readonly Edit[] };
}

/** A mistake of the user's: shown as a message, never as a stack trace. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly problems: readonly Problem[] = [],
  ) {
    super(message);
  }
}

/** Thrown where the cause and remedy are known but the place is not; the caller adds the place. */
export class Complaint extends InputError {
  constructor(
    readonly reason: string,
    readonly remedy: string,
  ) {
    super(`${reason} ${remedy}`);
  }
}

export const error = (path: KeyPath, message: string, remedy: string): Problem => ({
  severity: 'error',
  path,
  message,
  remedy,
});
export const warning = (path: KeyPath, message: string, remedy: string): Problem => ({
  severity: 'warning',
  path,
  message,
  remedy,
});
export const hasErrors = (problems: readonly Problem[]): boolean =>
  problems.some(({ severity }) => severity === 'error');

export const formatPath = (path: KeyPath): string =>
  path.map((key, k) => (typeof key === 'number' ? `[${key}]` : k > 0 ? `.${key}` : key)).join('');

export function formatProblem({ severity, path, line, message, remedy }: Problem, file = 'case'): string {
  const place = [line ? `${file}, line ${line}` : file, formatPath(path)].filter(Boolean).join(': ');
  return `${place}: ${severity}: ${message} ${remedy}`;
}
