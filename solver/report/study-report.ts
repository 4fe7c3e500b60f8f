import { dirname, resolve } from 'node:path';
import { formatCount, formatDuration, short } from '../case/format.ts';
import { VERSION } from '../install.ts';
import { axisTitle, type Curve, plotTable } from '../results/plot.ts';
import { readProbe } from '../results/run-folder.ts';
import type { MemberState } from '../study/queue.ts';
import { columnOf, type QuantityResult, type StudyResults, studyResults } from '../study/results.ts';
import { settingsLabel } from '../study/schema.ts';
import { isStudyFolder, openStudy } from '../study/study-folder.ts';
import { convergenceText } from '../study/wording.ts';
import { chart } from './charts.ts';
import { capitalised } from './describe.ts';
import { type Block, type Phrase, paragraph, type ReportDocument, type Section } from './document.ts';

const [MOST_CURVES, MOST_COLUMNS] = [10, 4];

const METHOD =
  'The order and the limit come from Richardson extrapolation, using an order of at most 2. The band is the grid convergence index of Roache (1998), with a safety factor of 1.25. It covers the error due to the spacing, not that of the model.';

function runsTable({ members }: StudyResults): Block {
  const status = ({ status: word, error }: MemberState): Phrase =>
    error ? { text: `Failed. ${error}`, tone: 'bad' } : capitalised(word);
  const rows = members.map((member) => [
    settingsLabel(member.settings),
    member.record ? formatCount(member.record.particles.moving) : '',
    member.record ? formatDuration(member.record.solveSeconds) : '',
    status(member),
  ]);
  return { kind: 'table', head: ['Run', 'Particles', 'Run time', 'Status'], rows, widths: [0.3, 0.14, 0.14, 0.42] };
}

/** A few quantities to a table, so that it fits the page. */
function valueTables({ members, quantities }: StudyResults): Block[] {
  return Array.from({ length: Math.ceil(quantities.length / MOST_COLUMNS) }, (_, part) => {
    const shown = quantities.slice(MOST_COLUMNS * part, MOST_COLUMNS * (part + 1));
    const rows = members.map(({ settings }, k) => [
      settingsLabel(settings),
      ...shown.map(({ values }) => (values[k] === null ? '–' : short(values[k], 5))),
    ]);
    return {
      kind: 'table',
      head: ['Run', ...shown.map(axisTitle)],
      rows,
      widths: [0.3, ...shown.map(() => 0.7 / shown.length)],
    };
  });
}

function findings({ kind, quantities }: StudyResults): Block[] {
  if (quantities.length === 0)
    return [paragraph('There is nothing to compare. Give the case a probe, or the study a quantity.', 'caution')];
  if (kind === 'sweep')
    return quantities.flatMap(({ name, note }) => (note ? [paragraph(`${name}: ${note}`, 'caution')] : []));
  const rows = quantities.map((quantity): Phrase[] => {
    const text = convergenceText(quantity);
    return [quantity.name, text.startsWith('Not converged') ? { text, tone: 'caution' } : text];
  });
  return [{ kind: 'table', head: ['Quantity', 'Finding'], rows, widths: [0.3, 0.7] }, paragraph(METHOD, 'quiet')];
}

/** A quantity against the first numeric setting, with a curve for each combination of the others. */
function trend({ members, kind }: StudyResults, { name, unit, values, convergence }: QuantityResult): Block[] {
  const key = Object.keys(members[0].settings).find((other) =>
    members.every(({ settings }) => typeof settings[other] === 'number'),
  );
  if (!key || values.filter((value) => value !== null).length < 2) return [];
  const curves = new Map<string, Curve>();
  const points = members.map(({ settings: { [key]: x, ...others } }, k) => ({
    x: x as number,
    y: values[k],
    label: settingsLabel(others) || 'Runs',
  }));
  for (const { x, y, label } of points.sort((a, b) => a.x - b.x)) {
    const curve = curves.get(label) ?? { name: label, x: [], y: [], style: 'markers' };
    curves.set(label, { ...curve, x: [...curve.x, x], y: [...curve.y, y] });
  }
  const [low, high] = [kind === 'resolution' ? 0 : points[0].x, points[points.length - 1].x];
  const limit: Curve[] =
    convergence?.kind === 'converging'
      ? [
          {
            name: 'Extrapolated',
            x: [0, high],
            y: [convergence.extrapolated, convergence.extrapolated],
            style: 'dashed',
          },
        ]
      : [];
  const margin = 0.04 * (high - low);
  const plot = {
    x: { name: key, unit: key === 'spacing' ? 'm' : '' },
    y: { name: name.length > 22 ? 'Value' : name, unit },
    curves: [...[...curves.values()].slice(0, MOST_CURVES), ...limit],
    xRange: [low && low - margin, high + margin] as const,
  };
  return [chart(plot, `${name}, against ${key}.`, 220)];
}

/** The histories behind the quantities, with the runs laid over each other. */
function overlays({ members, quantities }: StudyResults): Block[] {
  const begun = members.filter(({ done }) => done > 0);
  const shown = begun.filter((_, k) => k % Math.ceil(begun.length / MOST_CURVES) === 0);
  const figures = new Map<string, Block>();
  for (const { definition } of quantities) {
    const plots = shown.flatMap(({ folder, settings }) => {
      const table = readProbe(folder, definition.probe);
      if (!table?.rows.length) return [];
      const column = columnOf(table, definition);
      const plot = plotTable(table, { ...table.headings[column], columns: [column] });
      return [{ ...plot, curves: [{ ...plot.curves[0], name: settingsLabel(settings) }] }];
    });
    if (plots.length === 0) continue;
    const caption = `${capitalised(plots[0].y.name)}, probe “${definition.probe}”, in ${plots.length} of the ${members.length} runs.`;
    figures.set(caption, chart({ ...plots[0], curves: plots.flatMap(({ curves }) => curves) }, caption, 280));
  }
  return [...figures.values()];
}

const studyBlocks = (results: StudyResults): Block[] => [
  ...findings(results),
  ...valueTables(results),
  ...overlays(results),
];

export function studyReport(results: StudyResults): ReportDocument {
  return {
    title: results.name,
    byline: `Spindrift ${VERSION}`,
    sections: [
      { id: 'study', title: 'Results', blocks: studyBlocks(results) },
      { id: 'trends', title: 'Trends', blocks: results.quantities.flatMap((quantity) => trend(results, quantity)) },
      { id: 'runs', title: 'Runs', blocks: [runsTable(results)] },
    ],
  };
}

/** For the report of a run that belongs to a study. */
export function studySection(runFolder: string): Section[] {
  const parent = dirname(resolve(runFolder));
  if (!isStudyFolder(parent)) return [];
  const results = studyResults(openStudy(parent));
  return [
    {
      id: 'study',
      title: results.kind === 'sweep' ? 'Parameter sweep' : 'Resolution study',
      blocks: studyBlocks(results),
    },
  ];
}
