import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { compose, outlineSchema } from '../../solver/report/document.ts';
import { studyReport } from '../../solver/report/study-report.ts';
import { CASE_FILE } from '../../solver/results/layout.ts';
import type { CaseSource } from '../../solver/run/load-case.ts';
import { runQueue } from '../../solver/study/queue.ts';
import { saveResults, studyResults } from '../../solver/study/results.ts';
import { STUDY_FORMAT, type StudyPlan } from '../../solver/study/schema.ts';
import { isStudyFolder, type OpenStudy, openStudy, placeStudy } from '../../solver/study/study-folder.ts';
import type { StudyView } from './protocol.ts';
import { newNumberedFolder } from './run-library.ts';
import type { Solvers } from './solvers.ts';

const place = (plan: StudyPlan, source: CaseSource, folder: string): OpenStudy =>
  placeStudy(JSON.stringify({ ...plan, format: STUDY_FORMAT, case: CASE_FILE }), 'The study', source, folder);

/** The studies that windows have started. They take turns, since each uses all the cores. */
export class Studies {
  private readonly active = new Map<string, AbortController>();
  private readonly failures = new Map<string, string>();
  private turn = Promise.resolve();

  constructor(private readonly solvers: Solvers) {}

  start(parent: string, source: CaseSource, plan: StudyPlan): string {
    const folder = newNumberedFolder(parent, 'study');
    try {
      place(plan, source, folder);
    } catch (thrown) {
      rmSync(folder, { recursive: true });
      throw thrown;
    }
    this.resume(folder);
    return folder;
  }

  resume(folder: string): void {
    if (this.active.has(folder)) return;
    const [open, stopper] = [openStudy(folder), new AbortController()];
    this.active.set(folder, stopper);
    this.failures.delete(folder);
    stopper.signal.onabort = () => {
      for (const member of open.members) this.solvers.steer(member.folder, 'stop');
    };
    this.turn = this.turn
      .then(() => runQueue(open, { signal: stopper.signal, launch: (launch) => this.solvers.launch(launch) }))
      .then(() => saveResults(studyResults(openStudy(folder))))
      .catch(({ message }) => void this.failures.set(folder, message))
      .finally(() => this.active.delete(folder));
  }

  stop(folder: string): void {
    this.active.get(folder)?.abort();
  }

  async stopAll(): Promise<void> {
    for (const stopper of this.active.values()) stopper.abort();
    await this.turn;
  }

  setQuantities(folder: string, quantities: StudyPlan['quantities']): void {
    const { study, source } = openStudy(folder);
    saveResults(studyResults(place({ ...study, quantities }, source, folder)));
  }

  read(folder: string): StudyView {
    const results = studyResults(openStudy(folder));
    const report = compose(studyReport(results), outlineSchema.parse({}));
    return { results, report, active: this.active.has(folder), failure: this.failures.get(folder) };
  }
}

/** Newest first. */
export const listStudies = (parent: string): string[] =>
  (existsSync(parent) ? readdirSync(parent) : [])
    .sort()
    .reverse()
    .map((name) => join(parent, name))
    .filter(isStudyFolder);
