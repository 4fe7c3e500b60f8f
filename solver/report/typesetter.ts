import bidiFactory from 'bidi-js';
import type { Face, Fonts, Style } from './fonts.ts';

export interface Pen {
  readonly size: number;
  readonly style?: Style;
  readonly colour?: string;
}

interface Run {
  text: string;
  readonly face: Face;
  /** The bidirectional embedding level: odd runs read from right to left. */
  readonly level: number;
}

const bidi = bidiFactory();
const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });
/** A line may break after spaces, and between ideographs. */
const WORDS = /[\u2e80-\ud7ff] *|[^ \u2e80-\ud7ff]+ *| +/gu;
/** Any list of features makes PDFKit shape a run whole, not word by word from the left. */
const SHAPED = { lineBreak: false, features: [] };

/** Sets lines of text in any script on a PDF's pages. */
export class Typesetter {
  private readonly registered = new Set<Face>();

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    private readonly fonts: Fonts,
  ) {}

  /** Pieces with one font and one direction, from left to right. */
  runs(text: string, style: Style = 'regular'): Run[] {
    const { levels } = bidi.getEmbeddingLevels(text, 'ltr');
    const runs: Run[] = [];
    const letters = /^[ -~]*$/.test(text) ? [{ segment: text || ' ', index: 0 }] : graphemes.segment(text);
    for (const { segment, index } of letters) {
      const [face, level, last] = [this.fonts.faceFor(segment, style), levels[index] ?? 0, runs.at(-1)];
      if (last?.face === face && last.level === level) last.text += segment;
      else runs.push({ text: segment, face, level });
      if (!this.registered.has(face)) this.pdf.registerFont(face.name, face.bytes, face.member);
      this.registered.add(face);
    }
    // Rule L2 of the Unicode bidirectional algorithm.
    for (let level = Math.max(0, ...runs.map((run) => run.level)); level > 0; level--) {
      for (let first = 0; first < runs.length; first++) {
        let end = first;
        while (runs[end]?.level >= level) end++;
        runs.splice(first, 0, ...runs.splice(first, end - first).reverse());
        first = end;
      }
    }
    return runs;
  }

  width(text: string, pen: Pen): number {
    return this.runs(text, pen.style).reduce((sum, run) => sum + this.runWidth(run, pen), 0);
  }

  /** Breaks text into lines no wider than `room`. */
  wrap(text: string, room: number, pen: Pen): string[] {
    const lines: string[] = [];
    for (const whole of text.replaceAll('\t', '  ').split(/\r\n|\r|\n/)) {
      let [line, used] = ['', 0];
      const add = (piece: string): void => {
        if (line && used + this.width(piece.trimEnd(), pen) > room) {
          lines.push(line.trimEnd());
          [line, used] = ['', 0];
        }
        line += piece;
        used += this.width(piece, pen);
      };
      for (const word of whole.replace(/\p{Cc}/gu, '').match(WORDS) ?? []) {
        if (this.width(word, pen) <= room) add(word);
        else for (const { segment } of graphemes.segment(word)) add(segment);
      }
      lines.push(line.trimEnd());
    }
    return lines;
  }

  draw(line: string, left: number, baseline: number, pen: Pen): void {
    let x = left;
    for (const run of this.runs(line, pen.style)) {
      const width = this.runWidth(run, pen);
      this.pdf.fillColor(pen.colour ?? '#000').text(run.text, x, baseline, { ...SHAPED, baseline: 'alphabetic' });
      x += width;
    }
  }

  private runWidth({ text, face }: Run, { size }: Pen): number {
    return this.pdf.font(face.name).fontSize(size).widthOfString(text, SHAPED);
  }
}
