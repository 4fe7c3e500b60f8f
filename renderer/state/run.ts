import { create } from 'zustand';
import type { Activity, CaseBundle, HostEvent, RunContents, RunEvent } from '../../electron/host/protocol.ts';
import { parseTable, type Table } from '../../solver/results/table.ts';
import type { ComputeOptions } from '../../solver/run/simulation.ts';
import { showError } from './app.ts';
import { host, onHostEvent } from './host.ts';

/** How often a run that another process computes is read again. */
const POLL_MILLISECONDS = 2000;

export interface LoadedRun extends Omit<RunContents, 'tables'> {
  /** By file: `probeFile(name)` or HEALTH_FILE. They grow as the run goes. */
  readonly tables: Readonly<Record<string, Table>>;
}

interface RunState {
  /** The run that the window shows. */
  readonly folder?: string;
  /** Its contents; absent while it loads, or while its solver prepares. */
  readonly run?: LoadedRun;
  /** Why it was refused, crashed or cannot be read. A run that diverged says why in its record. */
  readonly failure?: string;
  /** Every run in progress here, shown or not, by folder. */
  readonly activities: Readonly<Record<string, Activity>>;
  /** Goes up whenever a list of runs may have changed. */
  readonly revision: number;
}

export const useRun = create<RunState>(() => ({ activities: {}, revision: 0 }));

/** For `useRun(shownActivity)`: the phase and progress of the shown run, while it is computed here. */
export const shownActivity = ({ folder, activities }: RunState): Activity | undefined =>
  folder === undefined ? undefined : activities[folder];

/** Reads a run without showing it, as for a comparison. */
export async function loadRun(folder: string): Promise<LoadedRun> {
  const contents = await host.readRun(folder);
  const read = async (file: string): Promise<[string, Table]> => [
    file,
    parseTable(new TextDecoder().decode(await host.readRunFile(contents.folder, file))),
  ];
  return { ...contents, tables: Object.fromEntries(await Promise.all(contents.tables.map(read))) };
}

/** Later rows replace earlier ones from their first time on, since resuming goes back to a checkpoint. */
function joined(earlier: Table | undefined, later: Table): Table {
  const from = Number(later.rows[0]?.[0] ?? Infinity);
  const rows = earlier?.rows ?? [];
  const kept = rows.findLastIndex(([time]) => Number(time) < from) + 1;
  return { headings: later.headings, rows: rows.slice(0, kept).concat(later.rows) };
}

/** Events that came while the run was being read, to apply on top of it. */
let backlog: RunEvent[] | undefined;
let poll: ReturnType<typeof setTimeout> | undefined;

function applied(run: LoadedRun, event: RunEvent): LoadedRun {
  if (event.kind === 'saved') return { ...run, frames: [...run.frames.slice(0, event.index), event.frame] };
  if (event.kind !== 'progress') return run;
  const { time, steps, particles } = event.progress;
  const grown = event.tables.map((table) => [table.file, joined(run.tables[table.file], table)]);
  const tables = grown.length > 0 ? { ...run.tables, ...Object.fromEntries(grown) } : run.tables;
  return { ...run, tables, record: { ...run.record, time, steps, particles } };
}

async function reload(folder: string): Promise<void> {
  const missed: RunEvent[] = [];
  backlog = missed;
  clearTimeout(poll);
  const isCurrent = (): boolean => backlog === missed && useRun.getState().folder === folder;
  try {
    const stored = await loadRun(folder);
    const loaded = missed.reduce(applied, stored);
    if (!isCurrent()) return;
    const { run, activities } = useRun.getState();
    // The same case keeps its identity, so that views do not rebuild their scene.
    const files = run?.text === loaded.text ? run.files : loaded.files;
    useRun.setState({ folder: loaded.folder, run: { ...loaded, files } });
    if (loaded.record.status === 'running' && !activities[loaded.folder])
      poll = setTimeout(() => void reload(loaded.folder), POLL_MILLISECONDS);
  } catch (thrown) {
    if (isCurrent()) useRun.setState(({ failure }) => ({ failure: failure ?? (thrown as Error).message }));
  } finally {
    if (backlog === missed) backlog = undefined;
  }
}

/** Shows a run, or with no folder none. */
export async function showRun(folder?: string): Promise<void> {
  clearTimeout(poll);
  useRun.setState({ folder, run: undefined, failure: undefined });
  if (folder !== undefined && useRun.getState().activities[folder]?.phase !== 'starting') await reload(folder);
}

export async function startRun({ text, path, files }: CaseBundle, options?: ComputeOptions): Promise<void> {
  await showRun(await host.startRun({ text, path, files }, options));
}

export async function resumeRun(folder: string, options?: { readonly end?: number }): Promise<void> {
  if (useRun.getState().folder !== folder) await showRun(folder);
  useRun.setState({ failure: undefined });
  await host.resumeRun(folder, options);
}

export async function deleteRun(folder: string): Promise<void> {
  await host.deleteRun(folder);
  if (useRun.getState().folder === folder) await showRun();
  useRun.setState(({ revision }) => ({ revision: revision + 1 }));
}

function setActivity(folder: string, activity: Activity | undefined): void {
  useRun.setState(({ activities: { [folder]: _, ...others } }) => ({
    activities: activity ? { ...others, [folder]: activity } : others,
  }));
}

function hear(message: HostEvent): void {
  if (message.kind === 'activity') setActivity(message.folder, message.activity);
  if (message.kind !== 'run') return;
  const { folder, event } = message;
  const { run, activities, revision, folder: shown } = useRun.getState();
  if (event.kind === 'progress' && activities[folder])
    setActivity(folder, { ...activities[folder], progress: event.progress });
  if (event.kind === 'progress' || event.kind === 'saved') {
    if (folder !== shown) return;
    backlog?.push(event);
    if (run) useRun.setState({ run: applied(run, event) });
    return;
  }
  useRun.setState({ revision: revision + 1 });
  if (folder !== shown) return;
  if ('message' in event) useRun.setState({ failure: event.message });
  const failure = 'message' in event ? event.message : event.record.error?.message;
  if (failure) showError(failure);
  if (run || event.kind !== 'refused') void reload(folder);
}

onHostEvent(hear);

/** Catches up with the host, when the window opens or its connection comes back. */
export async function syncRuns(): Promise<void> {
  useRun.setState({ activities: await host.activities() });
  const { folder } = useRun.getState();
  if (folder !== undefined) await reload(folder);
}
