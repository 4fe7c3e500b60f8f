import type { Heading } from '../case/fields.ts';
import type { Problem } from '../case/problem.ts';
import type { FrameEntry } from '../results/layout.ts';
import type { RunRecord } from '../results/record.ts';
import type { Cell } from '../results/table.ts';
import type { CaseSource } from './load-case.ts';
import type { Progress } from './run.ts';
import type { ComputeOptions } from './simulation.ts';

/** What a host sends to a solver process. The first message is `start` or `resume`. */
export type SolverCommand =
  | { readonly kind: 'start'; readonly source: CaseSource; readonly folder: string; readonly options: ComputeOptions }
  | { readonly kind: 'resume'; readonly folder: string; readonly options: ComputeOptions & { readonly end?: number } }
  | { readonly kind: 'pause' | 'proceed' | 'stop' }
  /** Asks for one `live` frame. A window asks again only when it has drawn the last, so it never holds the solver up. */
  | { readonly kind: 'wantFrame' };

export interface NewRows {
  /** Relative to the run folder. */
  readonly file: string;
  readonly headings: readonly Heading[];
  readonly rows: Cell[][];
}

/** What a solver process sends. It ends with `ended` or `refused`; an exit without either is a crash. */
export type SolverEvent =
  | { readonly kind: 'started'; readonly record: RunRecord }
  /** Carries the probe rows read since the last one. */
  | { readonly kind: 'progress'; readonly progress: Progress; readonly tables: readonly NewRows[] }
  | { readonly kind: 'saved'; readonly frame: FrameEntry; readonly index: number }
  | { readonly kind: 'live'; readonly bytes: Uint8Array }
  | { readonly kind: 'ended'; readonly record: RunRecord }
  | { readonly kind: 'refused'; readonly message: string; readonly problems: readonly Problem[] };
