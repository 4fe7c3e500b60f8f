import { useMemo } from 'react';
import { useCommands } from '../commands/registry.ts';
import type { OpenRun } from './analysis/reader.ts';
import { pinView } from './export/pins.ts';
import { VIEW_EXPORTS } from './export/ViewExports.tsx';
import { stepFrames, togglePlaying } from './fields/Timeline.tsx';
import { draftProbe } from './histories/ProbeDialog.tsx';

export function useResultsCommands({ reader }: OpenRun): void {
  const commands = useMemo(
    () =>
      [
        { id: 'results.play', label: 'Play or stop the frames', keys: ['K'], run: togglePlaying },
        { id: 'results.next', label: 'Next frame', keys: ['L'], run: () => stepFrames(1) },
        { id: 'results.previous', label: 'Previous frame', keys: ['J'], run: () => stepFrames(-1) },
        { id: 'results.probe', label: 'Add a probe to this run…', run: () => draftProbe(reader) },
        { id: 'results.pin', label: 'Pin the view to the report', run: pinView },
        ...VIEW_EXPORTS.map(({ id, label, run, offered }) => ({
          id: `results.export.${id}`,
          label: `Export: ${label}`,
          run: () => run(reader),
          enabled: () => offered?.(reader) ?? true,
        })),
      ].map((command) => ({ ...command, group: 'Results' })),
    [reader],
  );
  useCommands(commands);
}
