import {
  appendFileSync,
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
} from 'node:fs';
import { join } from 'node:path';
import type { Heading } from '../case/fields.ts';
import { InputError } from '../case/problem.ts';
import { writeAtomically } from '../results/atomic-file.ts';
import { frameIndexText } from '../results/frame-index.ts';
import { encodeFrame } from '../results/frame-writer.ts';
import {
  FRAME_INDEX_FILE,
  FRAMES_FOLDER,
  type FrameEntry,
  frameFile,
  HEALTH_FILE,
  PROBES_FOLDER,
  probeFile,
  WALLS_FILE,
} from '../results/layout.ts';
import { type Cell, csvHeader, csvRows, TIME } from '../results/table.ts';
import { type Intervals, isDue } from './schedule.ts';
import type { Simulation } from './simulation.ts';

/** How far the output had come at a checkpoint; whatever was written after it is dropped on resuming. */
export interface RecorderState {
  readonly intervals: Intervals;
  readonly frameTimes: number[];
  readonly tableBytes: Record<string, number>;
}

export interface RecorderEvents {
  rows?(file: string, headings: readonly Heading[], rows: readonly Cell[][]): void;
  frame?(entry: FrameEntry, index: number): void;
}

interface Log {
  readonly file: string;
  readonly headings: readonly Heading[];
  readonly every: keyof Intervals;
  read(): Cell[][];
  pending: string;
}

const HEALTH_TOTALS = ['mass', 'kinetic energy', 'potential energy', 'stored energy', 'total energy'];

function healthLog(simulation: Simulation): Pick<Log, 'headings' | 'read'> {
  const { totals, clock, physics } = simulation;
  const chosen = HEALTH_TOTALS.map((name) => totals.headings.findIndex((heading) => heading.name === name));
  const efforts = physics.systems.flatMap(({ effort }) => effort ?? []);
  return {
    headings: [
      { name: 'time step', unit: 's' },
      ...['steps', 'density deviation', 'particles', 'lost'].map((name) => ({ name, unit: '-' })),
      ...chosen.map((column) => totals.headings[column]),
      { name: 'limited by', unit: '' },
      ...efforts.flatMap(({ headings }) => headings),
    ],
    read() {
      const { step, cause } = simulation.stepLimit();
      const deviation = Math.max(...physics.systems.map((system) => system.health().densityDeviation));
      const { moving, lost } = simulation.particles;
      const [sums] = totals.read();
      const spent = efforts.flatMap((effort) => effort.read()[0]);
      return [[step, clock.steps, deviation, moving, lost, ...chosen.map((column) => sums[column]), cause, ...spent]];
    },
  };
}

/** Writes a run's frames and probe tables. */
export class Recorder {
  private readonly logs: Log[];

  constructor(
    private readonly folder: string,
    private readonly simulation: Simulation,
    readonly state: RecorderState,
    private readonly events: RecorderEvents,
  ) {
    const probes = simulation.world.spec.probes.map(({ name, type }, k) => ({
      file: probeFile(name),
      every: type === 'line' ? ('frameEvery' as const) : ('probeEvery' as const),
      ...simulation.instruments[k],
    }));
    this.logs = [...probes, { file: HEALTH_FILE, every: 'probeEvery' as const, ...healthLog(simulation) }].map(
      (log) => ({
        ...log,
        headings: [TIME, ...log.headings],
        pending: '',
      }),
    );
  }

  /** Brings the folder to what `state` says: empty tables for a new run, or as at the checkpoint. */
  open(): void {
    const { folder, state, simulation } = this;
    for (const name of [FRAMES_FOLDER, PROBES_FOLDER]) mkdirSync(join(folder, name), { recursive: true });
    for (const { file, headings } of this.logs) {
      const path = join(folder, file);
      const bytes = state.tableBytes[file];
      if (bytes === undefined) writeAtomically(path, [csvHeader(headings)]);
      else if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) >= bytes) truncateSync(path, bytes);
      else
        throw new InputError(
          `${path} has lost rows since the checkpoint. Restore it, or delete the checkpoint to run from the start.`,
        );
    }
    this.writeIndex();
    for (const name of readdirSync(join(folder, FRAMES_FOLDER))) {
      const later = Number(/^frame_(\d+)\./.exec(name)?.[1]) >= state.frameTimes.length;
      if (later) rmSync(join(folder, FRAMES_FOLDER, name));
    }
    const { walls } = simulation.physics;
    if (walls) writeAtomically(join(folder, WALLS_FILE), encodeFrame([walls.snapshot()], simulation.world.scene, 0));
  }

  /** Reads the probes that are due now, or all of them. */
  sample(all = false): void {
    const { time } = this.simulation.clock;
    for (const log of this.logs) {
      if (!all && !isDue(time, this.state.intervals[log.every])) continue;
      const rows = log.read().map((row) => [time, ...row]);
      log.pending += csvRows(rows);
      this.events.rows?.(log.file, log.headings, rows);
    }
  }

  writeFrame(): void {
    const { simulation, state } = this;
    const { time } = simulation.clock;
    if (state.frameTimes.at(-1) === time) return;
    const entry = { time, file: frameFile(state.frameTimes.length) };
    writeAtomically(join(this.folder, entry.file), encodeFrame(simulation.snapshots(), simulation.world.scene, time));
    state.frameTimes.push(time);
    this.writeIndex();
    this.events.frame?.(entry, state.frameTimes.length - 1);
  }

  /** Appends the rows read so far. `durable` waits for the disk, as a checkpoint that counts on them must. */
  flush(durable = false): void {
    for (const log of this.logs) {
      if (!log.pending && !durable) continue;
      const path = join(this.folder, log.file);
      const file = openSync(path, 'a');
      try {
        appendFileSync(file, log.pending);
        log.pending = '';
        if (durable) fsyncSync(file);
      } finally {
        closeSync(file);
      }
      this.state.tableBytes[log.file] = statSync(path).size;
    }
  }

  private writeIndex(): void {
    const entries = this.state.frameTimes.map((time, index) => ({ time, file: frameFile(index) }));
    writeAtomically(join(this.folder, FRAME_INDEX_FILE), [frameIndexText(entries)]);
  }
}
