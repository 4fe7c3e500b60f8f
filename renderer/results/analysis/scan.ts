import { useEffect, useMemo, useReducer } from 'react';
import type { JobInput, JobName, JobOutput } from './jobs.ts';
import type { OpenRun } from './reader.ts';

const REPORT_MILLISECONDS = 400;

export interface Scan<Value> {
  /** In the frames' order, for those done so far. A frame that cannot be read gives its Error. */
  readonly results: readonly (Value | Error)[];
  readonly total: number;
}

/** Works through all a run's frames in the background, new ones too. With no input it does nothing. */
export function useScan<Name extends JobName>(
  open: OpenRun | undefined,
  job: Name,
  input: JobInput<Name> | undefined,
): Scan<JobOutput<Name>> {
  const [reports, report] = useReducer((count: number) => count + 1, 0);
  const [reader, frames] = [open?.reader, open?.run.frames];
  const written = input && JSON.stringify(input);
  const name = `${job} ${written}`;

  useEffect(() => {
    if (!reader || !frames || !written) return;
    const done = reader.scans.get(name) ?? new Map<string, unknown>();
    reader.scans.set(name, done);
    let wanted = true;
    void (async () => {
      let reported = performance.now();
      for (const source of frames.map((entry) => reader.saved(entry))) {
        if (!wanted) return;
        if (done.has(source.key)) continue;
        done.set(source.key, await reader.run(job, source, JSON.parse(written)).catch((thrown: Error) => thrown));
        if (wanted && performance.now() - reported < REPORT_MILLISECONDS) continue;
        reported = performance.now();
        report();
      }
      report();
    })();
    return () => {
      wanted = false;
    };
  }, [reader, frames, job, written, name]);

  return useMemo(() => {
    const done = reports > 0 ? reader?.scans.get(name) : undefined;
    const keys = (written && reader && frames?.map((entry) => reader.saved(entry).key)) || [];
    const results = keys.filter((key) => done?.has(key)).map((key) => done?.get(key) as JobOutput<Name> | Error);
    return { results, total: keys.length };
  }, [reader, frames, name, written, reports]);
}
