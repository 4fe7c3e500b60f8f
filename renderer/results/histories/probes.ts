import { useMemo } from 'react';
import { problemsOf, wordIssue } from '../../../solver/case/issues.ts';
import { Complaint } from '../../../solver/case/problem.ts';
import type { Case } from '../../../solver/case/schema/case.ts';
import { withScope } from '../../../solver/case/schema/options.ts';
import { type Probe, probeSchema } from '../../../solver/case/schema/probes.ts';
import { Section } from '../../../solver/geometry/section.ts';
import type { LaterProbe } from '../../../solver/results/later-probes.ts';
import { probeFile } from '../../../solver/results/layout.ts';
import type { Table } from '../../../solver/results/table.ts';
import type { OpenRun } from '../analysis/reader.ts';
import { useScan } from '../analysis/scan.ts';
import { useNotes, type WrittenProbe } from '../notes.ts';
import { useResults } from '../store.ts';

export const LATER_TYPES: readonly string[] = ['point', 'line', 'gauge', 'flowRate'] satisfies LaterProbe['type'][];

export interface ListedProbe {
  readonly name: string;
  /** Absent if it cannot be read; `error` then says why. */
  readonly probe?: Probe;
  readonly error?: string;
  /** Present if it was added after the run. */
  readonly written?: WrittenProbe;
}

export const parametersOf = (spec: Case): Map<string, number> => new Map(Object.entries(spec.parameters));

/** Works out a written probe's expressions. Throws a Complaint. */
export function resolveProbe(spec: Case, written: WrittenProbe): LaterProbe {
  const scope = { parameters: parametersOf(spec), dimension: spec.dimension };
  const { data, error } = withScope(scope, () => probeSchema.safeParse(written, { error: wordIssue }));
  if (error) {
    const [{ path, message, remedy }] = problemsOf(error.issues);
    throw new Complaint(`In "${path[0]}": ${message}`, remedy);
  }
  if (!LATER_TYPES.includes(data.type)) throw new Complaint('Only a run can record this probe.', 'Add it to the case.');
  if (data.type === 'flowRate') Section.of(data, spec.dimension);
  if (data.type === 'line' && data.from.every((x, axis) => x === data.to[axis]))
    throw new Complaint('The line has no length.', 'Move its ends apart.');
  return data as LaterProbe;
}

function listed(spec: Case, written: WrittenProbe): ListedProbe {
  try {
    return { name: written.name, written, probe: resolveProbe(spec, written) };
  } catch (thrown) {
    if (!(thrown instanceof Complaint)) throw thrown;
    return { name: written.name, written, error: thrown.message };
  }
}

/** The case's probes and those added afterwards, and the one that is charted. */
export function useProbes(spec: Case): { all: readonly ListedProbe[]; chosen?: ListedProbe } {
  const added = useNotes(({ probes }) => probes);
  const name = useResults(({ probe }) => probe);
  const all = useMemo(
    () => [
      ...spec.probes.map((probe) => ({ name: probe.name, probe })),
      ...added.map((written) => listed(spec, written)),
    ],
    [spec, added],
  );
  return { all, chosen: all.find((probe) => probe.name === name) ?? all[0] };
}

export interface Readings {
  readonly table?: Table;
  /** While it is being computed from the frames: the share done. */
  readonly progress?: number;
  readonly errors: readonly string[];
}

/** A probe's table in some run: as the run recorded it, or else from its frames. */
export function useReadings(open: OpenRun | undefined, { name, probe, written }: ListedProbe): Readings {
  const recorded = written ? undefined : open?.run.tables[probeFile(name)];
  const computable = !recorded && probe && LATER_TYPES.includes(probe.type) && !('opening' in probe && probe.opening);
  const { results, total } = useScan(open, 'measure', computable ? (probe as LaterProbe) : undefined);
  return useMemo(() => {
    const parts = results.filter((result): result is Table => !(result instanceof Error));
    return {
      table: recorded ?? (parts[0] && { headings: parts[0].headings, rows: parts.flatMap(({ rows }) => rows) }),
      progress: results.length < total ? results.length / total : undefined,
      errors: [...new Set(results.flatMap((result) => (result instanceof Error ? [result.message] : [])))],
    };
  }, [recorded, results, total]);
}
