import { type Column, constant, HEADER_INTEGERS, NEUTRAL, type NeighbourTable, type Node } from '../graph/node.ts';
import type { Recording } from '../graph/recording.ts';
import type { Arguments } from './arguments.ts';
import type { Code, LaneOperation } from './dialect.ts';
import { type Value, ValueTable } from './values.ts';
import type { RoutineWriter } from './writer.ts';

const CONDITIONS = new Set(['lt', 'le', 'eq', 'and', 'or', 'not']);

type FoldValue = Value & { node: Extract<Node, { kind: 'fold' }> };
const isFold = (value: Value): value is FoldValue => value.node.kind === 'fold';

/** Where each chunk of clusters leaves its share of the reductions: one row of lanes for each. */
export interface Partials {
  readonly clustersPerChunk: number;
  address(): number;
}

/** Turns a recorded pass into a routine: a loop over clusters, with the neighbour loops inside it. */
export class PassLowering {
  private readonly table: ValueTable;
  private readonly computed = new Map<Value, Code>();
  private readonly columns = new Map<Column, Code>();
  private readonly headers = new Map<NeighbourTable, Code>();
  private cluster: Code = '';
  private offsets = { i: '', j: '' };

  constructor(
    private readonly name: string,
    private readonly recording: Recording,
    private readonly writer: RoutineWriter,
    private readonly args: Arguments,
  ) {
    this.table = new ValueTable(writer.dialect.bytes === 4 ? 'single' : 'double');
    for (const node of [...recording.stores.values(), ...recording.reductions.map(({ node }) => node)]) {
      const root = this.table.of(node);
      if (root.perPair) throw new Error(`Pass "${name}" uses a neighbour's value outside a sum.`);
      root.uses++;
    }
  }

  get visitsNeighbours(): boolean {
    return this.table.values.some(isFold);
  }

  write(partials: Partials): void {
    const { writer, args, recording } = this;
    const { dialect } = writer;
    const rowBytes = dialect.lanes * dialect.bytes;
    this.readArguments();
    const count = writer.keep(
      'int',
      args.int(() => recording.rows.count),
    );
    const results = recording.reductions.map(({ fold }) => writer.slot('lanes', this.literal(NEUTRAL[fold])));

    writer.count(dialect.get('first'), dialect.get('last'), 1, (cluster) => {
      this.cluster = cluster;
      this.whereNear(() => {
        this.offsets.i = writer.keep('int', writer.int(cluster, '*', rowBytes));
        const stores = [...recording.stores].map(([column, node]) => ({
          column,
          code: this.code(this.table.of(node)),
        }));
        const filled = dialect.firstLanes(writer.int(count, '-', writer.int(cluster, '*', dialect.lanes)));
        recording.reductions.forEach(({ fold, node }, k) => {
          const share = writer.lanes('select', filled, this.code(this.table.of(node)), this.literal(NEUTRAL[fold]));
          results[k].set(writer.lanes(fold, results[k].value, share));
        });
        for (const { column, code } of stores) writer.emit(dialect.storeLanes(this.address(column, 'i'), code));
      });
    });

    const chunk = writer.int(dialect.get('first'), '/', partials.clustersPerChunk);
    const row = writer.element(args.int(partials.address), chunk, results.length * rowBytes);
    results.forEach((result, k) => {
      writer.emit(dialect.storeLanes(writer.element(row, k, rowBytes), result.value));
    });
  }

  /** Loads every constant and address once, ahead of all loops. */
  private readArguments(): void {
    const { writer, args, recording, table } = this;
    const folds = [...recording.reductions, ...table.values.filter(isFold).map(({ node }) => node)];
    for (const { fold } of folds) table.of(constant(NEUTRAL[fold]));
    const remember = <Key>(known: Map<Key, Code>, key: Key, read: () => number): void => {
      if (!known.has(key)) known.set(key, writer.keep('int', args.int(read)));
    };
    const needColumn = (column: Column): void => remember(this.columns, column, () => column.values.byteOffset);
    const needTable = (list: NeighbourTable): void => remember(this.headers, list, () => list.headers);

    for (const value of table.values) {
      const { node } = value;
      if (node.kind === 'constant' || node.kind === 'variable') {
        const read = (): number => (node.kind === 'constant' ? node.value : node.variable.value);
        this.computed.set(value, writer.keep('lanes', args.real(read)));
      } else if (node.kind === 'fold') needTable(node.table);
      else if (node.kind === 'load' || node.kind === 'gather') {
        if ((node.kind === 'gather' || node.side === 'j') && recording.stores.has(node.column)) {
          throw new Error(`Pass "${this.name}" writes "${node.column.name}" while neighbours read it.`);
        }
        needColumn(node.column);
      }
    }
    for (const column of recording.stores.keys()) needColumn(column);
    recording.onlyNear?.forEach(needTable);
  }

  private whereNear(body: () => void): void {
    const { writer } = this;
    const occupied = this.recording.onlyNear?.map((list) =>
      writer.int(this.header(list, 0), '<', this.header(list, 1)),
    );
    if (!occupied) body();
    else
      writer.when(
        occupied.reduce((a, b) => writer.int(a, '|', b), writer.dialect.int(0)),
        body,
      );
  }

  private header(list: NeighbourTable, entry: number): Code {
    const { writer } = this;
    const header = writer.element(this.headers.get(list) as Code, this.cluster, 4 * HEADER_INTEGERS);
    return writer.dialect.loadInt(writer.element(header, entry, 4));
  }

  private literal(value: number): Code {
    return this.code(this.table.of(constant(value)));
  }

  private address(column: Column, side: 'i' | 'j'): Code {
    return this.writer.int(this.columns.get(column) as Code, '+', this.offsets[side]);
  }

  private code(value: Value): Code {
    const { writer } = this;
    const { node } = value;
    if (!this.computed.has(value)) {
      if (isFold(value)) this.neighbourLoop(value);
      else if (node.kind === 'load') {
        const address = this.address(node.column, node.side);
        const load = node.side === 'i' ? writer.dialect.loadLanes(address) : writer.dialect.broadcast(address);
        this.computed.set(value, writer.keep('lanes', load));
      } else if (node.kind === 'gather') {
        const load = writer.dialect.gather(this.columns.get(node.column) as Code, this.code(value.operands[0]));
        this.computed.set(value, writer.keep('lanes', load));
      } else if (node.kind === 'apply') {
        const type = CONDITIONS.has(node.operation) ? 'mask' : 'lanes';
        this.computed.set(value, writer.keep(type, this.operation(node.operation as LaneOperation, value.operands)));
      }
    }
    return this.computed.get(value) as Code;
  }

  /** A product used nowhere else is fused with the addition that takes it. */
  private fusable(value: Value): boolean {
    const { node } = value;
    return node.kind === 'apply' && node.operation === 'mul' && value.uses === 1 && !this.computed.has(value);
  }

  private operation(operation: LaneOperation, operands: readonly Value[]): Code {
    const write = (name: LaneOperation, values: readonly Value[]): Code =>
      this.writer.lanes(name, ...values.map((value) => this.code(value)));
    const [a, b] = operands;
    if (operation === 'add' && this.fusable(b)) return write('fma', [...b.operands, a]);
    if (operation === 'add' && this.fusable(a)) return write('fma', [...a.operands, b]);
    if (operation === 'sub' && this.fusable(b)) return write('fnma', [...b.operands, a]);
    return write(operation, operands);
  }

  /** Writes one loop for all the folds over a table that need nothing from each other. */
  private neighbourLoop({ node: { table: list }, depth }: FoldValue): void {
    const { writer } = this;
    const { dialect } = writer;
    const folds = this.table.values.filter(isFold).filter((fold) => fold.node.table === list && fold.depth === depth);
    const perPair = new Set<Value>();
    const hoist = (value: Value): void => {
      if (!value.perPair) this.code(value);
      else if (!perPair.has(value)) {
        perPair.add(value);
        value.operands.forEach(hoist);
      }
    };
    for (const fold of folds) hoist(fold.operands[0]);

    const results = folds.map(({ node }) => writer.slot('lanes', this.literal(NEUTRAL[node.fold])));
    const entry = writer.slot('int', this.header(list, 0));
    const end = writer.keep('int', this.header(list, 1));
    const neighbour = writer.slot('int', writer.int(this.header(list, 2), '*', dialect.bytes));
    this.offsets.j = neighbour.value;
    writer.repeat(writer.int(entry.value, '<', end), () => {
      neighbour.set(writer.element(neighbour.value, dialect.loadShort(entry.value), dialect.bytes));
      writer.advance(entry, 2);
      folds.forEach(({ node, operands: [term] }, k) => {
        const result = results[k];
        if (node.fold === 'add' && this.fusable(term)) {
          result.set(writer.lanes('fma', ...term.operands.map((factor) => this.code(factor)), result.value));
        } else result.set(writer.lanes(node.fold, result.value, this.code(term)));
      });
    });
    for (const value of perPair) this.computed.delete(value);
    folds.forEach((fold, k) => {
      this.computed.set(fold, results[k].value);
    });
  }
}
