import { fork } from 'node:child_process';
import { join } from 'node:path';
import { installedFile } from '../../solver/install.ts';
import { loadSource } from '../../solver/run/load-case.ts';
import type { SolverCommand, SolverEvent } from '../../solver/run/messages.ts';
import { scratch } from './measure.ts';

let runs = 0;

/** Clock seconds for a run in a solver process, while a window that takes no time to draw asks for frames, or none. */
export function watchedSeconds(
  name: string,
  end: number,
  watching: boolean,
): Promise<{ seconds: number; frames: number }> {
  const child = fork(installedFile('dist', 'solver-process.js'), { serialization: 'advanced' });
  const send = (command: SolverCommand): boolean => child.send(command, () => {});
  const source = loadSource(name, { 'time.end': end, 'time.frameEvery': end });
  send({ kind: 'start', source, folder: join(scratch, `live-${runs++}`), options: {} });
  let [began, frames] = [0, 0];
  return new Promise((resolve, reject) => {
    child.on('message', (event: SolverEvent) => {
      if (event.kind === 'started') began = performance.now();
      if (event.kind === 'live') frames++;
      if (watching && (event.kind === 'started' || event.kind === 'live')) send({ kind: 'wantFrame' });
      if (event.kind === 'ended') resolve({ seconds: (performance.now() - began) / 1000, frames });
      if (event.kind === 'refused') reject(new Error(event.message));
    });
  });
}
