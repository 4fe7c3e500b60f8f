import { type ReactNode, useEffect, useMemo } from 'react';
import { useCommands } from '../commands/registry.ts';
import { useWritten } from '../state/written.ts';
import { setupCommands } from './commands.ts';
import { ImportPanel } from './panels/ImportPanel.tsx';
import { JsonView } from './panels/JsonView.tsx';
import { MotionBar } from './panels/MotionBar.tsx';
import { Problems } from './panels/Problems.tsx';
import { Properties } from './panels/Properties.tsx';
import { Toolbar } from './panels/Toolbar.tsx';
import { Tree } from './panels/Tree.tsx';
import { SceneView } from './scene/SceneView.tsx';
import { stopWork, useSetup } from './state.ts';
import './setup.css';
import './scene/scene.css';

export function SetupWorkspace(): ReactNode {
  const { dimension, readable } = useWritten();
  const importing = useSetup((state) => state.importing);
  const showsJson = (useSetup((state) => state.json) && !importing) || !readable;
  useCommands(useMemo(() => setupCommands(dimension), [dimension]));
  useEffect(() => stopWork, []);
  return (
    <div className="setup" data-json={showsJson || undefined}>
      <Toolbar />
      <Tree />
      <div className="setup-middle">
        <SceneView />
        <div>
          <MotionBar />
          <Problems />
        </div>
      </div>
      {showsJson ? <JsonView /> : importing ? <ImportPanel key={importing.name} file={importing} /> : <Properties />}
    </div>
  );
}
