import { applyPalette, GIFEncoder, quantize } from 'gifenc';
import { short } from '../../../solver/case/format.ts';
import { InputError } from '../../../solver/case/problem.ts';
import type { FrameEntry } from '../../../solver/results/layout.ts';
import type { RunReader } from '../analysis/reader.ts';
import { LEGEND_WIDTH, paintLegend } from '../fields/legend.ts';
import { type Painted, usePainted } from '../fields/painted.ts';
import { goToTime, useResults } from '../store.ts';

const INK = '#212529';
/** The legend and the stamp keep their share of a picture this size, at any other. */
const [USUAL_WIDTH, USUAL_HEIGHT] = [900, 400];

export interface PictureSize {
  readonly width: number;
  readonly height: number;
}

/** What is on screen, with its colour bar and time, on white whatever the theme. */
export function paintPicture({ width, height }: PictureSize): CanvasRenderingContext2D {
  const { main, beside } = usePainted.getState();
  if (!main?.drawing) throw new InputError(main?.error ?? 'There is no frame to export yet.');
  const panes = beside ? [main, beside] : [main];
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const pen = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  const zoom = Math.max(0.75, Math.min(width / USUAL_WIDTH, height / USUAL_HEIGHT));
  const paneWidth = Math.floor((width - zoom * LEGEND_WIDTH) / panes.length);
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, width, height);
  panes.forEach(({ stage }, k) => {
    const background = stage.renderer.getBackground();
    stage.renderer.setBackground(1, 1, 1);
    pen.drawImage(stage.capture(paneWidth, height), k * paneWidth, 0);
    stage.renderer.setBackground(background);
    stage.renderNow();
  });

  pen.scale(zoom, zoom);
  pen.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  pen.fillStyle = INK;
  panes.forEach(({ drawing, title }, k) => {
    const stamp = [title, drawing && `t = ${short(drawing.time, 5)} s`].filter(Boolean).join('   ');
    pen.fillText(stamp, 10 + (k * paneWidth) / zoom, 20);
  });
  pen.translate(width / zoom - LEGEND_WIDTH, 0);
  paintLegend(pen, main.drawing.legend, height / zoom, INK);
  return pen;
}

export const pngOf = (size: PictureSize): Promise<Blob> =>
  new Promise((resolve, reject) =>
    paintPicture(size).canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new InputError('The picture is too large. Choose a smaller size.')),
    ),
  );

/** Waits until the viewports hold a frame; the compared run follows the main one's time and range. */
function whenPainted(key: string): Promise<Painted | undefined> {
  return new Promise((resolve) => {
    const look = (): void => {
      const { main, beside } = usePainted.getState();
      const behind = beside && main?.drawing && beside.following !== main.drawing;
      if (main && (main.source.key !== key || behind)) return;
      stop();
      resolve(main);
    };
    const stop = usePainted.subscribe(look);
    look();
  });
}

interface Film extends PictureSize {
  readonly frames: readonly FrameEntry[];
  readonly framesPerSecond: number;
  readonly signal: AbortSignal;
  onProgress(share: number): void;
}

/** Plays frames on screen and records them. Undefined if it was cancelled; frames that cannot be read are named. */
export async function gifOf(
  reader: RunReader,
  film: Film,
): Promise<{ bytes: Uint8Array; skipped: string[] } | undefined> {
  const { frames, width, height } = film;
  const { time } = useResults.getState();
  const encoder = GIFEncoder();
  const skipped: string[] = [];
  try {
    for (const [k, entry] of frames.entries()) {
      goToTime(entry.time);
      const painted = await whenPainted(reader.saved(entry).key);
      if (!painted || film.signal.aborted) return undefined;
      film.onProgress((k + 1) / frames.length);
      if (!painted.drawing) {
        skipped.push(entry.file);
        continue;
      }
      const { data } = paintPicture(film).getImageData(0, 0, width, height);
      const palette = quantize(data, 256);
      encoder.writeFrame(applyPalette(data, palette), width, height, { palette, delay: 1000 / film.framesPerSecond });
    }
  } finally {
    goToTime(time);
  }
  encoder.finish();
  return { bytes: encoder.bytes(), skipped };
}
