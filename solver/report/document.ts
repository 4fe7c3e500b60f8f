import { z } from 'zod';

export type Tone = 'good' | 'bad' | 'caution' | 'quiet';
export type Phrase = string | { readonly text: string; readonly tone: Tone };

export interface Figure {
  readonly kind: 'figure';
  /** Self-contained, with a viewBox from the origin. The only markup in a document: all else is plain text. */
  readonly svg: string;
  readonly caption: string;
}

export interface TableBlock {
  readonly kind: 'table';
  /** Without one, the first column labels the rows. */
  readonly head?: readonly string[];
  readonly rows: readonly (readonly Phrase[])[];
  /** Each column's share of the width. */
  readonly widths: readonly number[];
}

export type Block =
  | { readonly kind: 'heading'; readonly text: string }
  | { readonly kind: 'paragraph'; readonly text: string; readonly tone?: Tone }
  | { readonly kind: 'code'; readonly text: string }
  | TableBlock
  | Figure;

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly blocks: readonly Block[];
}

/** What both the HTML and the PDF are printed from. */
export interface ReportDocument {
  readonly title: string;
  readonly byline: string;
  readonly sections: readonly Section[];
}

export const FIGURE_WIDTH = 720;
export const TONES: Record<Tone, string> = { good: '#1d7a3a', bad: '#c22525', caution: '#9a5b00', quiet: '#5c6470' };
export const [INK, ACCENT, RULE, SHADE] = ['#1c2128', '#12508f', '#d5dae1', '#f3f5f8'];

export const heading = (text: string): Block => ({ kind: 'heading', text });
export const paragraph = (text: string, tone?: Tone): Block => ({ kind: 'paragraph', text, tone });
export const facts = (rows: TableBlock['rows']): Block => ({ kind: 'table', rows, widths: [0.28, 0.72] });
export const phraseText = (phrase: Phrase): string => (typeof phrase === 'string' ? phrase : phrase.text);
export const phraseTone = (phrase: Phrase): Tone | undefined => (typeof phrase === 'string' ? undefined : phrase.tone);

/** The user's part in a report, kept with the run as the note "report". */
export const outlineSchema = z.object({
  title: z.string().default(''),
  author: z.string().default(''),
  /** Ids of sections to leave out. */
  hidden: z.array(z.string()).default([]),
  /** Text that opens a section, by its id. */
  notes: z.record(z.string(), z.string()).default({}),
});
export type Outline = z.output<typeof outlineSchema>;

/** It holds the warnings, so it cannot be left out. */
export const SUMMARY = 'summary';

/** Applies an outline, and numbers the sections and figures. */
export function compose(draft: ReportDocument, { title, author, hidden, notes }: Outline): ReportDocument {
  let figures = 0;
  const numbered = (block: Block): Block =>
    block.kind === 'figure' ? { ...block, caption: `Figure ${++figures}. ${block.caption}` } : block;
  const noted = ({ id, blocks }: Section): Block[] => [
    ...(notes[id] ?? '').split(/\n\s*\n/).flatMap((text) => (text.trim() ? [paragraph(text.trim())] : [])),
    ...blocks,
  ];
  const sections = draft.sections
    .filter(({ id }) => id === SUMMARY || !hidden.includes(id))
    .map((section) => ({ ...section, blocks: noted(section).map(numbered) }))
    .filter(({ blocks }) => blocks.length > 0)
    .map((section, index) => ({ ...section, title: `${index + 1}. ${section.title}` }));
  return {
    title: title.trim() || draft.title,
    byline: [author.trim(), draft.byline].filter(Boolean).join(' · '),
    sections,
  };
}
