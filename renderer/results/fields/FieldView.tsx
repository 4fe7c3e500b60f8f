import { Divider, NativeSelect, SegmentedControl, Text, useComputedColorScheme } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { IconColumns2 } from '@tabler/icons-react';
import { type ReactElement, useEffect, useMemo, useRef } from 'react';
import { joinRanges, type Range } from '../../../solver/results/colour-maps.ts';
import type { Drawing } from '../../../solver/results/drawing.ts';
import { fittedRange } from '../../../solver/results/legend.ts';
import { quantitiesOf } from '../../../solver/results/quantity.ts';
import type { View } from '../../../solver/results/view.ts';
import { shownActivity, useRun } from '../../state/run.ts';
import type { OpenRun } from '../analysis/reader.ts';
import { useScan } from '../analysis/scan.ts';
import { Tool } from '../controls.tsx';
import { ViewExports } from '../export/ViewExports.tsx';
import { runName } from '../RunList.tsx';
import { changeView, colourBy, useResults } from '../store.ts';
import { describeLegend, LEGEND_WIDTH, paintLegend } from './legend.ts';
import { Pane } from './Pane.tsx';
import { savedSource, useLiveSource, usePainted } from './painted.ts';
import { Timeline } from './Timeline.tsx';

const stylesOf = (dimension: number): { value: View['style']; label: string }[] => [
  { value: 'points', label: 'Points' },
  { value: 'spheres', label: 'Spheres' },
  { value: 'contour', label: dimension === 2 ? 'Contour' : 'Slice' },
  ...(dimension === 3 ? [{ value: 'surface' as const, label: 'Surface' }] : []),
];

/** The main view's drawing, or the last one while a frame cannot be read. */
export function useLastDrawing(): Drawing | undefined {
  const drawing = usePainted(({ main }) => main?.drawing);
  const last = useRef(drawing);
  last.current = drawing ?? last.current;
  return last.current;
}

function ColourBar(): ReactElement {
  const legend = useLastDrawing()?.legend;
  const { ref, height } = useElementSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  const ink = useComputedColorScheme() === 'dark' ? '#d5d9e0' : '#212529';
  useEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen || !legend) return;
    Object.assign(pen.canvas, { width: LEGEND_WIDTH * devicePixelRatio, height: height * devicePixelRatio });
    pen.scale(devicePixelRatio, devicePixelRatio);
    paintLegend(pen, legend, height, ink);
  }, [legend, height, ink]);
  return (
    <div ref={ref} className="results-legend" style={{ width: LEGEND_WIDTH }}>
      <canvas ref={canvas} role="img" aria-label={`Colour bar: ${legend ? describeLegend(legend) : 'none'}`} />
    </div>
  );
}

/** The same view with a range, as one object for as long as neither changes. */
function useRanged(view: View, range: Range | undefined): View {
  const [low, high] = range ?? [];
  return useMemo(
    () => ({ ...view, range: low === undefined || high === undefined ? undefined : [low, high] }),
    [view, low, high],
  );
}

function Beside({ other, view }: { readonly other: OpenRun; readonly view: View }): ReactElement {
  const drawing = useLastDrawing();
  const shared = useRanged(view, drawing?.legend.range);
  const source = savedSource(other, drawing?.time);
  return (
    <Pane
      side="beside"
      reader={other.reader}
      source={source}
      view={shared}
      title={runName(other.run)}
      following={drawing}
    />
  );
}

export function FieldView({ open, other }: { readonly open: OpenRun; readonly other?: OpenRun }): ReactElement {
  const { run, reader } = open;
  const { dimension } = reader.spec;
  const chosen = useResults((state) => state.view);
  const rangeMode = useResults((state) => state.rangeMode);
  const time = useResults((state) => state.time);
  const sideBySide = useResults((state) => state.sideBySide);
  const computing = useRun((state) => ['running', 'paused'].includes(shownActivity(state)?.phase ?? ''));
  const drawing = useLastDrawing();

  const source = useLiveSource(run.folder, computing, time === undefined) ?? savedSource(open, time);
  const scan = useScan(
    open,
    'range',
    rangeMode === 'run' ? { quantity: chosen.quantity, trim: chosen.trim } : undefined,
  );
  const whole = scan.results.reduce<Range | undefined>(
    (all, range) => (range instanceof Error ? all : joinRanges(all, range)),
    undefined,
  );
  const view = useRanged(chosen, rangeMode === 'fixed' ? chosen.range : whole && fittedRange(whole, chosen));
  const beside = sideBySide ? other : undefined;
  const scanning = scan.results.length < scan.total;

  const quantities = drawing ? quantitiesOf(drawing.fields, dimension) : [];
  return (
    <div className="results-fields">
      <div className="results-toolbar">
        <NativeSelect
          aria-label="Colour by"
          w={176}
          data={quantities.map(({ id, name }) => ({ value: id, label: name }))}
          value={quantities.some(({ id }) => id === chosen.quantity) ? chosen.quantity : quantities[0]?.id}
          onChange={(event) => colourBy(event.currentTarget.value)}
        />
        <SegmentedControl
          aria-label="Style"
          data={stylesOf(dimension)}
          value={chosen.style}
          onChange={(style) => changeView({ style: style as View['style'] })}
        />
        <Text size="xs" c="dimmed" flex={1} truncate>
          {scanning && `Finding the run’s range: ${scan.results.length} of ${scan.total} frames`}
        </Text>
        {other && (
          <>
            <Tool
              label="Side by side"
              icon={IconColumns2}
              pressed={sideBySide}
              onClick={() => useResults.setState({ sideBySide: !sideBySide })}
            />
            <Divider orientation="vertical" my={8} />
          </>
        )}
        <ViewExports reader={reader} ready={!scanning} />
      </div>
      <div className="results-panes">
        <Pane side="main" reader={reader} source={source} view={view} title={beside && runName(run)} />
        {beside && <Beside key={beside.run.folder} other={beside} view={view} />}
        <ColourBar />
      </div>
      <Timeline open={open} computing={computing} />
    </div>
  );
}
