import { escapeXml } from '../results/plot-svg.ts';
import {
  ACCENT,
  type Block,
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

const STYLE = `
article { max-width: 760px; margin: 0 auto; padding: 40px 32px 64px; color: ${INK}; background: #fff; overflow-wrap: anywhere;
  font: 14px/1.5 system-ui, "Segoe UI", Roboto, "Noto Sans", sans-serif; }
h1 { margin: 0; font-size: 28px; line-height: 1.2; }
h2 { margin: 32px 0 10px; padding-bottom: 4px; font-size: 18px; color: ${ACCENT}; border-bottom: 1px solid ${RULE}; }
h3 { margin: 18px 0 6px; font-size: 14px; }
h2, h3 { break-after: avoid; }
p { margin: 8px 0; white-space: pre-line; }
table { width: 100%; margin: 8px 0 12px; font-size: 13px; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 4px 8px; text-align: left; vertical-align: top; white-space: pre-line; border-bottom: 1px solid ${RULE}; }
thead th { background: ${SHADE}; }
tbody th { font-weight: normal; color: ${TONES.quiet}; }
figure { margin: 16px 0; break-inside: avoid; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { margin-top: 4px; font-size: 12px; color: ${TONES.quiet}; }
pre { padding: 10px; font-size: 11.5px; white-space: pre-wrap; background: ${SHADE}; }
${Object.entries(TONES)
  .map(([tone, colour]) => `.${tone} { color: ${colour}; }`)
  .join('\n')}
td.good, td.bad, td.caution { font-weight: 600; }
`;

function element(tag: string, phrase: Phrase): string {
  const tone = phraseTone(phrase);
  return `<${tag} dir="auto"${tone ? ` class="${tone}"` : ''}>${escapeXml(phraseText(phrase))}</${tag}>`;
}

function tableHtml({ head, rows, widths }: TableBlock): string {
  const row = (cells: readonly Phrase[], labels: number): string =>
    `<tr>${cells.map((cell, column) => element(column < labels ? 'th' : 'td', cell)).join('')}</tr>`;
  return [
    `<table><colgroup>${widths.map((share) => `<col style="width:${Math.round(100 * share)}%">`).join('')}</colgroup>`,
    head ? `<thead>${row(head, head.length)}</thead>` : '',
    `<tbody>${rows.map((cells) => row(cells, head ? 0 : 1)).join('\n')}</tbody></table>`,
  ].join('');
}

function blockHtml(block: Block): string {
  switch (block.kind) {
    case 'heading':
      return element('h3', block.text);
    case 'paragraph':
      return element('p', block.tone ? { text: block.text, tone: block.tone } : block.text);
    case 'code':
      return element('pre', block.text);
    case 'table':
      return tableHtml(block);
    case 'figure':
      return `<figure>${block.svg}${element('figcaption', block.caption)}</figure>`;
  }
}

/** The report with its styles, for a page of its own or the workbench's preview. */
export const articleHtml = ({ title, byline, sections }: ReportDocument): string =>
  [
    `<style>${STYLE}</style><article>`,
    element('h1', title),
    element('p', { text: byline, tone: 'quiet' }),
    ...sections.map(({ id, title, blocks }) =>
      [`<section id="${escapeXml(id)}">`, element('h2', title), ...blocks.map(blockHtml), '</section>'].join('\n'),
    ),
    '</article>',
  ].join('\n');

export const reportHtml = (report: ReportDocument): string =>
  [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeXml(report.title)}</title></head><body>`,
    articleHtml(report),
    '</body></html>\n',
  ].join('\n');
