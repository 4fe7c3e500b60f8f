export type Precision = 'single' | 'double';
export type RealArray = Float32Array | Float64Array;

const PAGE_BYTES = 65536;
const MAXIMUM_PAGES = 65535;
/** Keeps vector loads aligned and threads off each other's cache lines. */
const ALIGNMENT = 64;

/** The most a simulation can hold, set by WebAssembly's 32-bit addresses. */
export const ARENA_LIMIT_BYTES = PAGE_BYTES * MAXIMUM_PAGES;

export class OutOfMemory extends Error {}

export interface Block {
  readonly address: number;
  readonly bytes: number;
}

/** The one shared memory that every thread and back end works on. Views stay valid when it grows. */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: 16, maximum: MAXIMUM_PAGES, shared: true });
  private top = ALIGNMENT;
  private gaps: Block[] = [];

  /** Fresh memory is zero and costs nothing until touched; reused memory holds old values. */
  allocate(wanted: number): Block {
    // An odd number of cache lines spreads equal-sized arrays over the cache's sets.
    const bytes = (Math.ceil(wanted / ALIGNMENT) | 1) * ALIGNMENT;
    const index = this.gaps.findIndex((gap) => gap.bytes >= bytes);
    if (index >= 0) {
      const gap = this.gaps[index];
      const rest = { address: gap.address + bytes, bytes: gap.bytes - bytes };
      this.gaps.splice(index, 1, ...(rest.bytes > 0 ? [rest] : []));
      return { address: gap.address, bytes };
    }
    const block = { address: this.top, bytes };
    if (this.top + bytes > ARENA_LIMIT_BYTES) {
      throw new OutOfMemory('The particles need more than the 4 GiB a run can address. Use a coarser spacing.');
    }
    this.top += bytes;
    const missing = this.top - this.memory.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return block;
  }

  release(block: Block): void {
    const merged: Block[] = [];
    for (const gap of [...this.gaps, block].sort((a, b) => a.address - b.address)) {
      const last = merged.at(-1);
      if (last && last.address + last.bytes === gap.address) {
        merged[merged.length - 1] = { address: last.address, bytes: last.bytes + gap.bytes };
      } else merged.push(gap);
    }
    this.gaps = merged;
  }
}

/** A block that is replaced, without its contents, when more room is asked for. */
export class Workspace {
  private block: Block | undefined;

  constructor(private readonly arena: Arena) {}

  get address(): number {
    return this.block?.address ?? 0;
  }

  get bytes(): number {
    return this.block?.bytes ?? 0;
  }

  reserve(bytes: number): number {
    if (!this.block || this.block.bytes < bytes) {
      if (this.block) this.arena.release(this.block);
      this.block = this.arena.allocate(bytes * 1.25);
    }
    return this.block.address;
  }

  integers(length: number): Uint32Array {
    const address = this.reserve(4 * length);
    return new Uint32Array(this.arena.memory.buffer, address, length);
  }
}

export function realView(buffer: ArrayBufferLike, bytes: number, address: number, length: number): RealArray {
  return bytes === 4 ? new Float32Array(buffer, address, length) : new Float64Array(buffer, address, length);
}
