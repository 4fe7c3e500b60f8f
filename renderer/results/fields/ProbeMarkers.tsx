import { type ReactNode, useEffect, useReducer } from 'react';
import { upOf } from '../../../solver/case/query.ts';
import type { Case } from '../../../solver/case/schema/case.ts';
import type { Probe } from '../../../solver/case/schema/probes.ts';
import { along, type Point } from '../../../solver/geometry/point.ts';
import { Section } from '../../../solver/geometry/section.ts';
import { useStage } from '../../viewport/Viewport.tsx';
import { useProbes } from '../histories/probes.ts';
import { useResults } from '../store.ts';

const GAUGE_PIXELS = 46;

/** Renders again whenever the camera has moved. */
export function useCameraMoves(): void {
  const stage = useStage();
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => stage.onCamera(redraw), [stage]);
}

function rimOf({ center, tangents: [u, v], halfSizes: [a, b], round }: Section): Point[] {
  if (!v) return [along(center, u, a), along(center, u, -a)];
  const [sides, reach] = round ? [32, 1] : [4, Math.SQRT2];
  return Array.from({ length: sides + 1 }, (_, k) => {
    const angle = Math.PI / 4 + (2 * Math.PI * k) / sides;
    return along(along(center, u, reach * a * Math.cos(angle)), v, reach * b * Math.sin(angle));
  });
}

/** The line that stands for a probe, its label's place first; empty if it has no place. */
function outlineOf(spec: Case, probe: Probe, pixelSize: number): Point[] {
  if (probe.type === 'point') return [probe.at];
  if (probe.type === 'line') return [probe.to, probe.from];
  if (probe.type === 'gauge') return [along(probe.at, upOf(spec), GAUGE_PIXELS * pixelSize), probe.at];
  return probe.type === 'flowRate' && probe.opening === undefined ? rimOf(Section.of(probe, spec.dimension)) : [];
}

export function ProbeMarkers({ spec }: { readonly spec: Case }): ReactNode {
  const stage = useStage();
  const { all, chosen } = useProbes(spec);
  const shown = useResults(({ showProbes }) => showProbes);
  useCameraMoves();
  if (!shown) return null;
  return (
    <svg className="results-markers" aria-hidden>
      {all.map(({ name, probe }) => {
        const points = probe ? outlineOf(spec, probe, stage.pixelSize).map((point) => stage.toScreen(point)) : [];
        if (points.length === 0) return null;
        const [x, y] = points[0];
        const flipped = x > stage.element.clientWidth - 70;
        return (
          <g key={name} data-chosen={name === chosen?.name || undefined}>
            <polyline points={points.join(' ')} strokeDasharray={probe?.type === 'gauge' ? '4 3' : undefined} />
            {probe?.type === 'point' && <circle cx={x} cy={y} r={3.5} />}
            {name === chosen?.name && (
              <text x={x + (flipped ? -7 : 7)} y={y - 6} textAnchor={flipped ? 'end' : 'start'}>
                {name}
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}
