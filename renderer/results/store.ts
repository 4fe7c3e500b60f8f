import { create } from 'zustand';
import type { Range } from '../../solver/results/colour-maps.ts';
import { type View, viewWith } from '../../solver/results/view.ts';
import { useDocument } from '../state/document.ts';
import { type LoadedRun, useRun } from '../state/run.ts';
import type { CameraState } from '../viewport/stage.ts';

/** With more particles than this, a run opens as points. */
const MOST_SPHERES = 200_000;

export type RangeMode = 'frame' | 'run' | 'fixed';
export type DockTab = 'probes' | 'health' | 'checks';
export type ChartMode = 'history' | 'spectrum' | 'coefficients';

/** How results are looked at. It lasts while the case is open, so that its runs are seen alike. */
interface ResultsState {
  readonly view: View;
  readonly rangeMode: RangeMode;
  readonly showProbes: boolean;
  /** Kept while another workspace is in front. */
  readonly camera?: CameraState;
  readonly cameraMoves: boolean;
  /** Until the user has moved the camera, it keeps everything in view. */
  readonly cameraChosen: boolean;
  /** Absent to follow the latest particles. */
  readonly time?: number;
  readonly playing: boolean;
  /** Another run: over the charts, and with `sideBySide` in a view of its own. */
  readonly compared?: LoadedRun;
  readonly sideBySide: boolean;
  readonly tab: DockTab;
  readonly dockHeight: number;
  readonly probe?: string;
  /** The column or group of columns that is charted, by table. */
  readonly columns: Readonly<Record<string, string>>;
  readonly chartMode: ChartMode;
  /** The part of a history that is zoomed to, and that statistics cover. */
  readonly window?: Range;
}

export const useResults = create<ResultsState>(() => ({
  view: viewWith(),
  rangeMode: 'frame',
  showProbes: true,
  cameraMoves: false,
  cameraChosen: false,
  playing: false,
  sideBySide: true,
  tab: 'probes',
  dockHeight: 262,
  columns: {},
  chartMode: 'history',
}));

export const changeView = (change: Partial<View>): void =>
  useResults.setState(({ view }) => ({ view: { ...view, ...change } }));

/** A range or a threshold means nothing for another quantity. */
export function colourBy(quantity: string): void {
  useResults.setState(({ rangeMode }) => ({ rangeMode: rangeMode === 'fixed' ? 'frame' : rangeMode }));
  changeView({ quantity, range: undefined, threshold: undefined });
}

export const goToTime = (time: number | undefined): void => useResults.setState({ time, playing: false });

export const showProbe = (probe: string): void => useResults.setState({ probe, tab: 'probes' });

useDocument.subscribe((now, before) => {
  if (now.serial !== before.serial) useResults.setState(useResults.getInitialState(), true);
});

useRun.subscribe(({ folder, run }, before) => {
  if (folder !== before.folder) {
    const { compared } = useResults.getState();
    useResults.setState({
      time: undefined,
      playing: false,
      window: undefined,
      compared: compared?.folder === folder ? before.run : compared,
    });
  }
  const isLarge = run && !before.run && run.record.particles.moving > MOST_SPHERES;
  if (isLarge && useResults.getState().view.style === 'spheres') changeView({ style: 'points' });
});
