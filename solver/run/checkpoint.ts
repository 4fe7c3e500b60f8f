import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../case/problem.ts';
import { writeAtomically } from '../results/atomic-file.ts';
import { CHECKPOINT_FILE } from '../results/layout.ts';
import type { RecorderState } from './recorder.ts';
import type { Simulation } from './simulation.ts';

const MAGIC = 'SPINDRIFT CHECKPOINT\n';
const CHECKPOINT_FORMAT = 1;
/** After the magic: the header's length and its CRC-32. */
const PREFIX_BYTES = MAGIC.length + 8;

/** What a run needs beyond its particles in order to go on. */
export interface Bookkeeping {
  readonly recorder: RecorderState;
  readonly solveSeconds: number;
}

interface Header extends Bookkeeping {
  readonly format: number;
  readonly bytesPerValue: number;
  readonly states: Record<string, Record<string, number | string>>;
  /** The columns follow the header in this order, little-endian. */
  readonly sets: { name: string; count: number; columns: { name: string; crc: number }[] }[];
}

const bytesOf = (values: Float32Array | Float64Array, count: number): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, count * values.BYTES_PER_ELEMENT);

export function writeCheckpoint(folder: string, simulation: Simulation, bookkeeping: Bookkeeping): void {
  const { sets, states, world } = simulation;
  const header: Header = {
    format: CHECKPOINT_FORMAT,
    bytesPerValue: world.engine.bytes,
    ...bookkeeping,
    states,
    sets: sets.map(({ name, count, state }) => ({
      name,
      count,
      columns: state.map((column) => ({ name: column.name, crc: crc32(bytesOf(column.values, count)) })),
    })),
  };
  // JSON has no infinity.
  const text = Buffer.from(
    JSON.stringify(header, (_, value) =>
      typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
    ),
  );
  const prefix = Buffer.alloc(PREFIX_BYTES, MAGIC);
  prefix.writeUInt32LE(text.length, MAGIC.length);
  prefix.writeUInt32LE(crc32(text), MAGIC.length + 4);
  const columns = sets.flatMap(({ state, count }) => state.map(({ values }) => bytesOf(values, count)));
  writeAtomically(join(folder, CHECKPOINT_FILE), [prefix, text, ...columns], { durable: true });
}

function readInto(file: number, path: string, simulation: Simulation): Bookkeeping {
  const refuse = (cause: string, remedy = 'Delete it to run this folder again from the start.'): never => {
    throw new InputError(`${path} ${cause}. ${remedy}`);
  };
  const fill = (bytes: Uint8Array, crc?: number): void => {
    if (readSync(file, bytes) < bytes.length) refuse('is cut short');
    if (crc !== undefined && crc32(bytes) !== crc) refuse('is damaged');
  };
  const prefix = Buffer.alloc(PREFIX_BYTES);
  fill(prefix);
  const length = prefix.readUInt32LE(MAGIC.length);
  if (prefix.toString('latin1', 0, MAGIC.length) !== MAGIC || length > fstatSync(file).size) refuse('is damaged');
  const text = Buffer.alloc(length);
  fill(text, prefix.readUInt32LE(MAGIC.length + 4));
  const header: Header = JSON.parse(text.toString());
  if (header.format > CHECKPOINT_FORMAT)
    refuse(`has format ${header.format}, which is newer than this Spindrift`, 'Update Spindrift.');

  const mismatch = (): never =>
    refuse('does not match case.json', 'Undo the changes to case.json, or start a new run.');
  const { sets, states, world } = simulation;
  if (header.bytesPerValue !== world.engine.bytes || header.sets.length !== sets.length) mismatch();
  for (const saved of header.sets) {
    const set = sets.find(({ name }) => name === saved.name) ?? mismatch();
    if (set.state.length !== saved.columns.length) mismatch();
    set.resize(saved.count);
    for (const { name, crc } of saved.columns) {
      const column = set.state.find((candidate) => candidate.name === name) ?? mismatch();
      fill(bytesOf(column.values, saved.count), crc);
    }
  }
  for (const [owner, state] of Object.entries(states)) {
    for (const [key, value] of Object.entries(header.states[owner] ?? mismatch())) state[key] = Number(value);
  }
  simulation.restored();
  return header;
}

/** Puts a folder's checkpoint into a simulation of the same case. Undefined if there is none. */
export function restoreCheckpoint(folder: string, simulation: Simulation): Bookkeeping | undefined {
  const path = join(folder, CHECKPOINT_FILE);
  if (!existsSync(path)) return undefined;
  const file = openSync(path, 'r');
  try {
    return readInto(file, path, simulation);
  } finally {
    closeSync(file);
  }
}
