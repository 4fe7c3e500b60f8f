import { parentPort, workerData } from 'node:worker_threads';
import type { ReportDocument } from './document.ts';
import { printReport, type ReportFormat } from './print.ts';
import { draftReport } from './run-report.ts';

/** Drawing and printing take seconds, so a host gives each job a thread. */
export type ReportJob =
  { readonly folder: string } | { readonly report: ReportDocument; readonly format: ReportFormat };

const job = workerData as ReportJob;
parentPort?.postMessage('folder' in job ? draftReport(job.folder) : await printReport(job.report, job.format));
