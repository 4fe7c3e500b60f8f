import type { Code, Dialect, IntOperation, LaneOperation, Local, ValueType } from './dialect.ts';

export type IntLike = Code | number;

/** A local variable of the routine being written. */
export interface Slot {
  readonly value: Code;
  set(value: IntLike): void;
}

/** Writes one routine, statement by statement, in any dialect. */
export class RoutineWriter {
  private readonly locals: Local[] = [];
  private statements: Code[] = [];

  constructor(readonly dialect: Dialect) {}

  private code(value: IntLike): Code {
    return typeof value === 'number' ? this.dialect.int(value) : value;
  }

  int(a: IntLike, operation: IntOperation, b: IntLike): Code {
    return this.dialect.intOperation(operation, this.code(a), this.code(b));
  }

  /** The address of item `index` in an array at `base`. */
  element(base: IntLike, index: IntLike, itemBytes: number): Code {
    return this.int(base, '+', typeof index === 'number' ? index * itemBytes : this.int(index, '*', itemBytes));
  }

  lanes(operation: LaneOperation, ...operands: Code[]): Code {
    return this.dialect.laneOperation(operation, operands);
  }

  slot(type: ValueType, initial: IntLike): Slot {
    const name = `v${this.locals.length}`;
    this.locals.push({ name, type });
    const set = (value: IntLike): void => this.emit(this.dialect.set(name, this.code(value)));
    set(initial);
    return { value: this.dialect.get(name), set };
  }

  /** Computes a value here, once. */
  keep(type: ValueType, value: IntLike): Code {
    return this.slot(type, value).value;
  }

  advance(slot: Slot, amount: IntLike): void {
    slot.set(this.int(slot.value, '+', amount));
  }

  storeInt(address: Code, value: IntLike): void {
    this.emit(this.dialect.storeInt(address, this.code(value)));
  }

  emit(statement: Code): void {
    this.statements.push(statement);
  }

  when(condition: Code, body: () => void): void {
    this.emit(this.dialect.when(condition, this.block(body)));
  }

  repeat(condition: Code, body: () => void): void {
    this.emit(this.dialect.repeat(condition, this.block(body)));
  }

  count(from: IntLike, below: IntLike, step: number, body: (index: Code) => void): void {
    const index = this.slot('int', from);
    this.repeat(this.int(index.value, '<', below), () => {
      body(index.value);
      this.advance(index, step);
    });
  }

  finish(): Code {
    return this.dialect.routine(this.locals, this.statements);
  }

  private block(body: () => void): Code[] {
    const outer = this.statements;
    this.statements = [];
    body();
    const inner = this.statements;
    this.statements = outer;
    return inner;
  }
}
