import { mkdirSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { InputError } from '../case/problem.ts';
import { describeFileError, writeAtomically } from '../results/atomic-file.ts';
import type { ReportDocument } from './document.ts';
import { reportHtml } from './html.ts';

export type ReportFormat = 'html' | 'pdf';

export function formatOf(file: string): ReportFormat {
  const ending = extname(file).toLowerCase();
  if (ending === '.pdf') return 'pdf';
  if (ending === '.html' || ending === '.htm') return 'html';
  throw new InputError(`Cannot tell what kind of report ${file} should be. End its name with .html or .pdf.`);
}

export async function printReport(report: ReportDocument, format: ReportFormat): Promise<Uint8Array> {
  return format === 'pdf' ? (await import('./pdf.ts')).reportPdf(report) : Buffer.from(reportHtml(report));
}

export async function saveReport(report: ReportDocument, file: string): Promise<void> {
  const bytes = await printReport(report, formatOf(file));
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeAtomically(file, [bytes]);
  } catch (thrown) {
    const message = describeFileError(thrown, file);
    throw message ? new InputError(message) : thrown;
  }
}
