import type { Arguments } from '../compute/code/arguments.ts';
import type { Code } from '../compute/code/dialect.ts';
import type { RoutineWriter, Slot } from '../compute/code/writer.ts';
import { HEADER_INTEGERS } from '../compute/graph/node.ts';
import type { BoxTree } from './box-tree.ts';

/** The longest step one entry can hold. */
const LONGEST_STEP = 65535;
/** Threads take room for entries from the shared pool in pieces of at least this size. */
const PIECE_BYTES = 16384;
/** A thread's scratch space starts with its place in its piece of the pool, and that piece's end. */
export const SCRATCH_HEADER_BYTES = 64;

/** What the builder works with; all of it is read afresh for every build. */
export interface ListStorage {
  readonly headers: number;
  readonly reach: number;
  readonly pool: { readonly address: number; readonly bytes: number };
  /** Two integers: the bytes of the pool asked for, and whether a scratch buffer was too short. */
  readonly status: number;
  readonly scratch: number;
  /** The size of each of a thread's two candidate buffers. */
  readonly bufferBytes: number;
}

/**
 * Writes the routine that lists, for each cluster of `target`, the particles of `source` within reach of any of its
 * particles. It walks the source's box tree level by level, one vector test for the children of each candidate.
 */
export class ListBuilder {
  private readonly axes: number[];
  private readonly rowBytes: number;
  private readonly reachSquared: Code;
  private readonly zero: Code;
  private readonly half: Code;
  private readonly periods: ({ length: Code; inverse: Code } | undefined)[];
  private readonly status: Code;
  private readonly bufferBytes: Code;
  private readonly scratch: Code;

  constructor(
    private readonly writer: RoutineWriter,
    private readonly args: Arguments,
    private readonly target: BoxTree,
    private readonly source: BoxTree,
    private readonly storage: ListStorage,
    periods: readonly (number | undefined)[],
  ) {
    const { dialect } = writer;
    this.axes = target.position.columns.map((_, axis) => axis);
    this.rowBytes = dialect.lanes * dialect.bytes;
    this.reachSquared = this.real(() => storage.reach ** 2);
    this.zero = this.real(() => 0);
    this.half = this.real(() => 0.5);
    this.periods = periods.map((period) =>
      period === undefined ? undefined : { length: this.real(() => period), inverse: this.real(() => 1 / period) },
    );
    this.status = this.int(() => storage.status);
    this.bufferBytes = this.int(() => storage.bufferBytes);
    const stride = writer.element(SCRATCH_HEADER_BYTES, this.bufferBytes, 2);
    const scratch = this.int(() => storage.scratch);
    this.scratch = writer.keep('int', writer.int(scratch, '+', writer.int(dialect.get('thread'), '*', stride)));
  }

  write(): void {
    const { writer, source, target, storage, axes, rowBytes } = this;
    const { dialect } = writer;
    const { lanes, bytes } = dialect;
    const groupBytes = 2 * axes.length * rowBytes;
    const [own, other] = [target, source].map(({ position }) =>
      position.columns.map((column) => this.int(() => column.values.byteOffset)),
    );
    const ownBoxes = this.int(() => target.clusterBoxes);
    const levelTable = this.int(() => source.levelTable);
    const depth = this.int(() => source.depth);
    const sourceCount = this.int(() => source.set.count);
    const headers = this.int(() => storage.headers);

    writer.count(dialect.get('first'), dialect.get('last'), 1, (cluster) => {
      const group = writer.element(ownBoxes, writer.int(cluster, '/', lanes), groupBytes);
      const box = writer.keep('int', writer.element(group, writer.int(cluster, '%', lanes), bytes));
      const bounds = (at: Code, load: (address: Code) => Code): Code[][] =>
        axes.map((axis) =>
          [0, 1].map((side) => writer.keep('lanes', load(writer.element(at, 2 * axis + side, rowBytes)))),
        );
      const ownBounds = bounds(box, dialect.broadcast);

      const start = writer.slot('int', writer.int(this.scratch, '+', SCRATCH_HEADER_BYTES));
      const spare = writer.slot('int', writer.int(start.value, '+', this.bufferBytes));
      const end = writer.slot('int', writer.int(start.value, '+', 4));
      writer.storeInt(start.value, 0);
      const candidates = { start, end, spare };

      writer.count(0, depth, 1, (level) => {
        const boxes = writer.keep('int', dialect.loadInt(writer.element(levelTable, level, 4)));
        this.refine(candidates, (parent) => {
          const children = bounds(writer.keep('int', writer.element(boxes, parent, groupBytes)), dialect.loadLanes);
          return this.lengthSquared(axes.map((axis) => this.gap(axis, ownBounds[axis], children[axis])));
        });
      });

      const members = own.map((column) => writer.keep('int', writer.element(column, cluster, rowBytes)));
      this.refine(candidates, (parent) => {
        const points = other.map((column) =>
          writer.keep('lanes', dialect.loadLanes(writer.element(column, parent, rowBytes))),
        );
        const distances = Array.from({ length: lanes }, (_, lane) =>
          this.lengthSquared(
            axes.map((axis) => {
              const member = dialect.broadcast(writer.element(members[axis], lane, bytes));
              return this.nearestImage(axis, writer.lanes('sub', points[axis], member));
            }),
          ),
        );
        return this.smallest(distances);
      });

      // Drop the padding of the source's last cluster.
      const lastFound = dialect.loadInt(writer.int(end.value, '-', 4));
      const isPadding = writer.int(
        writer.int(start.value, '<', end.value),
        '&',
        writer.int(sourceCount, '<=', lastFound),
      );
      writer.repeat(isPadding, () => end.set(writer.int(end.value, '-', 4)));
      this.record(writer.keep('int', writer.element(headers, cluster, 4 * HEADER_INTEGERS)), start.value, end.value);
    });
  }

  /** Replaces the candidates by those of their children that are within reach. */
  private refine(
    { start, end, spare }: Record<'start' | 'end' | 'spare', Slot>,
    distances: (parent: Code) => Code,
  ): void {
    const { writer } = this;
    const { dialect } = writer;
    const mostBytes = writer.element(64, writer.int(end.value, '-', start.value), dialect.lanes);
    writer.when(writer.int(this.bufferBytes, '<', mostBytes), () => {
      writer.storeInt(writer.int(this.status, '+', 4), 1);
      end.set(start.value);
    });
    const next = writer.slot('int', spare.value);
    writer.count(start.value, end.value, 4, (at) => {
      const parent = writer.keep('int', dialect.loadInt(at));
      const near = writer.keep('mask', writer.lanes('le', distances(parent), this.reachSquared));
      next.set(dialect.appendLanes(next.value, writer.keep('int', writer.int(parent, '*', dialect.lanes)), near));
    });
    const used = writer.keep('int', start.value);
    start.set(spare.value);
    end.set(next.value);
    spare.set(used);
  }

  /**
   * Stores the neighbours found as steps. A gap too long for one step is crossed by way of the particles in between:
   * they are out of reach, so they add nothing to any sum.
   */
  private record(header: Code, start: Code, end: Code): void {
    const { writer, scratch, storage } = this;
    const { dialect } = writer;
    for (let entry = 0; entry < HEADER_INTEGERS; entry++) writer.storeInt(writer.element(header, entry, 4), 0);
    writer.when(writer.int(start, '<', end), () => {
      const previous = writer.slot('int', dialect.loadInt(start));
      const span = writer.int(dialect.loadInt(writer.int(end, '-', 4)), '-', previous.value);
      const entries = writer.int(
        writer.int(writer.int(end, '-', start), '/', 4),
        '+',
        writer.int(span, '/', LONGEST_STEP),
      );
      const needed = writer.keep('int', writer.int(entries, '*', 2));
      const used = writer.slot('int', dialect.loadInt(scratch));
      const pieceEnd = writer.slot('int', dialect.loadInt(writer.int(scratch, '+', 4)));
      writer.when(writer.int(pieceEnd.value, '<', writer.int(used.value, '+', needed)), () => {
        const piece = writer.keep('int', writer.int(needed, '+', PIECE_BYTES));
        used.set(dialect.fetchAdd(this.status, piece));
        pieceEnd.set(writer.int(used.value, '+', piece));
        writer.storeInt(writer.int(scratch, '+', 4), pieceEnd.value);
      });
      writer.storeInt(scratch, writer.int(used.value, '+', needed));

      writer.when(
        writer.int(
          pieceEnd.value,
          '<=',
          this.args.int(() => storage.pool.bytes),
        ),
        () => {
          const entry = writer.slot(
            'int',
            writer.int(
              this.args.int(() => storage.pool.address),
              '+',
              used.value,
            ),
          );
          const append = (step: Code): void => {
            writer.emit(dialect.storeShort(entry.value, step));
            writer.advance(entry, 2);
          };
          writer.storeInt(header, entry.value);
          writer.storeInt(writer.element(header, 2, 4), previous.value);
          writer.count(start, end, 4, (at) => {
            const neighbour = writer.keep('int', dialect.loadInt(at));
            const step = writer.slot('int', writer.int(neighbour, '-', previous.value));
            writer.repeat(writer.int(LONGEST_STEP, '<', step.value), () => {
              append(dialect.int(LONGEST_STEP));
              step.set(writer.int(step.value, '-', LONGEST_STEP));
            });
            append(step.value);
            previous.set(neighbour);
          });
          writer.storeInt(writer.element(header, 1, 4), entry.value);
        },
      );
    });
  }

  /** The distance between two intervals on an axis. */
  private gap(axis: number, [lowA, highA]: Code[], [lowB, highB]: Code[]): Code {
    const op = this.writer.lanes.bind(this.writer);
    const ahead = op('sub', lowB, highA);
    const behind = op('sub', lowA, highB);
    if (!this.periods[axis]) return op('max', op('max', ahead, behind), this.zero);
    const centres = this.nearestImage(axis, op('mul', op('sub', ahead, behind), this.half));
    return op('max', op('fma', op('add', ahead, behind), this.half, op('abs', centres)), this.zero);
  }

  private nearestImage(axis: number, offset: Code): Code {
    const { writer } = this;
    const period = this.periods[axis];
    if (!period) return offset;
    const kept = writer.keep('lanes', offset);
    return writer.lanes('fnma', writer.lanes('round', writer.lanes('mul', kept, period.inverse)), period.length, kept);
  }

  private lengthSquared(parts: readonly Code[]): Code {
    const { writer } = this;
    const [x, ...rest] = parts.map((part) => writer.keep('lanes', part));
    return writer.keep(
      'lanes',
      rest.reduce((sum, y) => writer.lanes('fma', y, y, sum), writer.lanes('mul', x, x)),
    );
  }

  /** Pairwise, so the comparisons do not wait for each other. */
  private smallest(values: readonly Code[]): Code {
    if (values.length === 1) return values[0];
    const half = values.length / 2;
    return this.writer.lanes('min', this.smallest(values.slice(0, half)), this.smallest(values.slice(half)));
  }

  private int(read: () => number): Code {
    return this.writer.keep('int', this.args.int(read));
  }

  private real(read: () => number): Code {
    return this.writer.keep('lanes', this.args.real(read));
  }
}
