import { Complaint } from '../../../solver/case/problem.ts';
import type { Case } from '../../../solver/case/schema/case.ts';
import { type ColumnGroup, type Curve, columnGroups, type Plot, plotTable } from '../../../solver/results/plot.ts';
import { formulaCurve } from '../../../solver/results/signal.ts';
import { nearestIndex } from '../../../solver/results/statistics.ts';
import type { Table } from '../../../solver/results/table.ts';
import type { Overlay } from '../notes.ts';
import { parametersOf } from './probes.ts';

/** More measured points than this are joined by a line. */
const MOST_MARKERS = 150;

/** What of a table can be charted: each group of columns, and each column of a group by itself. */
export const choicesOf = (table: Table): ColumnGroup[] =>
  columnGroups(table).flatMap((group) => [
    group,
    ...(group.columns.length > 1
      ? group.columns.map((column) => ({ ...table.headings[column], columns: [column] }))
      : []),
  ]);

/** A curve to hold one of the probe's own against. */
export interface Reference {
  readonly own: Curve;
  readonly curve: Curve;
  /** Absent for the compared run. */
  readonly overlay?: Overlay;
}

export interface Charted {
  /** The probe's own curves. */
  readonly plot: Plot;
  readonly references: readonly Reference[];
}

interface Sources {
  readonly spec: Case;
  readonly overlays: readonly Overlay[];
  readonly other?: { readonly name: string; readonly table: Table };
  /** For a profile. */
  readonly time?: number;
}

export function charted(
  table: Table,
  group: ColumnGroup,
  { spec, overlays, other, time = Infinity }: Sources,
): Charted {
  const plot = plotTable(table, group, time);
  const times = table.rows.map(([at]) => Number(at));
  const overlaid = (own: Curve, overlay: Overlay): Reference[] => {
    const { name, points } = overlay;
    if (points)
      return [
        { own, overlay, curve: { name, ...points, style: points.x.length > MOST_MARKERS ? 'dashed' : 'markers' } },
      ];
    try {
      return [
        {
          own,
          overlay,
          curve: formulaCurve(name, parametersOf(spec), plot.x, own.x, times[nearestIndex(times, time)]),
        },
      ];
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      return [{ own, overlay, curve: { name, x: [], y: [] } }];
    }
  };
  const ofOther = (own: Curve): Reference[] => {
    const column = other?.table.headings.findIndex(({ name }) => name === own.name) ?? -1;
    if (!other || column < 0) return [];
    const [curve] = plotTable(other.table, { ...group, columns: [column] }, time).curves;
    return [
      {
        own,
        curve: { ...curve, name: plot.curves.length > 1 ? `${own.name}, ${other.name}` : other.name, style: 'dashed' },
      },
    ];
  };
  const references = plot.curves.flatMap((own) => [
    ...overlays.filter(({ column }) => column === own.name).flatMap((overlay) => overlaid(own, overlay)),
    ...ofOther(own),
  ]);
  return { plot, references };
}
