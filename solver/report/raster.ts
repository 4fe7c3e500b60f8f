import { PNG } from 'pngjs';
import type { Rgb } from '../results/colour-maps.ts';

/** A place on the picture in pixels, with its nearness to the viewer in the same unit. */
export type Spot = readonly [x: number, y: number, near: number];

/** Pixels with a depth buffer: enough of a renderer to draw results where there is no display. */
export class Raster {
  private readonly pixels: Uint8ClampedArray;
  private readonly nearness: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    background: Rgb,
  ) {
    this.pixels = new Uint8ClampedArray(3 * width * height);
    for (let k = 0; k < this.pixels.length; k++) this.pixels[k] = background[k % 3];
    this.nearness = new Float32Array(width * height).fill(-Infinity);
  }

  /** Paints a pixel unless something nearer is there. A translucent one hides nothing. */
  put(x: number, y: number, near: number, colour: Rgb, light = 1, opacity = 1): void {
    const at = y * this.width + x;
    if (x < 0 || y < 0 || x >= this.width || y >= this.height || !(near >= this.nearness[at])) return;
    if (opacity === 1) this.nearness[at] = near;
    for (let k = 0; k < 3; k++) this.pixels[3 * at + k] += opacity * (light * colour[k] - this.pixels[3 * at + k]);
  }

  /** `relief` is 1 for a lit sphere and 0 for a flat disc. */
  ball([x, y, near]: Spot, size: number, colour: Rgb, relief: number): void {
    const radius = Math.max(size, 0.75);
    const [right, bottom] = [Math.min(this.width - 1, x + radius), Math.min(this.height - 1, y + radius)];
    for (let row = Math.max(0, Math.floor(y - radius)); row <= bottom; row++) {
      for (let column = Math.max(0, Math.floor(x - radius)); column <= right; column++) {
        const [u, v] = [(column + 0.5 - x) / radius, (row + 0.5 - y) / radius];
        const rise = Math.sqrt(1 - u * u - v * v);
        if (rise >= 0)
          this.put(column, row, near + radius * rise, colour, 1 - 0.45 * relief * (1 - rise + 0.3 * u + 0.4 * v));
      }
    }
  }

  /** Values are interpolated before they are coloured, so bands stay sharp. */
  triangle(
    [a, b, c]: readonly Spot[],
    values: readonly number[],
    colourOf: (value: number) => Rgb,
    light = 1,
    opacity = 1,
  ): void {
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
    if (!area) return;
    const span = (axis: number, size: number): number[] => [
      Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis]) - 0.5)),
      Math.min(size - 1, Math.max(a[axis], b[axis], c[axis]) - 0.5),
    ];
    const [[left, right], [top, bottom]] = [span(0, this.width), span(1, this.height)];
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const [dx, dy] = [column + 0.5 - a[0], row + 0.5 - a[1]];
        const ofB = (dx * (c[1] - a[1]) - dy * (c[0] - a[0])) / area;
        const ofC = (dy * (b[0] - a[0]) - dx * (b[1] - a[1])) / area;
        const ofA = 1 - ofB - ofC;
        if (Math.min(ofA, ofB, ofC) < -1e-9) continue;
        const colour = colourOf(ofA * values[0] + ofB * values[1] + ofC * values[2]);
        this.put(column, row, ofA * a[2] + ofB * b[2] + ofC * c[2], colour, light, opacity);
      }
    }
  }

  line(from: Spot, to: Spot, thickness: number, colour: Rgb): void {
    const steps = Math.min(4 * this.width, Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]))) || 1;
    for (let step = 0; step <= steps; step++) {
      const [x, y, near] = from.map((start, axis) => start + ((to[axis] - start) * step) / steps);
      // Lifted a little off the surface that it lies on.
      this.ball([x, y, near + thickness], thickness / 2, colour, 0);
    }
  }

  /** Each square of `shrink` pixels becomes one, which smooths the edges. `step` coarsens colours, for a smaller file. */
  png(shrink: number, step = 1): Buffer {
    const [width, height] = [this.width / shrink, this.height / shrink];
    const sums = new Uint16Array(3 * width * height);
    for (let row = 0, at = 0; row < this.height; row++) {
      for (let column = 0; column < this.width; column++) {
        const to = 3 * (Math.floor(row / shrink) * width + Math.floor(column / shrink));
        for (let k = 0; k < 3; k++) sums[to + k] += this.pixels[at++];
      }
    }
    const data = Buffer.from(sums.map((sum) => Math.min(255, step * Math.round(sum / shrink ** 2 / step))));
    const options = {
      colorType: 2,
      inputColorType: 2,
      inputHasAlpha: false,
      deflateStrategy: 0,
      deflateLevel: 7,
      filterType: step > 1 ? 0 : 4,
    } as const;
    return PNG.sync.write({ width, height, data } as PNG, options);
  }
}
