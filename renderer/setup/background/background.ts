import type { CaseFiles } from '../../../solver/case/read.ts';
import type { Answer, Jobs, Order } from './worker.ts';

/** A worker that does one job at a time. */
export class Background {
  private worker?: Worker;
  private sent: CaseFiles = new Map();
  private abandon?: (reason: Error) => void;
  private queue: Promise<unknown> = Promise.resolve();

  ask<Job extends keyof Jobs>(
    job: Job,
    input: Parameters<Jobs[Job]>[0],
    files: CaseFiles,
  ): Promise<ReturnType<Jobs[Job]>> {
    const answer = this.queue.then(() => this.send(job, input, files));
    this.queue = answer.catch(() => undefined);
    return answer;
  }

  private send<Job extends keyof Jobs>(
    job: Job,
    input: Parameters<Jobs[Job]>[0],
    files: CaseFiles,
  ): Promise<ReturnType<Jobs[Job]>> {
    this.worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    const { worker, sent } = this;
    const changed = [...new Set([...sent.keys(), ...files.keys()])]
      .filter((name) => sent.get(name) !== files.get(name))
      .map((name) => [name, files.get(name)] as const);
    this.sent = files;
    return new Promise((resolve, reject) => {
      this.abandon = reject;
      worker.onmessage = ({ data }: MessageEvent<Answer>) =>
        'failure' in data ? reject(new Error(data.failure)) : resolve(data.output as ReturnType<Jobs[Job]>);
      worker.onerror = () => this.stop();
      worker.postMessage({ job, input, changed } satisfies Order);
    });
  }

  /** Gives up the job in hand. The next one starts afresh. */
  stop(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.sent = new Map();
    this.abandon?.(new Error('The background worker stopped.'));
  }
}
