import { type Arena, realView, Workspace } from '../memory.ts';
import type { Code, Dialect } from './dialect.ts';

const SLOT_BYTES = 8;

/**
 * The numbers a routine reads from its argument block. Addresses and constants are passed rather than printed, so
 * sets can grow, and cases that differ only in their numbers share compiled code.
 */
export class Arguments {
  private readonly slots: { real: boolean; read: () => number }[] = [];
  private readonly block: Workspace;

  constructor(
    private readonly dialect: Dialect,
    private readonly arena: Arena,
  ) {
    this.block = new Workspace(arena);
  }

  int(read: () => number): Code {
    return this.dialect.loadInt(this.add(false, read));
  }

  /** A real number, in every lane. */
  real(read: () => number): Code {
    return this.dialect.broadcast(this.add(true, read));
  }

  /** Writes the current values, and gives the block's address. */
  write(): number {
    const { bytes } = this.dialect;
    const size = this.slots.length * SLOT_BYTES;
    const integers = this.block.integers(size / 4);
    const reals = realView(this.arena.memory.buffer, bytes, this.block.address, size / bytes);
    this.slots.forEach(({ real, read }, k) => {
      if (real) reals[(k * SLOT_BYTES) / bytes] = read();
      else integers[(k * SLOT_BYTES) / 4] = read();
    });
    return this.block.address;
  }

  private add(real: boolean, read: () => number): Code {
    const { dialect } = this;
    const offset = dialect.int(SLOT_BYTES * (this.slots.push({ real, read }) - 1));
    return dialect.intOperation('+', dialect.get('args'), offset);
  }
}
