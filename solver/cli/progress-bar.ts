import { formatCount, formatDuration, short } from '../case/format.ts';
import type { Progress } from '../run/run.ts';

const WIDTH = 24;

/** Shows progress on standard error: one line that is redrawn in a terminal, a line every few seconds in a log. */
export class ProgressBar {
  private shownAt = performance.now();
  private readonly terminal = process.stderr.isTTY;

  constructor(private readonly label = '') {}

  show({ time, end, steps, secondsLeft }: Progress): void {
    if (performance.now() - this.shownAt < (this.terminal ? 150 : 5000)) return;
    this.shownAt = performance.now();
    const bar = '█'.repeat(Math.round((WIDTH * time) / end)).padEnd(WIDTH, '·');
    const left = secondsLeft === undefined ? '' : `, ${formatDuration(secondsLeft)} left`;
    const line =
      `${this.label} ${bar} ${Math.floor((100 * time) / end)}%  t = ${short(time, 3)} s, step ${formatCount(steps)}${left}`.trim();
    process.stderr.write(this.terminal ? `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`);
  }

  clear(): void {
    if (this.terminal) process.stderr.write('\r\x1b[K');
  }
}
