import type { Frame } from './frame.ts';

const sizeOf = ({ position, body, volume, fields }: Frame): number =>
  [position, body, volume, ...Object.values(fields)].reduce((sum, { byteLength }) => sum + byteLength, 0);

/** Keeps the frames used most lately within a number of bytes, and always the very latest. */
export class FrameCache {
  private readonly frames = new Map<string, Frame>();
  private bytes = 0;

  constructor(private readonly mostBytes: number) {}

  get(key: string): Frame | undefined {
    const frame = this.frames.get(key);
    if (frame) this.set(key, frame);
    return frame;
  }

  set(key: string, frame: Frame): void {
    this.drop(key);
    this.bytes += sizeOf(frame);
    for (const oldest of this.frames.keys()) if (this.bytes > this.mostBytes) this.drop(oldest);
    this.frames.set(key, frame);
  }

  private drop(key: string): void {
    const frame = this.frames.get(key);
    if (frame) this.bytes -= sizeOf(frame);
    this.frames.delete(key);
  }
}
