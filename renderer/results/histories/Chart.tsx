import 'uplot/dist/uPlot.min.css';
import { useComputedColorScheme } from '@mantine/core';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import uPlot from 'uplot';
import { categoryColour, formatWithin, openRange, type Range } from '../../../solver/results/colour-maps.ts';
import { axisTitle, type Plot } from '../../../solver/results/plot.ts';
import { withUnit } from '../controls.tsx';

const KEY_HEIGHT = 22;
const CLICK_PIXELS = 4;
const THEMES = { light: { ink: '#495057', grid: '#e9ecef' }, dark: { ink: '#b4bac4', grid: '#31363f' } };

interface Props {
  readonly plot: Plot;
  /** The whole x axis, where it is to be wider than the curves, as in a running history. */
  readonly extent?: Range;
  /** Marked with an upright line. */
  readonly cursor?: number;
  onZoom(range: Range | undefined): void;
  onPoint?(x: number): void;
}

function optionsFor(
  latest: { readonly current: Props },
  scheme: 'light' | 'dark',
  placeCursor: (chart: uPlot) => void,
): uPlot.Options {
  const { plot } = latest.current;
  const { ink, grid } = THEMES[scheme];
  const font = `11px ${getComputedStyle(document.body).fontFamily}`;
  const axis = (scale: 'x' | 'y'): uPlot.Axis => ({
    label: axisTitle(plot[scale]),
    labelSize: 16,
    labelFont: font,
    font,
    stroke: ink,
    grid: { stroke: grid, width: 1 },
    ticks: { stroke: grid, width: 1, size: 4 },
    values: ({ scales }, ticks) =>
      ticks.map((tick) => formatWithin(tick, [scales[scale].min ?? 0, scales[scale].max ?? 1])),
  });
  const reading = (unit: string) => (_: uPlot, value: number | null | undefined, __: number, index: number | null) =>
    index === null ? '' : value === null ? 'dry' : withUnit(value, unit, 5);
  return {
    width: 100,
    height: 100,
    padding: [10, 20, 0, 0],
    scales: {
      x: {
        time: false,
        range: (_, min, max) => [
          ...openRange(latest.current.plot.xRange ?? latest.current.extent ?? [min ?? 0, max ?? 1]),
        ],
      },
      y: {
        range(_, min, max) {
          const [low, high] = openRange([min ?? 0, max ?? 0]);
          return [low === 0 ? 0 : low - 0.06 * (high - low), high + 0.06 * (high - low)];
        },
      },
    },
    axes: [
      { ...axis('x'), size: 22, space: 70 },
      {
        ...axis('y'),
        space: 28,
        size: (_, texts) => 14 + 6.6 * Math.max(3, ...(texts ?? []).map(({ length }) => length)),
      },
    ],
    cursor: { y: false, drag: { x: true, setScale: false, dist: CLICK_PIXELS }, bind: { dblclick: () => null } },
    legend: { markers: { width: 0, fill: (_, k) => categoryColour(k - 1) } },
    series: [
      { label: plot.x.name, value: reading(plot.x.unit) },
      ...plot.curves.map(({ name, style }, k) => ({
        label: name,
        stroke: categoryColour(k),
        width: 1.5,
        dash: style === 'dashed' ? [7, 5] : undefined,
        value: reading(plot.y.unit),
        ...(style === 'markers'
          ? { paths: () => null, points: { show: true, size: 5, fill: categoryColour(k) } }
          : { points: { show: false, size: 3, fill: categoryColour(k), filter: loneReadings } }),
      })),
    ],
    hooks: {
      draw: [placeCursor],
      setSelect: [
        (chart) => {
          const { left, width } = chart.select;
          if (width < CLICK_PIXELS) return;
          latest.current.onZoom([chart.posToVal(left, 'x'), chart.posToVal(left + width, 'x')]);
          chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  };
}

/** A reading between two gaps has no line, so it gets a dot. */
function loneReadings({ data }: uPlot, series: number): number[] | null {
  const values = data[series];
  const lone: number[] = [];
  for (let k = 0; k < values.length; k++)
    if (
      typeof values[k] === 'number' &&
      (k === 0 || values[k - 1] === null) &&
      (k === values.length - 1 || values[k + 1] === null)
    )
      lone.push(k);
  return lone.length > 0 ? lone : null;
}

/** Drag to zoom, double-click to see all, click to move the timeline. */
export function Chart(props: Props): ReactElement {
  const { plot, extent, cursor } = props;
  const ref = useRef<HTMLDivElement>(null);
  const holder = useRef<HTMLDivElement>(null);
  const scheme = useComputedColorScheme();
  const [made, setMade] = useState<{ chart: uPlot; layout: string; placeCursor(chart: uPlot): void }>();
  const latest = useRef(props);
  latest.current = props;
  const layout = JSON.stringify([plot.x, plot.y, plot.curves.map(({ name, style }) => [name, style])]);

  useEffect(() => {
    const line = Object.assign(document.createElement('div'), { className: 'results-now' });
    const placeCursor = (chart: uPlot): void => {
      const { min = 0, max = 0 } = chart.scales.x;
      const share = ((latest.current.cursor ?? Number.NaN) - min) / (max - min);
      line.hidden = !(share >= -0.001 && share <= 1.001);
      line.style.left = `${100 * share}%`;
    };
    const chart = new uPlot(optionsFor(latest, scheme, placeCursor), [], holder.current as HTMLElement);
    let pressed = 0;
    chart.over.append(line);
    chart.over.addEventListener('dblclick', () => latest.current.onZoom(undefined));
    chart.over.addEventListener('mousedown', ({ clientX }) => (pressed = clientX));
    chart.over.addEventListener('click', ({ clientX, offsetX }) => {
      if (Math.abs(clientX - pressed) < CLICK_PIXELS) latest.current.onPoint?.(chart.posToVal(offsetX, 'x'));
    });
    setMade({ chart, layout, placeCursor });
    return () => chart.destroy();
  }, [layout, scheme]);

  const chart = made?.layout === layout ? made.chart : undefined;
  const end = extent?.[1];
  useEffect(() => {
    const watcher = new ResizeObserver(([{ contentRect }]) =>
      chart?.setSize({ width: contentRect.width, height: Math.max(60, contentRect.height - KEY_HEIGHT) }),
    );
    watcher.observe(ref.current as HTMLElement);
    return () => watcher.disconnect();
  }, [chart]);
  useEffect(() => {
    const [from, to] = plot.xRange ?? [-Infinity, end ?? Infinity];
    // Curves that share their times, as a probe's columns do, need no merging.
    const shared = plot.curves.every(({ x }) => x === plot.curves[0].x);
    const data = shared
      ? [plot.curves[0]?.x ?? [], ...plot.curves.map(({ y }) => y)]
      : uPlot.join(plot.curves.map(({ x, y }) => [x, y]));
    chart?.setData(data as uPlot.AlignedData);
    if (Number.isFinite(from)) chart?.setScale('x', { min: from, max: to });
  }, [chart, plot, end]);
  useEffect(() => {
    if (chart && cursor !== undefined) made?.placeCursor(chart);
  }, [chart, made, cursor]);

  return (
    <div ref={ref} className="results-chart numbers" data-testid="chart">
      <div ref={holder} />
    </div>
  );
}
