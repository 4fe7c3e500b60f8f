import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import {
  ACCENT,
  type Block,
  type Figure,
  INK,
  type Phrase,
  phraseText,
  phraseTone,
  type ReportDocument,
  RULE,
  SHADE,
  type TableBlock,
  TONES,
} from './document.ts';
import { Fonts } from './fonts.ts';
import { type Pen, Typesetter } from './typesetter.ts';

/** A4, in points. */
const [PAGE_WIDTH, PAGE_HEIGHT, MARGIN] = [595.28, 841.89, 54];
const [WIDTH, BOTTOM] = [PAGE_WIDTH - 2 * MARGIN, PAGE_HEIGHT - 62];
const [LEADING, PADDING] = [1.4, 4];

const PENS = {
  title: { size: 20, style: 'bold', colour: INK },
  section: { size: 12.5, style: 'bold', colour: ACCENT },
  heading: { size: 9.5, style: 'bold', colour: INK },
  body: { size: 9, colour: INK },
  cell: { size: 8, colour: INK },
  caption: { size: 8, colour: TONES.quiet },
  code: { size: 7, style: 'mono', colour: INK },
} satisfies Record<string, Pen>;

const SVG_TEXT = /<text ([^>]*)>([^<]*)<\/text>/g;

function sizeOf({ svg }: Figure): { scale: number; height: number } {
  const [width, height] = (/viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg) ?? []).slice(1).map(Number);
  const scale = Math.min(WIDTH / width, (0.8 * (BOTTOM - MARGIN)) / height);
  return { scale, height: scale * height };
}

class Pages {
  readonly type: Typesetter;
  private y = MARGIN;

  constructor(
    private readonly pdf: PDFKit.PDFDocument,
    fonts: Fonts,
  ) {
    this.type = new Typesetter(pdf, fonts);
  }

  /** Starts a new page unless this height fits. Tells whether it did. */
  need(height: number): boolean {
    if (this.y + height <= BOTTOM || this.y === MARGIN) return false;
    this.pdf.addPage();
    this.y = MARGIN;
    return true;
  }

  text(text: string, pen: Pen, after: number, shaded = false): void {
    const [inset, height] = [shaded ? PADDING : 0, LEADING * pen.size];
    for (const line of this.type.wrap(text, WIDTH - 2 * inset, pen)) {
      this.need(height);
      if (shaded) this.pdf.rect(MARGIN, this.y, WIDTH, height + 0.5).fill(SHADE);
      this.type.draw(line, MARGIN + inset, this.y + pen.size, pen);
      this.y += height;
    }
    this.y += after;
  }

  rule(after: number): void {
    this.pdf
      .moveTo(MARGIN, this.y)
      .lineTo(MARGIN + WIDTH, this.y)
      .lineWidth(0.5)
      .stroke(RULE);
    this.y += after;
  }

  /** Leaves a gap, and makes sure that a heading stays with the start of what follows. */
  keepWith([next, second]: readonly Block[], gap: number): void {
    const lead = (block?: Block): number => (block?.kind === 'figure' ? sizeOf(block).height + 40 : 60);
    if (!this.need(gap + 24 + (next?.kind === 'heading' ? 24 + lead(second) : lead(next))) && this.y > MARGIN)
      this.y += gap;
  }

  block(block: Block, following: readonly Block[]): void {
    if (block.kind === 'table') this.table(block);
    else if (block.kind === 'figure') this.figure(block);
    else if (block.kind === 'code') this.text(block.text, PENS.code, 8, true);
    else if (block.kind === 'paragraph')
      this.text(block.text, { ...PENS.body, colour: block.tone ? TONES[block.tone] : INK }, 6);
    else {
      this.keepWith(following, 6);
      this.text(block.text, PENS.heading, 3);
    }
  }

  private table({ head, rows, widths }: TableBlock): void {
    const lineHeight = LEADING * PENS.cell.size;
    const penOf = (cell: Phrase, column: number, isHead: boolean): Pen => {
      const tone = phraseTone(cell) ?? (!head && column === 0 ? 'quiet' : undefined);
      return {
        ...PENS.cell,
        colour: tone ? TONES[tone] : INK,
        style: isHead || (tone && tone !== 'quiet') ? 'bold' : 'regular',
      };
    };
    const row = (cells: readonly Phrase[], isHead = false): void => {
      const pens = cells.map((cell, column) => penOf(cell, column, isHead));
      const lines = cells.map((cell, k) => this.type.wrap(phraseText(cell), widths[k] * WIDTH - 2 * PADDING, pens[k]));
      const count = Math.max(...lines.map(({ length }) => length));
      // A short row stays whole; a long one runs on over the page.
      if (this.need((Math.min(count, 12) + (isHead ? 3 : 0)) * lineHeight + 5) && head && !isHead) row(head, true);
      if (isHead) this.pdf.rect(MARGIN, this.y, WIDTH, count * lineHeight + 5).fill(SHADE);
      this.y += 3;
      for (let line = 0; line < count; line++) {
        this.need(lineHeight);
        lines.reduce((x, cell, k) => {
          if (cell[line]) this.type.draw(cell[line], x, this.y + PENS.cell.size, pens[k]);
          return x + widths[k] * WIDTH;
        }, MARGIN + PADDING);
        this.y += lineHeight;
      }
      this.y += 2;
      this.rule(0);
    };
    if (head) row(head, true);
    for (const cells of rows) row(cells);
    this.y += 10;
  }

  private figure(figure: Figure): void {
    const { scale, height } = sizeOf(figure);
    this.need(height + 12 + LEADING * PENS.caption.size * this.type.wrap(figure.caption, WIDTH, PENS.caption).length);
    this.pdf
      .save()
      .translate(MARGIN, this.y + 4)
      .scale(scale);
    drawSvg(this.pdf, figure.svg.replace(SVG_TEXT, ''), 0, 0, { assumePt: true, fontCallback: () => 'Helvetica' });
    for (const [, attributes, content] of figure.svg.matchAll(SVG_TEXT)) this.label(attributes, content);
    this.pdf.restore();
    this.y += height + 8;
    this.text(figure.caption, PENS.caption, 10);
  }

  /** A figure's text is set here, because the SVG library knows neither fallback fonts nor shaping. */
  private label(attributes: string, content: string): void {
    const read = (name: string): string | undefined => new RegExp(`(?:^| )${name}="([^"]*)"`).exec(attributes)?.[1];
    const text = content.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)));
    const pen: Pen = {
      size: Number(read('font-size') ?? 12),
      colour: read('fill') ?? INK,
      style: read('font-weight') ? 'bold' : 'regular',
    };
    const [dx = 0, dy = 0, angle = 0] =
      read('transform')
        ?.match(/-?[\d.]+/g)
        ?.map(Number) ?? [];
    const share = read('text-anchor') === 'middle' ? 0.5 : read('text-anchor') === 'end' ? 1 : 0;
    this.pdf.save().translate(dx, dy).rotate(angle);
    this.type.draw(text, Number(read('x')) - share * this.type.width(text, pen), Number(read('y')), pen);
    this.pdf.restore();
  }
}

export function reportPdf({ title, byline, sections }: ReportDocument, fonts = new Fonts()): Promise<Buffer> {
  const info = { Title: title, Creator: 'Spindrift' };
  const pdf = new PDFDocument({
    size: [PAGE_WIDTH, PAGE_HEIGHT],
    margin: 0,
    bufferPages: true,
    info,
    displayTitle: true,
    lang: 'en',
  });
  const pages = new Pages(pdf, fonts);
  pages.text(title, PENS.title, 2);
  pages.text(byline, { ...PENS.body, colour: TONES.quiet }, 0);
  for (const section of sections) {
    pages.keepWith(section.blocks, 14);
    pdf.outline.addItem(section.title);
    pages.text(section.title, PENS.section, 1);
    pages.rule(7);
    for (const [index, block] of section.blocks.entries()) pages.block(block, section.blocks.slice(index + 1));
  }
  const { count } = pdf.bufferedPageRange();
  const [runningTitle, ...cut] = pages.type.wrap(title, WIDTH - 100, PENS.caption);
  for (let page = 0; page < count; page++) {
    const number = `Page ${page + 1} of ${count}`;
    pdf.switchToPage(page);
    pages.type.draw(runningTitle + (cut.length ? '…' : ''), MARGIN, PAGE_HEIGHT - 34, PENS.caption);
    pages.type.draw(number, MARGIN + WIDTH - pages.type.width(number, PENS.caption), PAGE_HEIGHT - 34, PENS.caption);
  }
  pdf.end();
  return buffer(pdf);
}
