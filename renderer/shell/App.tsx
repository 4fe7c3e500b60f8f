import { type ComponentType, type ReactElement, useEffect } from 'react';
import { Commands } from '../commands/Commands.tsx';
import { useCommands } from '../commands/registry.ts';
import { Gallery } from '../gallery/Gallery.tsx';
import { ReportWorkspace } from '../report/ReportWorkspace.tsx';
import { ResultsWorkspace } from '../results/ResultsWorkspace.tsx';
import { SetupWorkspace } from '../setup/SetupWorkspace.tsx';
import { type Screen, showError, useApp } from '../state/app.ts';
import { useDocument } from '../state/document.ts';
import { host, onHostEvent, useHost } from '../state/host.ts';
import { syncRuns } from '../state/run.ts';
import { StudyWorkspace } from '../study/StudyWorkspace.tsx';
import { openTarget, SHELL_COMMANDS } from './actions.ts';
import { Boundary } from './Boundary.tsx';
import { Header } from './Header.tsx';
import { StatusBar } from './StatusBar.tsx';

const SCREENS: Record<Screen, ComponentType> = {
  gallery: Gallery,
  setup: SetupWorkspace,
  results: ResultsWorkspace,
  report: ReportWorkspace,
  study: StudyWorkspace,
};

async function begin(): Promise<void> {
  const [machine, target] = await Promise.all([host.machine(), host.launchTarget(), syncRuns()]);
  useHost.setState({ machine });
  if (target) await openTarget(target);
}

export function App(): ReactElement {
  const isOpen = useDocument((state) => state.isOpen);
  const screen = useApp((state) => (isOpen ? state.screen : 'gallery'));
  useCommands(SHELL_COMMANDS);
  useEffect(() => void begin().catch(showError), []);
  useEffect(() => onHostEvent((event) => event.kind === 'open' && openTarget(event.target).catch(showError)), []);
  useEffect(() => useHost.subscribe((now, before) => before.lost && !now.lost && syncRuns().catch(showError)), []);
  const Shown = SCREENS[screen];
  return (
    <div className="frame">
      <Header />
      <main>
        <Boundary key={screen}>
          <Shown />
        </Boundary>
      </main>
      <StatusBar />
      <Commands />
    </div>
  );
}
